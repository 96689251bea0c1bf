// What passes from the readers of a run to the writers of each format.
import { InputError } from "../base/errors.js";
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

export function unknownMeasure(measure: string, known: ReadonlySet<string>): InputError {
  return new InputError({
    at: { option: "--measure" },
    problem: `There is no measure "${measure}".`,
    remedy: `${suggest(measure, [...known])}summary.csv has them all.`,
  });
}
