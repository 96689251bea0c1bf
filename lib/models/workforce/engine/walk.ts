import { fold } from "../../../input/sheet.js";
import { Columns } from "../../../kernels/columns.js";
import { kernels } from "../../../kernels/kernels.js";
import { normalMassWithin } from "../../../random/normal.js";
import type { Stream } from "../../../random/stream.js";
import { VARIATION } from "../basics/schema.js";
import { boundsOf, type Limit, type StochasticParameter, type Workbook } from "../basics/workbook.js";
import type { Trials } from "./trials.js";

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

  /** A column of rates for each year. */
  draw({ firstTrial, count }: Trials, years: number): Columns {
    const rates = new Columns(years, count);
    if (this.initial === 0) return rates.fill(0);
    const { initialSpread, annualSd, annualMass, bounds } = this.variation;
    const { min, max } = bounds ?? { min: 0, max: Infinity };
    const { length } = rates;
    this.stream.fillUniforms(rates, firstTrial);
    kernels.startWalk(rates.at(0), this.initial, initialSpread, length);
    for (let year = 1; year < years; year++) {
      kernels.toTruncatedNormals(rates.at(year), annualMass, length);
      kernels.stepWalk(rates.at(year), rates.at(year - 1), rates.at(0), this.ratio, annualSd, min, max, length);
    }
    return rates;
  }
}
