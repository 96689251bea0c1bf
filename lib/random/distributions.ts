// Each takes its uniform draws as arguments, so that a sample moves smoothly when a parameter does.
import { normalQuantile } from "./normal.js";
import { exp, log } from "./portable-math.js";

export function power(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  return exponent === 1 ? base : exp(exponent * log(base));
}

export function exponential(uniform: number, mean = 1): number {
  return -mean * log(uniform);
}

/** `heterogeneity` is one over the shape, so 0 gives the scale itself. */
export function weibull(uniform: number, scale: number, heterogeneity: number): number {
  return scale * power(-log(uniform), heterogeneity);
}

// Beyond this, exp(−mean) nears the smallest double.
const LARGEST_EXACT_MEAN = 600;

/** By inversion. For a very large mean, by the normal with a correction for skew (Cornish and Fisher). */
export function poisson(uniform: number, mean: number): number {
  if (mean > LARGEST_EXACT_MEAN) {
    const z = normalQuantile(uniform);
    return Math.max(0, Math.floor(mean + Math.sqrt(mean) * z + (z * z - 1) / 6 + 0.5));
  }
  let count = 0;
  for (let term = exp(-mean), below = term; below < uniform && term > 0; below += term) term *= mean / ++count;
  return count;
}

/** The index that a draw picks from weights, which need not sum to 1. −1 if they are all 0. */
export function pick(uniform: number, weights: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < weights.length; index++) total += weights[index];
  let left = uniform * total;
  let last = -1;
  for (let index = 0; index < weights.length; index++) {
    if (weights[index] > 0 && (left -= weights[(last = index)]) < 0) break;
  }
  return last;
}
