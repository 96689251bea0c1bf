// The measure that a run goes by may be so rare that its first trials lack it. The run then waits for it.
import { InputError, type Problem } from "../../base/errors.js";
import type { MeasureChoice, Simulation } from "../../models/model.js";
import { commonFocus, type Focus } from "../open/measures.js";

export const AWAITED_KIND = "awaited measure";

/** Undefined while no trial has recorded it. */
export function focusIfRecorded(simulation: Simulation, awaited: MeasureChoice): Focus | undefined {
  // The main result has a group of its own to fall back on.
  const isMain = awaited.measure === simulation.headline.series.measure;
  try {
    return commonFocus([simulation], isMain ? { ...awaited, measure: undefined } : awaited);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function awaitedWarning({ measure, group, year }: MeasureChoice, focus: Focus): Problem {
  const name = [measure, group && `(${group})`, year !== undefined && `in ${year}`].filter(Boolean).join(" ");
  return {
    level: "warning",
    kind: AWAITED_KIND,
    at: { path: `measures/${measure}` },
    problem: `No trial recorded ${name}. Precision, sensitivity and the report go by ${focus.measure} (${focus.group}) in ${focus.year} instead.`,
    remedy: "Check the name, or run more trials.",
  };
}
