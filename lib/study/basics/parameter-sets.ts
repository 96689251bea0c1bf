// A table of parameter sets after reading: trial n of every case runs with row n.
import type { Place } from "../../base/errors.js";
import type { InputValue, Override } from "../../models/model.js";

/** Rows' seeds are below this, and the luck of their repeats is addressed from it on. */
export const MOST_SEED = 2 ** 30;

export interface ParameterSets {
  file: string;
  sheet?: string;
  /** In the order in which they are applied. `column` is the letter of the one that each comes from, unless it has an `at`. */
  destinations: { path: string; scales: boolean; column: string; at?: Place }[];
  rows: ParameterRow[];
}

export interface ParameterRow {
  /** Its name in the files of `--reports`. */
  id: number;
  seed?: number;
  /** As a spreadsheet shows it. */
  number: number;
  /** By destination. A list is JSON. */
  values: InputValue[];
}

export interface Member {
  row: number;
  /** From 1. With more trials than rows, the table is gone through again. */
  replicate: number;
  /** The number of the engine's trial, which addresses all its draws. */
  luck: number;
}

export function memberOf({ rows }: ParameterSets, trial: number): Member {
  const row = (trial - 1) % rows.length;
  const replicate = Math.ceil(trial / rows.length);
  const { seed } = rows[row];
  return { row, replicate, luck: seed === undefined ? trial : replicate === 1 ? seed : MOST_SEED + trial };
}

export function overridesOfRow({ file, sheet, destinations, rows }: ParameterSets, row: number): Override[] {
  const { number, values } = rows[row];
  return destinations.map(({ path, scales, column, at }, index) => ({
    path,
    scales,
    value: values[index],
    at: at ?? { file, sheet, cell: `${column}${number}` },
  }));
}
