import { posix } from "node:path";
import { InputError } from "../base/errors.js";
import type { InputFiles } from "./files.js";
import { tidyText } from "./sheet.js";

export function isAbsolute(reference: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(reference);
}

/** The path that one file gives for another, whether it was written on Windows or not. */
export function resolveBeside(file: string, reference: string): string {
  const path = reference.replaceAll("\\", "/");
  const whole = isAbsolute(path) ? posix.normalize(path) : posix.join(posix.dirname(file), path);
  return whole.replace(/(?<=[^:])\/$/, "");
}

/** Whether a name begins with a drive or a network share, and so holds only on the computer it was written on. */
export function isOnWindowsDrive(reference: string): boolean {
  return /^([a-z]:[\\/]|\\\\)/i.test(reference);
}

/** Finds a file or folder as Windows would, in any letter case. Where two names would fit, neither is taken. */
export async function findInAnyCase(files: InputFiles, path: string): Promise<string | undefined> {
  if (await files.kindOf(path)) return path;
  const parent = posix.dirname(path);
  const folder = parent === path || parent === "." ? undefined : await findInAnyCase(files, parent);
  if (folder === undefined || (await files.kindOf(folder)) !== "folder") return undefined;
  const plain = (name: string): string | undefined => tidyText(name)?.toLowerCase();
  const wanted = plain(posix.basename(path));
  const fitting = (await namesIn(files, folder)).filter((name) => plain(name) === wanted);
  const exact = fitting.find((name) => name === posix.basename(path));
  const found = fitting.length === 1 ? fitting[0] : exact;
  return found === undefined ? undefined : posix.join(folder, found);
}

/** A folder on the way may be one that cannot be listed, and the file may still be found elsewhere. */
export async function namesIn(files: InputFiles, folder: string): Promise<string[]> {
  try {
    return [...(await files.list(folder)), ...(await files.listFolders(folder))];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
