import { add, atLeast, atMost, both, div, first, mul, Pair, sub } from "./pair";

// ln 2 in two parts. The first has trailing zero bits, so its product with an exponent is exact (Cody and Waite).
const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;
const TWO_TO_52: f64 = 4_503_599_627_370_496;
const ROOT_HALF_BITS: i64 = 0x3fe6a09e00000000;
const SIGN_AND_EXPONENT_BITS: i64 = 0xfff0000000000000;

/** A polynomial of degree 4, by Horner's rule. */
function quartic(x: Pair, c4: f64, c3: f64, c2: f64, c1: f64, c0: f64): Pair {
  return horner(horner(horner(horner(both(c4), x, c3), x, c2), x, c1), x, c0);
}

/** One more step of Horner's rule. */
function horner(higher: Pair, x: Pair, coefficient: f64): Pair {
  return add(mul(higher, x), both(coefficient));
}

/** For positive normal numbers, by the series of 2·atanh((m − 1)/(m + 1)) on the mantissa m. */
export function logOfPair(x: Pair): Pair {
  // Centres the mantissa on 1, between √½ and √2.
  const exponentBits = v128.and(i64x2.sub(x, i64x2.splat(ROOT_HALF_BITS)), i64x2.splat(SIGN_AND_EXPONENT_BITS));
  const mantissa = i64x2.sub(x, exponentBits);
  const highWords = v128.shuffle<i32>(exponentBits, exponentBits, 1, 3, 1, 3);
  const exponent = f64x2.convert_low_i32x4_s(i32x4.shr_s(highWords, 20));

  const s = div(sub(mantissa, both(1)), add(mantissa, both(1)));
  const z = mul(s, s);
  const w = mul(z, z);
  const odd = quartic(w, 2 / 19, 2 / 15, 2 / 11, 2 / 7, 2 / 3);
  const even = quartic(w, 2 / 21, 2 / 17, 2 / 13, 2 / 9, 2 / 5);
  const rest = add(mul(s, add(mul(z, odd), mul(w, even))), mul(exponent, both(LN2_LOW)));
  return add(mul(exponent, both(LN2_HIGH)), add(add(s, s), rest));
}

function powerOfTwo(exponent: Pair): Pair {
  // The sum holds the biased exponent in its lowest bits.
  return i64x2.shl(add(exponent, both(TWO_TO_52 + 1023)), 52);
}

/** By a Taylor series, after taking out whole powers of two. */
export function expOfPair(power: Pair): Pair {
  // Beyond these limits the result is 0 or infinite anyway.
  const x = atMost(atLeast(power, both(-746)), both(710));
  const twos = f64x2.floor(add(mul(x, both(Math.LOG2E)), both(0.5)));
  const r = sub(sub(x, mul(twos, both(LN2_HIGH))), mul(twos, both(LN2_LOW)));
  const w = mul(r, r);
  const even = horner(quartic(w, 1 / 479_001_600, 1 / 3_628_800, 1 / 40_320, 1 / 720, 1 / 24), w, 1 / 2);
  const odd = horner(quartic(w, 1 / 6_227_020_800, 1 / 39_916_800, 1 / 362_880, 1 / 5040, 1 / 120), w, 1 / 6);
  const series = add(both(1), add(r, mul(w, add(even, mul(r, odd)))));
  // In two steps, since the whole power may not be a normal number.
  const half = f64x2.floor(mul(twos, both(0.5)));
  return mul(mul(series, powerOfTwo(half)), powerOfTwo(sub(twos, half)));
}

export function logOfNormal(x: f64): f64 {
  return first(logOfPair(both(x)));
}

export function exp(x: f64): f64 {
  return first(expOfPair(both(x)));
}
