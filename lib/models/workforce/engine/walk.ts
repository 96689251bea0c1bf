import { fold } from "../../../input/sheet.js";
import { normalMassWithin, truncatedNormal } from "../../../random/normal.js";
import type { Stream } from "../../../random/stream.js";
import { VARIATION } from "../schema.js";
import { boundsOf, type Limit, type StochasticParameter, type Workbook } from "../workbook.js";

/** How all the rates of one category vary, and their limits. */
export interface Variation {
  initialSpread: number;
  annualSd: number;
  /** The share of the normal distribution that truncation leaves. */
  annualMass: number;
  bounds: { min: number; max: number } | undefined;
}

export function stochasticRow(workbook: Workbook, name: string): StochasticParameter | undefined {
  return workbook.settings.stochastic
    ? workbook.stochastic?.rows.find((row) => fold(row.Value) === fold(name))
    : undefined;
}

export function variationOf(workbook: Workbook, category: Limit["RateCategory"]): Variation {
  const annual = stochasticRow(workbook, VARIATION[category].annual);
  const limit = workbook.limits?.rows.find((row) => row.RateCategory === category);
  return {
    initialSpread: stochasticRow(workbook, VARIATION[category].initial)?.p ?? 0,
    annualSd: annual?.p ?? 0,
    annualMass: normalMassWithin(annual?.q ?? 0),
    bounds: limit && boundsOf(limit),
  };
}

/** A rate that changes by a ratio each year, with noise, and stays within limits set by its first value. */
export class RandomWalk {
  constructor(
    private readonly initial: number,
    private readonly ratio: number,
    private readonly variation: Variation,
    private readonly stream: Stream,
  ) {}

  /** Fills `rates` with one value for each year. */
  fill(trial: number, rates: Float64Array): void {
    const { ratio, stream } = this;
    const { initialSpread, annualSd, annualMass, bounds } = this.variation;
    if (this.initial === 0) {
      rates.fill(0);
      return;
    }
    let rate = this.initial * (1 + initialSpread * (2 * stream.uniform(trial, 0) - 1));
    const lowest = bounds ? rate * bounds.min : 0;
    const highest = bounds ? rate * bounds.max : Infinity;
    // Drawing first lets the processor overlap the draws, which do not depend on each other.
    for (let year = 1; year < rates.length; year++) rates[year] = stream.uniform(trial, year);
    rates[0] = rate;
    for (let year = 1; year < rates.length; year++) {
      rate *= ratio * (1 + annualSd * truncatedNormal(rates[year], annualMass));
      if (rate > highest) rate = highest;
      if (rate < lowest) rate = lowest;
      rates[year] = rate;
    }
  }
}
