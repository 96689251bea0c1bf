import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, messageOf } from "../errors.js";
import { packageFile } from "../package-root.js";

export interface InitOptions {
  /** Write the workbook's sheets as a folder of CSV files. */
  csv?: boolean;
}

export interface Starter {
  /** What to give to `run`. */
  input: string;
  files: string[];
}

/** Writes a starter workbook with made-up figures, into a folder or under an `.xlsx` name. Overwrites nothing. */
export async function init(target = ".", options: InitOptions = {}): Promise<Starter> {
  const example = packageFile("examples", "workforce");
  const sheets = new Map<string, Uint8Array>();
  for (const name of await readdir(example)) sheets.set(name, await readFile(join(example, name)));
  if (options.csv) {
    const input = resolve(target, "model_inputs");
    return writeAll(input, new Map([...sheets].map(([name, bytes]) => [join(input, name), bytes])));
  }
  const input = /\.xlsx$/i.test(target) ? resolve(target) : resolve(target, "model_inputs.xlsx");
  const { starterWorkbook } = await import("./starter-workbook.js");
  return writeAll(input, new Map([[input, await starterWorkbook(sheets)]]));
}

async function writeAll(input: string, files: Map<string, Uint8Array>): Promise<Starter> {
  const taken = [...files.keys()].find((path) => existsSync(path));
  if (taken !== undefined) {
    throw new InputError({
      at: { file: taken },
      problem: "This file exists, and will not be overwritten.",
      remedy: "Give another folder.",
    });
  }
  for (const [path, bytes] of files) {
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, bytes, { flag: "wx" });
    } catch (error) {
      throw new InputError({
        at: { file: path },
        problem: `It cannot be written (${codeOf(error) ?? messageOf(error)}).`,
        remedy: "Give a folder that you may write to.",
      });
    }
  }
  return { input, files: [...files.keys()] };
}
