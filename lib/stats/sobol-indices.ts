import type { Stream } from "../random/stream.js";
import { quantiles } from "./statistics.js";

export interface Index {
  estimate: number;
  /** The 95 % bootstrap interval. */
  low: number;
  high: number;
}

const RESAMPLES = 1000;

/**
 * First-order and total indices, by the estimators of Saltelli and others (2010) and Jansen (1999). `outcomes` holds,
 * for each sample, the points A and B and then A with each input taken from B. Undefined if the outcome never varies.
 */
export function sobolIndices(
  outcomes: readonly number[],
  inputs: number,
  stream: Stream,
): { first: Index; total: Index }[] | undefined {
  const samples = outcomes.length / (inputs + 2);
  const estimates = estimate(
    outcomes,
    inputs,
    Array.from({ length: samples }, (_, sample) => sample),
  );
  if (!estimates) return undefined;
  const resampled = Array.from({ length: RESAMPLES }, (_, round) =>
    estimate(
      outcomes,
      inputs,
      Array.from({ length: samples }, (__, draw) => Math.floor(stream.uniform(round, draw) * samples)),
    ),
  ).filter((indices) => indices !== undefined);
  const indexAt = (position: number): Index => {
    const [low, high] = quantiles(
      Float64Array.from(resampled, (indices) => indices[position]),
      [0.025, 0.975],
    );
    return { estimate: estimates[position], low, high };
  };
  return Array.from({ length: inputs }, (_, input) => ({ first: indexAt(2 * input), total: indexAt(2 * input + 1) }));
}

/** Each input's first-order index, and then its total one. */
function estimate(outcomes: readonly number[], inputs: number, samples: readonly number[]): number[] | undefined {
  const width = inputs + 2;
  const ends = samples.flatMap((sample) => [outcomes[sample * width], outcomes[sample * width + 1]]);
  if (ends.every((value) => value === ends[0])) return undefined;
  // Without centring, a mean that is large beside the spread would swamp the first-order estimate.
  const mean = ends.reduce((sum, value) => sum + value, 0) / ends.length;
  const variance = ends.reduce((sum, value) => sum + (value - mean) * (value - mean), 0) / ends.length;
  const sums = Array.from({ length: 2 * inputs }, () => 0);
  for (const sample of samples) {
    for (let input = 0; input < inputs; input++) {
      const change = outcomes[sample * width + 2 + input] - outcomes[sample * width];
      sums[2 * input] += (outcomes[sample * width + 1] - mean) * change;
      sums[2 * input + 1] += (change * change) / 2;
    }
  }
  return sums.map((sum) => sum / samples.length / variance);
}
