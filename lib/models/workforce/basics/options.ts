import type { ModelOptions } from "../../model.js";

export interface WorkforceView {
  /** Workforce: add results by single age and sex to a whole trial result. */
  perAge?: "annual" | "monthly";
}

export interface WorkforceOptions extends Pick<ModelOptions, "years">, WorkforceView {
  /** Workforce: years computed beyond the last, whose births cause earlier visits. 1 by default. */
  shoulderYears?: number;
  /** Workforce: when numbers of people are made whole. `early` by default. */
  rounding?: "early" | "late" | "none";
  /** Workforce: false replaces every draw by its centre. */
  stochastic?: boolean;
  /** Workforce: correct PACE-HRH's known faults, which changes its numbers. */
  corrections?: boolean;
  /** Workforce: the sheet with the first year's population. `TotalPop` by default. */
  populationSheet?: string;
}
