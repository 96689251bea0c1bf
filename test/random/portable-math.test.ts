import { describe, expect, it } from "vitest";
import { exp, log } from "../../lib/random/portable-math.js";

const STEPS = 50_000;

/** How many doubles apart two numbers of the same sign are. */
function ulpsBetween(a: number, b: number) {
  const [first, second] = new BigInt64Array(Float64Array.of(a, b).buffer);
  return Math.abs(Number(first - second));
}

function evenly(from: number, to: number) {
  return Array.from({ length: STEPS }, (_, step) => from + ((to - from) * step) / (STEPS - 1));
}

function worstError(ours: (x: number) => number, theirs: (x: number) => number, inputs: number[]) {
  return inputs.reduce((worst, x) => Math.max(worst, ulpsBetween(ours(x), theirs(x))), 0);
}

describe("exp", () => {
  it.each([
    [-1e-9, 1e-9],
    [-2, 2],
    [-745, 709.7],
  ])("is within 2 ulp of Math.exp from %d to %d", (from, to) => {
    expect(worstError(exp, Math.exp, evenly(from, to))).toBeLessThanOrEqual(2);
  });

  it("agrees with Math.exp at the extremes", () => {
    const extremes = [0, 709.9, 1e300, Infinity, -746, -1e300, -Infinity, NaN];
    expect(extremes.map(exp)).toEqual(extremes.map(Math.exp));
  });
});

describe("log", () => {
  it.each([
    ["next to 1", evenly(1 - 1e-9, 1 + 1e-9)],
    ["from 0.25 to 4", evenly(0.25, 4)],
    ["over all magnitudes, subnormal ones included", evenly(-744, 709).map(Math.exp)],
  ])("is within 3 ulp of Math.log %s", (_, inputs) => {
    expect(worstError(log, Math.log, inputs)).toBeLessThanOrEqual(3);
  });

  it("agrees with Math.log at the extremes", () => {
    const extremes = [1, 0, -0, -1, Infinity, -Infinity, NaN];
    expect(extremes.map(log)).toEqual(extremes.map(Math.log));
  });
});
