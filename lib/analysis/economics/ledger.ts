// Adds up one strategy's quantities, for the trials that are kept.
import type { Series } from "../../models/model.js";
import { type OpenCase, type Scale, yearsOf } from "./priced-case.js";

/** What is the same for every strategy. */
export interface Frame {
  years: readonly number[];
  /** The trials, from 0, that every strategy has. */
  kept: Int32Array;
  /** The measures that some kept trial did not record in a counted year. */
  unrecorded: Set<string>;
}

/** A value for each of the run's trials, or one for all. */
export type ByTrial = Float64Array;

export const inTrial = (values: ByTrial, trial: number): number => values[values.length > 1 ? trial : 0];

export class Ledger {
  constructor(
    readonly of: OpenCase,
    readonly frame: Frame,
    private readonly scale: Scale,
  ) {}

  /** Each counted year's values of some series, scaled, with a value for each of the run's trials. */
  async *read(all: readonly Series[]): AsyncGenerator<[place: number, values: ByTrial]> {
    const { years, kept, unrecorded } = this.frame;
    for (const series of all) {
      for await (const [place, values] of yearsOf(this.of, series, years)) {
        const factors = this.scale(series, place);
        if (kept.some((trial) => Number.isNaN(values[trial]))) unrecorded.add(series.measure);
        yield [place, values.map((value, trial) => (value || 0) * (factors?.[trial] ?? 1))];
      }
    }
  }

  /** Over all counted years, and not discounted. */
  async total(all: readonly Series[]): Promise<Float64Array> {
    const sums = this.newSums();
    for await (const [, values] of this.read(all)) this.add(sums, values, 1);
    return sums;
  }

  newSums(): Float64Array {
    return new Float64Array(this.frame.kept.length);
  }

  /** Adds `values` × `factor` to sums that have a place for each kept trial, and gives the mean of what was added. */
  add(sums: Float64Array, values: ByTrial, factor: number): number {
    const { kept } = this.frame;
    let total = 0;
    for (let draw = 0; draw < kept.length; draw++) {
      const value = inTrial(values, kept[draw]) * factor;
      sums[draw] += value;
      total += value;
    }
    return total / kept.length;
  }
}
