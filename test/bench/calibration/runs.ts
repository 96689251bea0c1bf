// These comparisons take long, so their runs are kept in a folder, and a script that is started again goes on with them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { resume, run, type RunOptions } from "../../../lib/index.js";

export type Rows = Record<string, string>[];

export async function kept(folder: string, name: string, study: object, options: RunOptions) {
  const [file, out] = [join(folder, `${name}.json`), join(folder, name)];
  mkdirSync(folder, { recursive: true });
  const text = JSON.stringify(study, null, 2);
  if (existsSync(out) && readFileSync(file, "utf8") !== text) throw new Error(`${out} is of another study. Remove it.`);
  writeFileSync(file, text);
  const { record } = await (existsSync(out) ? resume(out, options) : run(file, { ...options, out }));
  return { record, out, csv: (path: string) => rowsOf(join(out, path)) };
}

export function rowsOf(path: string): Rows {
  return Papa.parse<Rows[number]>(readFileSync(path, "utf8"), { header: true, skipEmptyLines: true }).data;
}

export function saveRows(folder: string, name: string, rows: readonly object[]) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), Papa.unparse([...rows]));
  return name;
}

export const meanOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
