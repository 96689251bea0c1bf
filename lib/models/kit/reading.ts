// A study file while it is being read.
import { posix } from "node:path";
import { InputError, type Place } from "../../base/errors.js";
import type { InputFiles } from "../../input/files.js";
import type { Located } from "../../input/located.js";
import { findInAnyCase, isOnWindowsDrive, namesIn, resolveBeside } from "../../input/named-file.js";
import { readFlag } from "../../input/numbers.js";
import { type Problems, suggest } from "../../input/problems.js";
import { findNamed } from "../../input/saved-copies.js";
import type { ModelOptions, RunSettings } from "../model.js";

export type Options = ModelOptions & RunSettings;

/** The study's own keys that a part may go by. */
interface SharedKeys {
  years?: string | readonly [first: number, last: number];
  measure?: string;
}

/** `Keys` are a part's own. */
export interface Reading<Keys = object> {
  study: Keys & SharedKeys;
  root: Located;
  /** The names in the study start from this file's folder. */
  path: string;
  files: InputFiles;
  options: Options;
  problems: Problems;
}

export function flagOf(given: string | boolean | undefined): boolean | undefined {
  return given === undefined ? undefined : readFlag(given);
}

/** A model's options, from its own keys and the study's years. An option beats the file. */
export function optionsWith<Own extends object>(own: Own, { study, options }: Reading): Options & Own {
  const years = typeof study.years === "string" ? study.years.split(/[-–]/).map(Number) : study.years;
  const chosen = Object.entries(options).filter(([key, value]) => value !== undefined && key !== "scenarios");
  return { ...own, years: years as Options["years"], ...Object.fromEntries(chosen) };
}

/** For a key that says how parameter sets are used, in a study that has none. */
export function warnOfNoRows(at: Place, problems: Problems): void {
  problems.warning(at, "This has no effect without parameter sets.", "Give `parameterSets`, or remove it.");
}

export async function fileNamed(
  { files, path, problems }: Pick<Reading, "files" | "path" | "problems">,
  source: Located,
): Promise<string> {
  const name = source.spelling ?? (source.value as string);
  const exact = resolveBeside(path, name);
  const found = await findNamed(files, path, { name, at: source.at }, problems);
  if (found) return found;
  const beside = isOnWindowsDrive(name) && (await findInAnyCase(files, resolveBeside(path, posix.basename(exact))));
  if (beside) {
    problems.warning(
      source.at,
      `There is no "${name}", so ${posix.basename(beside)} beside the study is read.`,
      "Give the name from the study file's folder.",
    );
    return beside;
  }
  throw new InputError({
    at: source.at,
    problem: `There is no "${name}".`,
    remedy: `${await nearestTo(files, exact)}Names start from the study file's folder.`,
  });
}

/** Offers a name for the first part of a path that is missing, from the folder where it should be. */
async function nearestTo(files: InputFiles, path: string): Promise<string> {
  const parent = posix.dirname(path);
  if (parent === path) return "";
  const folder = await findInAnyCase(files, parent);
  return folder === undefined ? nearestTo(files, parent) : suggest(posix.basename(path), await namesIn(files, folder));
}
