import { add, atLeast, atMost, both, DOUBLE, first, mul, PAIR, read, second, sub } from "./pair";

export function measure(to: usize, values: usize, length: usize): void {
  const origin = both(load<f64>(values));
  let low = origin;
  let high = origin;
  let sum = both(0);
  let squares = both(0);
  for (let at = values, end = values + length * DOUBLE; at < end; at += 2 * PAIR) {
    const left = read(at);
    const right = read(at + PAIR);
    low = atMost(low, atMost(left, right));
    high = atLeast(high, atLeast(left, right));
    const leftGap = sub(left, origin);
    const rightGap = sub(right, origin);
    sum = add(sum, add(leftGap, rightGap));
    squares = add(squares, add(mul(leftGap, leftGap), mul(rightGap, rightGap)));
  }
  store<f64>(to, min(first(low), second(low)));
  store<f64>(to + DOUBLE, max(first(high), second(high)));
  store<f64>(to + 2 * DOUBLE, first(sum) + second(sum));
  store<f64>(to + 3 * DOUBLE, first(squares) + second(squares));
}
