import { type Extent, type Sample, withSample } from "./sample.js";

/** How one quantity varies over trials. `sd` is 0 for a single value. */
export interface Statistics {
  n: number;
  mean: number;
  sd: number;
  p05: number;
  p25: number;
  p50: number;
  p75: number;
  p95: number;
}

const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** Describes a sample in which each of `values` occurs `repeats` times. */
export function statisticsOf(values: Float64Array, repeats = 1): Statistics {
  if (values.length === 1 && Number.isFinite(values[0])) {
    // As below, −0 comes out as 0.
    const only = values[0] + 0;
    return { n: repeats, mean: only, sd: 0, p05: only, p25: only, p50: only, p75: only, p95: only };
  }
  return withSample(values, (sample) => {
    const n = sample.count * repeats;
    const moments = sample.moments();
    const [p05, p25, p50, p75, p95] = quantilesOf(sample, PROBABILITIES, repeats, moments);
    const sd = n > 1 ? Math.sqrt((moments.squares * repeats) / (n - 1)) : 0;
    return { n, mean: moments.mean, sd, p05, p25, p50, p75, p95 };
  });
}

/** Without the NaN that stands for a trial that did not record the value. */
export function recordedOf(values: Float64Array): Float64Array {
  return values.includes(Number.NaN) ? values.filter((value) => !Number.isNaN(value)) : values;
}

/** Of the trials that recorded the value. If none did, `n` is 0 and the rest are NaN. */
export function recordedStatistics(values: Float64Array): Statistics {
  const recorded = recordedOf(values);
  const none = Number.NaN;
  if (recorded.length > 0) return statisticsOf(recorded);
  return { n: 0, mean: none, sd: none, p05: none, p25: none, p50: none, p75: none, p95: none };
}

/** Exact quantiles by linear interpolation: type 7 of Hyndman and Fan (1996), R's default. */
export function quantiles(
  values: Float64Array,
  probabilities: readonly number[],
  repeats = 1,
  extent?: Extent,
): number[] {
  return withSample(values, (sample) => quantilesOf(sample, probabilities, repeats, extent));
}

function quantilesOf(sample: Sample, probabilities: readonly number[], repeats: number, extent?: Extent): number[] {
  const positions = probabilities.map((probability) => (sample.count * repeats - 1) * probability);
  const ranks: number[] = [];
  for (const position of positions)
    ranks.push(Math.floor(position / repeats), Math.floor(Math.ceil(position) / repeats));
  const neighbours = sample.select(ranks, extent);
  return positions.map((position, index) => {
    const below = neighbours[2 * index];
    return below + (position - Math.floor(position)) * (neighbours[2 * index + 1] - below);
  });
}
