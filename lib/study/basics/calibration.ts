// A study's `calibrate` after reading.
import type { Place } from "../../base/errors.js";
import type { FitQuestion, Position, Target } from "../../fit/terms.js";
import type { Json } from "../../input/located.js";
import type { Override } from "../../models/model.js";
import type { ParameterSets } from "./parameter-sets.js";

/** An ensemble: where its members lie, and the input values and seeds that they are run with. */
export interface Members {
  positions: Position[];
  sets: ParameterSets;
}

/** Where a parameter's value goes. */
export interface Placement {
  name: string;
  path: string;
  scales: boolean;
  /** Absent where the value goes there as it is. */
  formula?: Json;
  at: Place;
}

export interface Calibration {
  question: FitQuestion;
  /** Parameters that a form holds at one value. */
  fixed: { name: string; value: number }[];
  /** In the order in which they are applied. */
  placements: Placement[];
  /** The model's own scenario that is fitted. */
  base: string;
  /** What the model needs in order to observe and score a form's targets. Absent for a table of them. */
  rules?: Json;
  /** Overrides of the first few waves alone. */
  early?: { waves: number; overrides: Override[] };
  /** Targets that the starting ensemble was fitted to, and that this study does not list. */
  carried: Target[];
  /** A value of each fitted parameter at which the input is checked. */
  centre: number[];
  /** The highest seed of the ensemble that it starts from, or 0. Luck that shaped those members must not move them again. */
  seedsUsed: number;
  first: Members;
  /** Whether the run has one trial for each member, so that it shrinks if some are left out. */
  setsTrials: boolean;
}
