import { add, atMost, both, div, DOUBLE, mul, Pair, PAIR, read, round, sub, write } from "./pair";

/** A walk without limits can pass 1, which would leave fewer than nobody. */
function dying(people: Pair, mortality: Pair): Pair {
  return mul(people, atMost(mortality, both(1)));
}

export function survive(to: usize, aged: usize, mortality: usize, shift: f64, length: usize): void {
  const shifts = both(shift);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    const people = read(aged + at);
    write(to + at, sub(people, round(dying(people, read(mortality + at)), shifts)));
  }
}

export function bear(to: usize, aged: usize, survivors: usize, fertility: usize, shift: f64, length: usize): void {
  const shifts = both(shift);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    const mothers = mul(add(read(aged + at), read(survivors + at)), both(0.5));
    write(to + at, round(mul(mothers, read(fertility + at)), shifts));
  }
}

export function surviveBirth(to: usize, births: usize, mortality: usize, shift: f64, length: usize): void {
  const shifts = both(shift);
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    const born = mul(read(births + at), both(0.5));
    write(to + at, round(sub(born, dying(born, read(mortality + at))), shifts));
  }
}

export function toRescalingFactors(totals: usize, wanted: usize, length: usize): void {
  for (let at: usize = 0; at < length * DOUBLE; at += PAIR) {
    const total = read(totals + at);
    write(totals + at, v128.and(div(read(wanted + at), total), f64x2.gt(total, both(0))));
  }
}
