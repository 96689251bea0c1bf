import type { Place } from "../../../base/errors.js";

/** Lets the staff limit a campaign. */
export interface Rationing {
  /** The first year. */
  from: number;
  /** In days. */
  longestWait: number;
  /** Tasks, the most urgent first, and perhaps `OTHER_WORK`. */
  priority: string[];
  at: Place;
}

export const USUAL_LONGEST_WAIT = 28;

/** In an order of priority, all the workbook's work that does not come from a link. */
export const OTHER_WORK = "workbook";

export const TURNED_AWAY = "TurnedAway";

export function turnedAwayFrom(task: string): string {
  return `${TURNED_AWAY}From${task}`;
}

/** The lower goes first. Unless they are listed, other work comes before every task, and a task after those that are. */
export function rankOf({ priority }: Rationing, task: string): number {
  return priority.includes(task) || task === OTHER_WORK ? priority.indexOf(task) : priority.length;
}
