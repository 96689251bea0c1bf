import { kernels } from "../kernels/kernels.js";
import { exp } from "./portable-math.js";

/** The standard normal quantile for 0 < p < 1, by Wichura's algorithm AS 241 (1988), as in R's `qnorm`. */
export function normalQuantile(p: number): number {
  return kernels.normalQuantile(p);
}

/** The chance that a standard normal lies within ±limit, by the series in Marsaglia (2004). */
export function normalMassWithin(limit: number): number {
  if (limit >= 8.5) return 1;
  let sum = 0;
  for (let term = limit, divisor = 3; sum + term !== sum; divisor += 2) {
    sum += term;
    term *= (limit * limit) / divisor;
  }
  return Math.min(1, sum * exp((-limit * limit) / 2) * Math.sqrt(2 / Math.PI));
}
