// The members' errors on one target, in a form that a straight line can describe.
import { log } from "../random/portable-math.js";
import { quantilesOf } from "./numbers.js";
import { errorsOf, fittedSd } from "./targets.js";
import type { Target } from "./terms.js";

/** Values are lopsided when their upper half is this many times as wide as their lower half. */
const LOPSIDED = 3;
/** Errors are reined in from this many interquartile ranges beyond a quartile: 4 standard deviations, if normal. */
const FENCE = 2.5;
/** One wave takes no target as more exact than this many times the members' spread, or rounding would drown the rest. */
const SHARPEST = 1e5;

/** In standard deviations of the observation, which lies at 0. */
export function missesOf(target: Target, widen: number, values: readonly number[]): number[] {
  const errors = isLopsided(target, values) ? logErrors(target, widen, values) : errorsOf(target, widen, values);
  const [lower, upper] = quantilesOf(errors, [0.25, 0.75]);
  const reach = Math.max(FENCE * (upper - lower), 3);
  const low = Math.min(lower, 0) - reach;
  const high = Math.max(upper, 0) + reach;
  const unit = Math.max(1, (upper - lower) / SHARPEST);
  return errors.map((error) => {
    if (error > high) return (high + reach * log(1 + log(1 + (error - high) / reach))) / unit;
    if (error < low) return (low - reach * log(1 + log(1 + (low - error) / reach))) / unit;
    return error / unit;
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
  const offset = Math.max(sd, 5 * sd - target.value);
  const observed = target.value + offset;
  return values.map((value) => ((log(value + offset) - log(observed)) * observed) / sd);
}
