import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, messageOf } from "../errors.js";
import { packageFile } from "../package-root.js";

export const EXAMPLES = ["workforce", "campaign", "country", "study"] as const;

export interface InitOptions {
  /** A workbook (the default), a campaign file alone, or a country's config, demographics and campaign. `study` joins the first and the third. */
  example?: (typeof EXAMPLES)[number];
  /** Write the workbook's sheets as a folder of CSV files. */
  csv?: boolean;
}

export interface Starter {
  /** What to give to `run`. */
  input: string;
  files: string[];
}

/** Writes an example with made-up figures into a folder, or a workbook under an `.xlsx` name. Overwrites nothing. */
export async function init(target = ".", options: InitOptions = {}): Promise<Starter> {
  const { example = "workforce", csv } = options;
  const isWorkbookName = /\.xlsx$/i.test(target);
  if (!EXAMPLES.includes(example)) {
    throw new InputError({
      at: { option: "--example" },
      problem: `There is no example "${example}".`,
      remedy: `Give one of ${EXAMPLES.join(", ")}.`,
    });
  }
  if (example !== "workforce" && (csv || isWorkbookName)) {
    throw new InputError({
      at: { option: "--example" },
      problem: `The ${example} example cannot be written as ${csv ? "CSV" : "a workbook"}.`,
      remedy: csv ? "Leave out --csv." : "Give a folder.",
    });
  }

  if (example === "study") {
    const parts = await Promise.all(
      ["studies", "workforce", "country"].map(async (part) =>
        [...(await filesOf(part))].map(([name, bytes]) => [resolve(target, part, name), bytes] as const),
      ),
    );
    return writeAll(resolve(target, "studies", "hiv-nurses.yaml"), new Map(parts.flat()));
  }
  const files = await filesOf(example);
  const into = (folder: string): typeof files =>
    new Map([...files].map(([name, bytes]) => [join(folder, name), bytes]));
  if (example === "campaign") return writeAll(resolve(target, "campaign.json"), into(resolve(target)));
  if (example === "country" || csv) {
    const input = resolve(target, csv ? "model_inputs" : "country");
    return writeAll(input, into(input));
  }
  const input = isWorkbookName ? resolve(target) : resolve(target, "model_inputs.xlsx");
  const { starterWorkbook } = await import("./starter-workbook.js");
  return writeAll(input, new Map([[input, await starterWorkbook(files)]]));
}

async function filesOf(example: string): Promise<Map<string, Uint8Array>> {
  const source = packageFile("examples", example);
  const files = new Map<string, Uint8Array>();
  for (const name of await readdir(source)) files.set(name, await readFile(join(source, name)));
  return files;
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
