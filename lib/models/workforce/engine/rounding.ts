// From 2⁵² upward doubles are whole numbers, so adding this and taking it away rounds halves to even, as R does.
export const TO_WHOLE = 6_755_399_441_055_744;
export const UNROUNDED = 0;

/** `shift` is `TO_WHOLE` or `UNROUNDED`, which keeps the choice out of hot loops. */
export function round(value: number, shift: number): number {
  return value + shift - shift;
}

/** A sum without accumulated error (Neumaier). R sums in extended precision, which can decide a tie in rounding. */
export function exactSum(values: ArrayLike<number>, from = 0, to: number = values.length): number {
  let sum = 0;
  let lost = 0;
  for (let index = from; index < to; index++) {
    const value = values[index];
    const next = sum + value;
    lost += sum >= value ? sum - next + value : value - next + sum;
    sum = next;
  }
  return sum + lost;
}
