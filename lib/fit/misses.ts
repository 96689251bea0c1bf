// The members' errors, in a form that a straight line can describe.
import { log } from "../random/portable-math.js";
import { columnOf, medianOf, quantilesOf, sumOf } from "./numbers.js";
import { clamped } from "./prior.js";
import { errorsOf, fittedSd } from "./targets.js";
import type { Position, Target } from "./terms.js";

/** Values are lopsided when their upper half is this many times as wide as their lower half. */
const LOPSIDED = 2;
/** Errors are wild from this many interquartile ranges beyond a quartile: 4 standard deviations, if normal. */
const FENCE = 2.5;
/** The same for positions, of which there may be a hundred to a member: 6 standard deviations. */
const STRAY = 4;
/** One wave takes no target as more exact than this many times the members' spread, or rounding would drown the rest. */
const SHARPEST = 1e5;

export interface Misses {
  /** In standard deviations of the observation, which lies at 0. */
  errors: number[];
  /** Whether a member was far from both the observation and the other members. Its error was then cut short. */
  areWild: boolean[];
}

export function missesOf(target: Target, widen: number, values: readonly number[]): Misses {
  const errors = isLopsided(target, values) ? logErrors(target, widen, values) : errorsOf(target, widen, values);
  const [lower, upper] = quantilesOf(errors, [0.25, 0.75]);
  const reach = Math.max(FENCE * (upper - lower), 4);
  const low = Math.min(lower, 0) - reach;
  const high = Math.max(upper, 0) + reach;
  const unit = Math.max(1, (upper - lower) / SHARPEST);
  return {
    errors: errors.map((error) => clamped(error, low, high) / unit),
    areWild: errors.map((error) => error < low || error > high),
  };
}

/**
 * The members that would not bend the regression. The others are better drawn again: those that are wild in over a
 * quarter of the targets, and those that have strayed far from the rest and fit worse than most.
 */
export function tameRows(positions: readonly Position[], misses: readonly Misses[]): number[] {
  const fences = positions[0].map((_, parameter) => {
    const [lower, upper] = quantilesOf(columnOf(positions, parameter), [0.25, 0.75]);
    return { low: lower - STRAY * (upper - lower), high: upper + STRAY * (upper - lower) };
  });
  const misfits = positions.map((_, row) => sumOf(misses.map(({ errors }) => errors[row] * errors[row])));
  const usual = medianOf(misfits);
  return [...positions.keys()].filter((row) => {
    const isWild = misses.filter(({ areWild }) => areWild[row]).length > misses.length / 4;
    const hasStrayed = fences.some(({ low, high }, at) => positions[row][at] < low || positions[row][at] > high);
    return !isWild && !(hasStrayed && misfits[row] > usual);
  });
}

function isLopsided(target: Target, values: readonly number[]): boolean {
  if (target.sample !== undefined || target.value < 0 || values.some((value) => value < 0)) return false;
  const [low, middle, high] = quantilesOf(values, [0.1, 0.5, 0.9]);
  return high - middle > LOPSIDED * (middle - low);
}

/** For what grows by multiplying. The offset keeps the scale nearly straight within the observation's own error. */
function logErrors(target: Target, widen: number, values: readonly number[]): number[] {
  const sd = fittedSd(target, widen);
  const [small] = quantilesOf(values, [0.05]);
  const offset = Math.max(small > 0 ? Math.min(small, sd) : sd, 5 * sd - target.value);
  const observed = target.value + offset;
  return values.map((value) => ((log(value + offset) - log(observed)) * observed) / sd);
}
