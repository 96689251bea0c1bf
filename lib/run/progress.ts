import type { WaveSummary } from "../fit/terms.js";
import type { RunRecord } from "./format/record.js";

/**
 * How far a run has come. In the `summary` stage, `done` and `total` are a share of the work and 1. Only a calibration
 * has the stage `fit`, in which they count the members of all waves.
 */
export interface Progress {
  stage: "fit" | "trials" | "summary";
  done: number;
  total: number;
  /** In the stage `fit`: how many waves there are with the run of the final members, and the fit in those that have ended. */
  fit?: { waves: number; done: WaveSummary[] };
}

/** `inWave` is how many members of the current wave have been run. */
export function progressOfFit({ calibration }: RunRecord, inWave: number): Progress {
  const { members, waves, done } = calibration!;
  return { stage: "fit", done: done.length * members + inWave, total: waves * members, fit: { waves, done } };
}
