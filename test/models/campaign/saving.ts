import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratch } from "../../support/files.js";

export const textOf = (value: unknown) => JSON.stringify(value, undefined, 2);

/** Writes a new folder. What is neither text nor bytes is written as JSON. */
export function save(files: Record<string, unknown>) {
  const folder = scratch();
  for (const [name, value] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof value === "string" || value instanceof Buffer ? value : textOf(value));
  }
  return folder;
}
