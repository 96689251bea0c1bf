import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { codeOf, InputError, messageOf } from "../base/errors.js";

/** Writes files by their paths, or none of them if any exists. */
export async function writeNew(files: ReadonlyMap<string, Uint8Array | string>): Promise<string[]> {
  const taken = [...files.keys()].find((path) => existsSync(path));
  if (taken !== undefined) {
    throw new InputError({
      at: { file: taken },
      problem: "This file exists, and will not be overwritten.",
      remedy: "Give another folder.",
    });
  }
  for (const [path, contents] of files) {
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, contents, { flag: "wx" });
    } catch (error) {
      throw new InputError({
        at: { file: path },
        problem: `It cannot be written (${codeOf(error) ?? messageOf(error)}).`,
        remedy: "Give a folder that you may write to.",
      });
    }
  }
  return [...files.keys()];
}
