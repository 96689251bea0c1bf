// The language does not fix the last bit of Math.exp, Math.log or Math.pow, and engines differ. These versions use
// only the four operations, which IEEE 754 does fix, so results are the same on every Node version and processor.
import { kernels } from "../kernels/kernels.js";

const SMALLEST_NORMAL = 2.2250738585072014e-308;
const TWO_TO_54 = 18_014_398_509_481_984;

/** The natural logarithm. Good to about 2 ulp. */
export function log(x: number): number {
  if (x >= SMALLEST_NORMAL && x < Infinity) return kernels.logOfNormal(x);
  if (x === 0) return -Infinity;
  if (x === Infinity) return x;
  return x > 0 ? log(x * TWO_TO_54) - 54 * Math.LN2 : NaN;
}

/** e to the power x. Good to about 1 ulp. */
export function exp(x: number): number {
  return kernels.exp(x);
}
