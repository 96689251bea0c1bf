// A value that has overflowed stops the run, and is never stored.
import { InputError } from "../../base/errors.js";
import type { Series } from "../../models/model.js";
import type { Run } from "./run.js";

export function firstNotFinite(values: Float64Array): number {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return index;
  return -1;
}

/** `failedColumn` is −1 if all is well. */
export function requireFinite(run: Run, caseIndex: number, failedColumn: number): void {
  if (failedColumn < 0) return;
  const seriesByColumn = run.simulation(caseIndex).stored.flatMap((series) => series.periods.map(() => series));
  throw tooLarge(run, caseIndex, seriesByColumn[failedColumn]);
}

export function tooLarge(run: Run, caseIndex: number, { measure, group }: Series): InputError {
  return new InputError({
    at: { file: run.record.input },
    problem: `${measure} (${group}) grows too large to compute in the scenario ${run.caseAt(caseIndex).scenario}.`,
    remedy: "Check the input for a rate or a yearly change that is far too high.",
  });
}
