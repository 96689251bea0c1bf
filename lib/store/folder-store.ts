import { randomBytes } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { type FileHandle, link, mkdir, open, readdir, readFile, rename, rm, rmdir, stat } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { CarecastError, codeOf, messageOf } from "../base/errors.js";
import { isSafeKey, type PutOptions, type Store, type StoredObject, type Writer } from "./store.js";

const TEMPORARY = /^\.partial-(\d+)-[0-9a-f]+$/;
// Node reads under 2 GB in one call.
const MOST_READ_BYTES = 2 ** 30;

export class FolderStore implements Store {
  readonly location: string;
  readonly concurrency = 1;

  constructor(folder: string) {
    this.location = resolve(folder);
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    return readFile(this.pathOf(key)).catch((error: unknown) => this.absentOrFailed(error));
  }

  async readInto(key: string, offset: number, target: Uint8Array): Promise<number | undefined> {
    // Synchronous, because workers make many small reads and each trip to the thread pool costs more than the read.
    let file: number | undefined;
    try {
      file = openSync(this.pathOf(key), "r");
      let filled = 0;
      for (let read = -1; read !== 0 && filled < target.length; filled += read) {
        read = readSync(file, target, filled, Math.min(target.length - filled, MOST_READ_BYTES), offset + filled);
      }
      return filled;
    } catch (error) {
      return this.absentOrFailed(error);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  async put(key: string, bytes: Uint8Array | string, options: PutOptions = {}): Promise<boolean> {
    const draft = await this.draft(key);
    await draft.write(typeof bytes === "string" ? Buffer.from(bytes) : bytes);
    return draft.publish(options);
  }

  async writer(key: string): Promise<Writer> {
    const draft = await this.draft(key);
    return {
      write: (bytes) => draft.write(bytes),
      close: () => draft.publish({}).then(() => undefined),
      abort: () => draft.discard(),
    };
  }

  async list(prefix: string): Promise<StoredObject[]> {
    const found: StoredObject[] = [];
    const entries = await readdir(this.pathOf(prefix.slice(0, -1)), { withFileTypes: true }).catch((error: unknown) =>
      this.absentOrFailed(error),
    );
    for (const entry of entries ?? []) {
      const key = prefix + entry.name;
      if (entry.isDirectory()) found.push(...(await this.list(`${key}/`)));
      else {
        const file = await stat(this.pathOf(key)).catch((error: unknown) => this.absentOrFailed(error));
        if (file) found.push({ key, bytes: file.size });
      }
    }
    return found;
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (const key of keys)
      await rm(this.pathOf(key), { force: true }).catch((error: unknown) => this.absentOrFailed(error));
  }

  /** Removes empty folders under `prefix`, and the half-written files of processes that have died. */
  async tidy(prefix: string): Promise<void> {
    for (const name of await readdir(this.location)) {
      const owner = TEMPORARY.exec(name)?.[1];
      if (owner !== undefined && (Number(owner) === process.pid || !isAlive(Number(owner)))) await this.delete([name]);
    }
    await this.removeEmpty(prefix);
  }

  removeEmpty(prefix: string): Promise<void> {
    return removeEmptyFolders(this.pathOf(prefix.slice(0, -1)));
  }

  private pathOf(key: string): string {
    if (!isSafeKey(key)) throw new CarecastError(`"${key}" cannot be the name of a file in a run.`);
    return join(this.location, key);
  }

  private absentOrFailed(error: unknown): undefined {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw diskError(error, this.location);
  }

  private async draft(key: string): Promise<Draft> {
    const target = this.pathOf(key);
    const path = join(this.location, `.partial-${process.pid}-${randomBytes(6).toString("hex")}`);
    try {
      await mkdir(this.location, { recursive: true });
      return new Draft(await open(path, "wx"), path, target);
    } catch (error) {
      throw diskError(error, this.location);
    }
  }
}

/** A file being written under a temporary name. Any failure removes it. */
class Draft {
  constructor(
    private readonly file: FileHandle,
    private readonly path: string,
    private readonly target: string,
  ) {}

  write(bytes: Uint8Array): Promise<void> {
    return this.guarded(() => this.file.writeFile(bytes));
  }

  publish({ ifAbsent, remakeable }: PutOptions): Promise<boolean> {
    return this.guarded(async () => {
      if (!remakeable) await this.file.sync();
      await this.file.close();
      await mkdir(dirname(this.target), { recursive: true });
      if (ifAbsent) return this.claim();
      await rename(this.path, this.target);
      return true;
    });
  }

  async discard(): Promise<void> {
    await this.file.close().catch(() => undefined);
    await rm(this.path, { force: true });
  }

  private async claim(): Promise<boolean> {
    try {
      // Memory sticks and some network drives have no hard links. There, an exclusive create holds the name.
      await link(this.path, this.target).catch(async (error: unknown) => {
        if (codeOf(error) === "EEXIST") throw error;
        await (await open(this.target, "wx")).close();
        await rename(this.path, this.target);
      });
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST") return false;
      throw error;
    } finally {
      await this.discard();
    }
  }

  private async guarded<T>(step: () => Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      await this.discard();
      throw diskError(error, dirname(this.path));
    }
  }
}

function diskError(error: unknown, folder: string): CarecastError {
  if (error instanceof CarecastError) return error;
  const causes: Partial<Record<string, string>> = {
    ENOSPC: `The disk that holds ${folder} is full. Free some space.`,
    EDQUOT: `Your quota on the disk that holds ${folder} is full. Free some space.`,
    EFBIG: `A file in ${folder} would be larger than this system allows. Raise the limit, or move the folder to another disk.`,
    EROFS: `The disk that holds ${folder} is read-only. Use a folder that you may write to.`,
    EACCES: `You may not use ${folder}. Use a folder that you may write to.`,
  };
  return new CarecastError(causes[codeOf(error) ?? ""] ?? `${folder} cannot be used: ${messageOf(error)}.`, {
    cause: error,
  });
}

async function removeEmptyFolders(folder: string): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  for (const entry of entries) if (entry.isDirectory()) await removeEmptyFolders(join(folder, entry.name));
  await rmdir(folder).catch(() => undefined);
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** A path as short as it can be written from the current folder. */
export function shortPath(path: string): string {
  const short = relative(process.cwd(), path) || ".";
  return short.split(sep).includes("..") ? path : short;
}
