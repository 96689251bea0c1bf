// The language does not fix the last bit of Math.exp, Math.log or Math.pow, and engines differ. These versions use
// only the four operations, which IEEE 754 does fix, so results are the same on every Node version and processor.

// ln 2 in two parts. The first has trailing zero bits, so its product with an exponent is exact (Cody and Waite).
const LN2_HIGH = 6.9314718036912381649e-1;
const LN2_LOW = 1.90821492927058770002e-10;
const SMALLEST_NORMAL = 2.2250738585072014e-308;
const TWO_TO_54 = 18_014_398_509_481_984;

const bits = new DataView(new ArrayBuffer(8));

function powerOfTwo(exponent: number): number {
  bits.setInt32(0, (exponent + 1023) << 20);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

/** The natural logarithm, by the series of 2·atanh((m − 1)/(m + 1)) on the mantissa m. Good to about 2 ulp. */
export function log(x: number): number {
  if (!(x >= SMALLEST_NORMAL && x < Infinity)) return logOfExtreme(x);
  bits.setFloat64(0, x);
  const high = bits.getInt32(0);
  // Centres the mantissa on 1, between √½ and √2.
  const exponent = (high - 0x3fe6a09e) >> 20;
  bits.setInt32(0, high - (exponent << 20));
  const mantissa = bits.getFloat64(0);
  const s = (mantissa - 1) / (mantissa + 1);
  const z = s * s;
  const w = z * z;
  const odd = 2 / 3 + w * (2 / 7 + w * (2 / 11 + w * (2 / 15 + w * (2 / 19))));
  const even = 2 / 5 + w * (2 / 9 + w * (2 / 13 + w * (2 / 17 + w * (2 / 21))));
  return exponent * LN2_HIGH + (2 * s + (s * (z * odd + w * even) + exponent * LN2_LOW));
}

function logOfExtreme(x: number): number {
  if (x === 0) return -Infinity;
  if (x === Infinity) return x;
  return x > 0 ? log(x * TWO_TO_54) - 54 * Math.LN2 : NaN;
}

/** e to the power x, by a Taylor series after taking out whole powers of two. Good to about 1 ulp. */
export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const twos = Math.floor(x * Math.LOG2E + 0.5);
  const r = x - twos * LN2_HIGH - twos * LN2_LOW;
  const w = r * r;
  const even = 1 / 2 + w * (1 / 24 + w * (1 / 720 + w * (1 / 40_320 + w * (1 / 3_628_800 + w / 479_001_600))));
  const odd = 1 / 6 + w * (1 / 120 + w * (1 / 5040 + w * (1 / 362_880 + w * (1 / 39_916_800 + w / 6_227_020_800))));
  const half = twos >> 1;
  return (1 + (r + w * (even + r * odd))) * powerOfTwo(half) * powerOfTwo(twos - half);
}
