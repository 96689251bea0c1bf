import { type Extent, orderStatistics } from "./order-statistics.js";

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
  const n = values.length * repeats;
  const { mean, squares, low, high } = momentsOf(values);
  const [p05, p25, p50, p75, p95] = quantiles(values, PROBABILITIES, repeats, { low, high });
  return {
    n,
    mean,
    sd: n > 1 ? Math.sqrt((squares * repeats) / (n - 1)) : 0,
    p05,
    p25,
    p50,
    p75,
    p95,
  };
}

/** `squares` is the sum of squared differences from the mean. */
function momentsOf(values: Float64Array): Extent & { mean: number; squares: number } {
  // Summing differences from one of the values keeps precision, and makes a constant's mean exact.
  const origin = values[0];
  let low = origin;
  let high = origin;
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < low) low = value;
    if (value > high) high = value;
    sum += value - origin;
    squares += (value - origin) * (value - origin);
  }
  return { low, high, mean: origin + sum / values.length, squares: Math.max(0, squares - (sum * sum) / values.length) };
}

/** Exact quantiles by linear interpolation: type 7 of Hyndman and Fan (1996), R's default. */
export function quantiles(
  values: Float64Array,
  probabilities: readonly number[],
  repeats = 1,
  extent?: Extent,
): number[] {
  const positions = probabilities.map((probability) => (values.length * repeats - 1) * probability);
  const ranks: number[] = [];
  for (const position of positions)
    ranks.push(Math.floor(position / repeats), Math.floor(Math.ceil(position) / repeats));
  const neighbours = orderStatistics(values, ranks, extent);
  return positions.map((position, index) => {
    const below = neighbours[2 * index];
    return below + (position - Math.floor(position)) * (neighbours[2 * index + 1] - below);
  });
}
