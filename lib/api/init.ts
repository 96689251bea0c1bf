import { existsSync, readFileSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import { InputFiles } from "../input/files.js";
import type { Example } from "../models/kit/front.js";
import { packageFile } from "../base/package-root.js";
import { type ExampleName, PARTS } from "../registry/registry.js";
import { writeNew } from "./write-new.js";

/** By name. The first is the default. */
export const EXAMPLES: ReadonlyMap<string, Example> = new Map(
  PARTS.flatMap(({ front }) => Object.entries<Example>(front.examples ?? {})),
);

export interface InitOptions {
  /** A workbook (the default), a campaign file alone, or a country's config, demographics and campaign. `study` joins the first and the third, `project` is a lab's folder, and `calibration` fits the country to surveys. */
  example?: ExampleName;
  /** Write the workbook's sheets as a folder of CSV files. */
  csv?: boolean;
  /** A lab's project. In place of an example, write the study file that runs it: `study.yaml`, or the target if that ends in `.yaml`. */
  from?: string;
}

export interface Starter {
  /** What to give to `run`. */
  input: string;
  files: string[];
}

/** Writes an example with made-up figures into a folder, or a workbook under an `.xlsx` name. Overwrites nothing. */
export async function init(target = ".", options: InitOptions = {}): Promise<Starter> {
  if (options.from !== undefined) return writeStudyFor(options.from, target, options);
  const names = [...EXAMPLES.keys()];
  const { example = names[0], csv } = options;
  const found = EXAMPLES.get(example);
  const isWorkbookName = /\.xlsx$/i.test(target);
  if (!found) {
    throw new InputError({
      at: { option: "--example" },
      problem: `There is no example "${example}".`,
      remedy: `Give one of ${names.join(", ")}.`,
    });
  }
  if (!found.workbook && (csv || isWorkbookName)) {
    throw new InputError({
      at: { option: "--example" },
      problem: `The ${example} example cannot be written as ${csv ? "CSV" : "a workbook"}.`,
      remedy: csv ? "Leave out --csv." : "Give a folder.",
    });
  }

  const folders = await Promise.all(
    Object.entries(found.folders).map(async ([from, to]) => ({ to, files: [...(await filesOf(from))] })),
  );
  if (found.workbook && !csv) {
    const input = isWorkbookName ? resolve(target) : resolve(target, found.workbook.name);
    return writeAll(input, new Map([[input, await found.workbook.pack(new Map(folders[0].files))]]));
  }
  const placed = folders.flatMap(({ to, files }) =>
    files.map(([name, bytes]) => [resolve(target, to, name), bytes] as const),
  );
  // Examples share folders. One that another example has written, and that is still as it was, is no obstacle.
  const lacking = placed.filter(([path, bytes]) => !existsSync(path) || !readFileSync(path).equals(bytes));
  return writeAll(resolve(target, found.input), new Map(lacking.length > 0 ? lacking : placed));
}

async function filesOf(example: string): Promise<Map<string, Uint8Array>> {
  const source = packageFile("examples", example);
  const files = new Map<string, Uint8Array>();
  for (const name of await readdir(source, { recursive: true }))
    if ((await stat(join(source, name))).isFile()) files.set(name, await readFile(join(source, name)));
  return files;
}

async function writeAll(input: string, files: Map<string, Uint8Array | string>): Promise<Starter> {
  return { input, files: await writeNew(files) };
}

async function writeStudyFor(project: string, target: string, { example, csv }: InitOptions): Promise<Starter> {
  if (example !== undefined || csv)
    throw new InputError({
      at: { option: "--from" },
      problem: "This writes a study of your own project, and no example.",
      remedy: `Leave out ${csv ? "--csv" : "--example"}.`,
    });
  const input = /\.ya?ml$/i.test(target) ? resolve(target) : resolve(target, "study.yaml");
  const { studyFileFor } = await import("../study/input/reader.js");
  const text = await studyFileFor(PARTS, new InputFiles(diskSource), diskPath(project), diskPath(dirname(input)));
  return writeAll(input, new Map([[input, text]]));
}
