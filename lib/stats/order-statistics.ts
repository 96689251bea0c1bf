import { type Extent, withSample } from "./sample.js";

export type { Extent };

/**
 * The values that would stand at the given positions (from 0) if `values` were sorted. Exact, in linear time, and
 * `values`, which must be finite, is left as it was. `extent` spares a pass over them if it is known.
 */
export function orderStatistics(values: Float64Array, ranks: readonly number[], extent?: Extent): number[] {
  return withSample(values, (sample) => sample.select(ranks, extent));
}
