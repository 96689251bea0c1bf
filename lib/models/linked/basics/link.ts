import type { Place } from "../../../base/errors.js";

/** Turns something that happens in a campaign into contacts of a workbook's task. */
export interface Link {
  task: string;
  /** With neither this nor `intervention`, the link is for person-time on ART. */
  event?: string;
  /** An Intervention_Name, a class or an Event_Name. Its hand-outs are counted, in place of any event. */
  intervention?: string;
  /** For each event, hand-out or person-year. */
  contacts: number;
  /** The task's own contacts are dropped. */
  replaces: boolean;
  /** Its contacts take place however few the staff are. */
  isExempt?: boolean;
  /** In days, in place of the rationing's. */
  longestWait?: number;
  /** The chance that a missed ART visit ends treatment. 1 by default. */
  stopsTreatment?: number;
  at: Place;
}

export function isForArtVisits({ event, intervention }: Link): boolean {
  return event === undefined && intervention === undefined;
}

export function tasksOf(links: readonly Link[]): string[] {
  return [...new Set(links.map(({ task }) => task))];
}
