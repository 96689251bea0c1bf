import { add, both, DOUBLE, mul, PAIR, read, round, sub, write } from "./pair";

export function fill(to: usize, value: f64, length: usize): void {
  const values = both(value);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) write(to + at, values);
}

export function scale(to: usize, from: usize, factor: f64, shift: f64, length: usize): void {
  const factors = both(factor);
  const shifts = both(shift);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR)
    write(to + at, round(mul(read(from + at), factors), shifts));
}

export function multiply(to: usize, from: usize, factors: usize, shift: f64, length: usize): void {
  const shifts = both(shift);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    write(to + at, round(mul(read(from + at), read(factors + at)), shifts));
  }
}

export function addScaled(to: usize, from: usize, factor: f64, length: usize): void {
  const factors = both(factor);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    write(to + at, add(read(to + at), mul(read(from + at), factors)));
  }
}

export function addColumns(to: usize, from: usize, columns: usize, length: usize): void {
  const step = length * DOUBLE;
  for (let at: usize = 0; at < step; at += 2 * PAIR) {
    let left = read(to + at);
    let right = read(to + at + PAIR);
    for (let term = from + at, end = term + columns * step; term < end; term += step) {
      left = add(left, read(term));
      right = add(right, read(term + PAIR));
    }
    write(to + at, left);
    write(to + at + PAIR, right);
  }
}

/** Knuth's two-sum finds what each addition loses. */
export function sumExactly(to: usize, from: usize, columns: usize, shift: f64, length: usize): void {
  const step = length * DOUBLE;
  for (let at: usize = 0; at < step; at += PAIR) {
    let sum = both(0);
    let lost = both(0);
    for (let term = from + at, end = term + columns * step; term < end; term += step) {
      const value = read(term);
      const next = add(sum, value);
      const taken = sub(next, sum);
      lost = add(lost, add(sub(sum, sub(next, taken)), sub(value, taken)));
      sum = next;
    }
    write(to + at, round(add(sum, lost), both(shift)));
  }
}
