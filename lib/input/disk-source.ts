import { readdir, readFile, stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { codeOf, InputError, messageOf } from "../base/errors.js";
import type { InputSource } from "./files.js";

/** A path on this computer, in the form that an `InputSource` takes. */
export function diskPath(path: string): string {
  return resolve(path).split(sep).join("/");
}

export function unreadable(path: string): (error: unknown) => never {
  return (error) => {
    throw new InputError({
      at: { file: path },
      problem: `It cannot be read (${codeOf(error) ?? messageOf(error)}).`,
      remedy: "Check that you may read it, and that no other program has locked it.",
    });
  };
}

export const diskSource: InputSource = {
  async inspect(path) {
    try {
      const found = await stat(path);
      if (found.isDirectory()) return { kind: "folder" };
      return found.isFile() ? { kind: "file", bytes: found.size } : undefined;
    } catch (error) {
      return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR" ? undefined : unreadable(path)(error);
    }
  },
  read: (path) => readFile(path).catch(unreadable(path)),
  list: (folder) => namesIn(folder, false),
  listFolders: (folder) => namesIn(folder, true),
};

async function namesIn(folder: string, ofFolders: boolean): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(unreadable(folder));
  return entries.filter((entry) => entry.isDirectory() === ofFolders).map((entry) => entry.name);
}
