import { exp, log } from "./portable-math.js";

/** The standard normal quantile for 0 < p < 1, by Wichura's algorithm AS 241 (1988), as in R's `qnorm`. */
export function normalQuantile(p: number): number {
  const q = p - 0.5;
  if (q > 0.425) return upperTailQuantile(1 - p);
  if (q < -0.425) return -upperTailQuantile(p);
  const r = 0.180625 - q * q;
  const above = ((r * 2509.0809287301227 + 33430.57558358813) * r + 67265.7709270087) * r + 45921.95393154987;
  const below = ((r * 5226.495278852854 + 28729.085735721943) * r + 39307.89580009271) * r + 21213.794301586597;
  return (
    (q *
      ((((above * r + 13731.69376550946) * r + 1971.5909503065513) * r + 133.14166789178438) * r +
        3.3871328727963665)) /
    ((((below * r + 5394.196021424751) * r + 687.1870074920579) * r + 42.31333070160091) * r + 1)
  );
}

// Coefficients, highest power first.
const NEAR_TAIL_ABOVE = Float64Array.of(
  7.745450142783414e-4,
  0.022723844989269184,
  0.2417807251774506,
  1.2704582524523684,
  3.6478483247632045,
  5.769497221460691,
  4.630337846156546,
  1.4234371107496835,
);
const NEAR_TAIL_BELOW = Float64Array.of(
  1.0507500716444169e-9,
  5.475938084995345e-4,
  0.015198666563616457,
  0.14810397642748008,
  0.6897673349851,
  1.6763848301838038,
  2.053191626637759,
  1,
);
const FAR_TAIL_ABOVE = Float64Array.of(
  2.0103343992922881e-7,
  2.7115555687434876e-5,
  0.0012426609473880784,
  0.026532189526576124,
  0.29656057182850487,
  1.7848265399172913,
  5.463784911164114,
  6.657904643501103,
);
const FAR_TAIL_BELOW = Float64Array.of(
  2.0442631033899397e-15,
  1.421511758316446e-7,
  1.8463183175100548e-5,
  7.868691311456133e-4,
  0.014875361290850615,
  0.1369298809227358,
  0.599832206555888,
  1,
);

function upperTailQuantile(tail: number): number {
  const r = Math.sqrt(-log(tail));
  return r <= 5
    ? ratioOfPolynomials(NEAR_TAIL_ABOVE, NEAR_TAIL_BELOW, r - 1.6)
    : ratioOfPolynomials(FAR_TAIL_ABOVE, FAR_TAIL_BELOW, r - 5);
}

function ratioOfPolynomials(above: Float64Array, below: Float64Array, x: number): number {
  let numerator = 0;
  let denominator = 0;
  for (let power = 0; power < above.length; power++) {
    numerator = numerator * x + above[power];
    denominator = denominator * x + below[power];
  }
  return numerator / denominator;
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

/** Turns a uniform draw into a standard normal one truncated to the central `mass` of the distribution. */
export function truncatedNormal(uniform: number, mass: number): number {
  return normalQuantile(0.5 + (uniform - 0.5) * mass);
}
