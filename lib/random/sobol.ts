// From Joe and Kuo, "Constructing Sobol sequences with better two-dimensional projections" (2008). Each entry is a
// primitive polynomial, as bits, and its first direction numbers. The first dimension needs none.
const DIMENSIONS = `3 1,7 1 3,11 1 3 1,13 1 1 1,19 1 1 3 3,25 1 3 5 13,37 1 1 5 5 17,41 1 1 5 5 5,47 1 1 7 11 19,
55 1 1 5 1 1,59 1 1 1 3 11,61 1 3 5 5 31,67 1 3 3 9 7 49,91 1 1 1 15 21 21,97 1 3 1 13 27 49,103 1 1 1 15 7 5,
109 1 3 1 15 13 25,115 1 1 5 5 19 61,131 1 3 7 11 23 15 103,137 1 3 7 13 13 15 69,143 1 1 3 13 7 35 63,
145 1 3 5 9 1 25 53,157 1 3 1 13 9 35 107,167 1 3 1 5 27 61 31,171 1 1 5 11 19 41 61,185 1 3 5 3 3 13 69,
191 1 1 7 13 1 19 1,193 1 3 7 5 13 19 59,203 1 1 3 9 25 29 41,211 1 3 5 13 23 1 55,213 1 3 7 3 13 59 17,
229 1 3 1 3 5 53 69,239 1 1 5 5 23 33 13,241 1 1 7 7 1 61 123,247 1 1 7 9 13 61 49,253 1 3 3 5 3 55 33,
285 1 3 1 15 31 13 49 245,299 1 3 5 15 31 59 63 97,301 1 3 1 11 11 11 77 249`.split(",");

export const MOST_SOBOL_DIMENSIONS = DIMENSIONS.length + 1;
const BITS = 30;
const directions: number[][] = [];

/** One coordinate of a point of the Sobol sequence, in [0, 1). `shift` flips bits, which keeps the points' evenness. */
export function sobol(index: number, dimension: number, shift = 0): number {
  const numbers = (directions[dimension] ??= directionsOf(dimension));
  let bits = shift >>> (32 - BITS);
  for (let gray = index ^ (index >>> 1), bit = 0; gray > 0; gray >>>= 1, bit++) if (gray & 1) bits ^= numbers[bit];
  return bits / (1 << BITS);
}

function directionsOf(dimension: number): number[] {
  if (dimension === 0) return Array.from({ length: BITS }, (_, bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...odd] = DIMENSIONS[dimension - 1].trim().split(" ").map(Number);
  const degree = odd.length;
  for (let bit = degree; bit < BITS; bit++) {
    odd[bit] = odd[bit - degree];
    for (let back = 1; back <= degree; back++)
      if ((polynomial >> (degree - back)) & 1) odd[bit] ^= odd[bit - back] << back;
  }
  return odd.map((number, bit) => number << (BITS - 1 - bit));
}
