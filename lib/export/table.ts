// What passes from the readers of a run to the writers of each format.
import { InputError } from "../errors.js";
import type { CsvValue } from "../input/csv-line.js";
import { suggest } from "../input/problems.js";

export type Row = readonly CsvValue[];

export interface Table {
  name: string;
  /** A function, because a stored table has to be read to tell. */
  columns(): Promise<readonly string[]>;
  batches: AsyncIterable<readonly Row[]>;
  /** What CSV has for a missing value, if not an empty cell. */
  missing?: string;
}

/** Whatever is left out is exported whole. */
export interface Selection {
  scenario?: string;
  /** The sweep point, from 0. */
  point?: number;
  measure?: string;
}

const TEXT = new Set([
  ..."scenario measure group input name role".split(" "),
  ..."Scenario_ID Task_ID Role_ID Run ClinicalCat ClinicalOrNon ServiceCat DeliveryModel Cadre".split(" "),
]);
const WHOLE = new Set("point trial year month n Trial_num Run_num Year Month".split(" "));

/** Goes by the name, since a scenario called 2030 or a task called 007 is still text. */
export function typeOf(column: string): "text" | "whole" | "number" {
  if (TEXT.has(column)) return "text";
  return WHOLE.has(column) ? "whole" : "number";
}

export function unknownMeasure(measure: string, known: ReadonlySet<string>): InputError {
  return new InputError({
    at: { option: "--measure" },
    problem: `There is no measure "${measure}".`,
    remedy: `${suggest(measure, [...known])}summary.csv has them all.`,
  });
}
