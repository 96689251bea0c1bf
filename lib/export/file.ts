import { randomBytes } from "node:crypto";
import { link, lstat, mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { CarecastError, codeOf, InputError, messageOf } from "../base/errors.js";

interface WriteOptions {
  force?: boolean;
  signal?: AbortSignal;
}

/** Writes a draft beside the file, and gives it the file's name only once it is whole. */
export async function writeWholeFile(
  path: string,
  pieces: AsyncIterable<string | Uint8Array>,
  { force = false, signal }: WriteOptions,
): Promise<void> {
  await requireVacant(path, force);
  const draft = join(dirname(path), `.partial-${process.pid}-${randomBytes(6).toString("hex")}`);
  const file = await mkdir(dirname(path), { recursive: true })
    .then(() => open(draft, "wx"))
    .catch((error: unknown) => {
      throw new CarecastError(
        `${path} cannot be written (${codeOf(error) ?? messageOf(error)}). Choose another folder.`,
        {
          cause: error,
        },
      );
    });
  try {
    try {
      await writeFile(file, pieces);
      await file.sync();
    } finally {
      await file.close();
    }
    signal?.throwIfAborted();
    if (force) return await rename(draft, path);
    // A link spares a file that has appeared meanwhile. Some disks, such as memory sticks, have no links.
    await link(draft, path).catch(async () => {
      await requireVacant(path, false);
      await rename(draft, path);
    });
  } finally {
    await rm(draft, { force: true });
  }
}

async function requireVacant(path: string, force: boolean): Promise<void> {
  const found = await lstat(path).catch(() => undefined);
  if (!found || (force && found.isFile())) return;
  throw new InputError({
    at: { file: path },
    problem: found.isFile() ? "This file exists already." : "This exists already, and is not a plain file.",
    remedy: found.isFile() ? "Choose another name, or replace it with --force." : "Choose another name.",
  });
}
