import type { Place } from "../../../base/errors.js";

/** Turns something that happens in a campaign into contacts of a workbook's task. */
export interface Link {
  task: string;
  /** Absent for person-time on ART. */
  event?: string;
  /** For each event, or each person-year. */
  contacts: number;
  /** The task's own contacts are dropped. */
  replaces: boolean;
  at: Place;
}
