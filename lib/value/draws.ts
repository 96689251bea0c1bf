// What a decision is worked out from: each strategy's costs and health in every draw. Draw i of all strategies is paired.
import type { Problem } from "../base/errors.js";

/** Every list of numbers has one for each draw. */
export interface Strategy {
  name: string;
  /** Over all years, and discounted. */
  cost: Float64Array;
  dalys: Float64Array;
  /** Over all years, and not discounted. Absent where the model does not count them. */
  infections?: Float64Array;
  deaths?: Float64Array;
  /** Where staff limit care: the contacts of all years, and whether only its staff set it apart from the first strategy. */
  care?: { unmet: Float64Array; served: Float64Array; differsOnlyInStaff: boolean };
  /** By `years`, and not discounted. */
  yearlyCost?: Float64Array[];
  /** The mean of `cost`, by what is paid for. */
  costByItem?: { item: string; cost: number }[];
}

export interface Draws {
  /** The first is what the others are set against. */
  strategies: Strategy[];
  years?: number[];
  currency?: string;
  priceYear?: number;
  /** What one will pay for a DALY averted, if the input says. */
  threshold?: number;
  /** Sentences on how these were counted: the convention for DALYs, the discounting, and the source of the prices. */
  basis: string[];
  /** By draw: those with one number share their parameters, and differ by chance alone. Absent if that is unknown. */
  parameterSets?: number[];
  /** By draw, where a table of parameter sets is gone through again: its row. Confidence intervals then go by these. */
  tableRows?: number[];
  /** For a model of single people: how many it simulates at the start. */
  simulatedPeople?: number;
  warnings: Problem[];
}
