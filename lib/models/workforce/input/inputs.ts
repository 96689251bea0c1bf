// The workforce model's fields among a study's inputs.
import type { Extras } from "../engine/extras.js";
import { type Posts, salaryFor, workingTimeFor } from "../staff/posts.js";
import type { Workbook } from "../basics/workbook.js";

export interface WorkforceInputs {
  workbook?: Workbook;
  posts?: Posts[];
  /** Whether costs are among the measures. They are not in the runs of release 0.1.0. */
  isCosted?: boolean;
  /** Whether each task's own figures and PACE-HRH's tables are written. */
  perTask?: boolean;
  /** Set only within a calibration's waves. */
  countsGiven?: boolean;
}

export function extrasOf({ posts = [], isCosted, countsGiven }: WorkforceInputs): Extras {
  return {
    isMonthly: posts.length > 0,
    countsGiven,
    workingTimeOf: (role) => workingTimeFor(posts, role),
    salaryOf: isCosted ? (role) => salaryFor(posts, role) : undefined,
  };
}
