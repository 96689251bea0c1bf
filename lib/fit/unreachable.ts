// Real data hold targets that the model cannot come near. By least squares, a few of them would decide the whole fit.
import { meanOf, meanSquareOf, medianOf } from "./numbers.js";

/** A miss counts in full up to this many standard deviations. */
const REACH = 3;
/** With fewer targets than this, nothing tells a stray one from the rest. */
const FEWEST_TARGETS = 8;

/**
 * By target, the variance to add to its observation's, which is 1. `errors` is by target and member. A miss is set
 * against the observation's error and the members' spread together, and against how far the usual target is missed,
 * so an ensemble that is still far from everything is not held back.
 */
export function excessVariances(errors: readonly (readonly number[])[]): number[] {
  if (errors.length < FEWEST_TARGETS) return errors.map(() => 0);
  const moments = errors.map((all) => {
    const mean = meanOf(all);
    return { square: mean * mean, spread: 1 + meanSquareOf(all.map((one) => one - mean)) };
  });
  const usual = Math.max(1, medianOf(moments.map(({ square, spread }) => square / spread)));
  return moments.map(({ square, spread }) => Math.max(0, square - REACH * REACH * usual * spread));
}
