// The warnings that are known only once a model's trials have been run.
import type { Problem } from "../../base/errors.js";
import { DECISION_KIND, FIT_KIND, type RunRecord } from "../format/record.js";
import { FAILURE_KIND } from "./failures.js";
import { AWAITED_KIND } from "./focus.js";
import { UNRECORDED_KIND } from "./unrecorded.js";

export function lateWarnings({ warnings }: RunRecord): Problem[] {
  return warnings.filter(
    ({ kind = "" }) =>
      [FAILURE_KIND, AWAITED_KIND, UNRECORDED_KIND].includes(kind) ||
      [FIT_KIND, DECISION_KIND].some((start) => kind.startsWith(start)),
  );
}

/** Whether some of a measure's values rest on fewer trials than the run has. */
export function isPartial({ warnings }: RunRecord, measure: string): boolean {
  return warnings.some(
    ({ kind, at }) => kind === FAILURE_KIND || (kind === UNRECORDED_KIND && at.path === `measures/${measure}`),
  );
}
