// Arithmetic on two doubles at once. IEEE 754 fixes the result of each operation, so all processors agree.

export type Pair = v128;

export const DOUBLE: usize = 8;
export const PAIR: usize = 16;

export function both(value: f64): Pair {
  return f64x2.splat(value);
}

export function first(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function read(address: usize): Pair {
  return v128.load(address);
}

export function write(address: usize, pair: Pair): void {
  v128.store(address, pair);
}

export function add(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}

export function sub(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}

export function mul(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}

export function div(a: Pair, b: Pair): Pair {
  return f64x2.div(a, b);
}

export function atMost(value: Pair, limit: Pair): Pair {
  return f64x2.pmin(value, limit);
}

export function atLeast(value: Pair, limit: Pair): Pair {
  return f64x2.pmax(value, limit);
}

/** A shift of 1.5 × 2⁵² leaves no room for a fraction, so halves go to even. A shift of 0 changes nothing. */
export function round(value: Pair, shift: Pair): Pair {
  return sub(add(value, shift), shift);
}
