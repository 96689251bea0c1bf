// How far a model's value is from an observation.
import asin from "@stdlib/math-base-special-asin";
import { clamped } from "./prior.js";
import type { FitQuestion, Target } from "./terms.js";

/** The places, among all targets, of those that count for one use. */
export function targetsFor({ targets }: FitQuestion, use: Target["use"]): number[] {
  return [...targets.keys()].filter((index) => targets[index].use === use && targets[index].weight > 0);
}

/** A value on the scale where its target's error is normal. For a survey's share, that is arcsin √x. */
export function scaled({ sample }: Target, value: number): number {
  return sample === undefined ? value : asin(Math.sqrt(clamped(value, 0, 1)));
}

/** The observation's standard deviation on that scale, as it was stated. */
export function statedSd({ sd, sample }: Target): number {
  return sample === undefined ? (sd ?? NaN) : 1 / (2 * Math.sqrt(sample));
}

/** The same, as the fit takes it. A target without weight is only shown, and is shown as if its weight were 1. */
export function fittedSd(target: Target, widen: number): number {
  return (widen * statedSd(target)) / Math.sqrt(target.weight || 1);
}

/** Each value less the observation, in standard deviations. */
export function errorsOf(target: Target, widen: number, values: readonly number[]): number[] {
  const observed = scaled(target, target.value);
  const sd = fittedSd(target, widen);
  // The limit keeps sums of squares finite.
  return values.map((value) => clamped((scaled(target, value) - observed) / sd, -1e50, 1e50));
}
