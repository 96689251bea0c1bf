import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Stream } from "../../lib/random/stream.js";
import { orderStatistics } from "../../lib/stats/order-statistics.js";
import { quantiles, statisticsOf } from "../../lib/stats/statistics.js";

const SEEDED = { seed: 7, numRuns: 400 };

/** Each turns a uniform draw into a value. */
const SHAPES: Record<string, (uniform: number, index: number) => number> = {
  even: (uniform) => uniform - 0.5,
  skewed: (uniform) => uniform ** -8,
  tied: (uniform) => Math.floor(4 * uniform),
  mostlyZero: (uniform) => (uniform < 0.94 ? 0 : uniform),
  oneOutlier: (uniform, index) => (index === 3 ? 1e150 : uniform),
  lastBitsOnly: (uniform) => 1 + Math.floor(9 * uniform) * Number.EPSILON,
  subnormal: (uniform) => Math.floor(50 * uniform) * Number.MIN_VALUE,
  ascending: (_, index) => index,
  descending: (_, index) => 1 - index,
  constant: () => 0.1,
};

function aSample(shape: string, length: number, seed = 0) {
  const stream = Stream.fromSeed(seed);
  return Float64Array.from({ length }, (_, index) => SHAPES[shape](stream.uniform(index, 0), index));
}

const samples = fc
  .tuple(
    fc.constantFrom(...Object.keys(SHAPES)),
    fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 12_000 })),
    fc.nat(),
  )
  .map((choice) => aSample(...choice));

function quantilesBySorting(values: Float64Array, probabilities: number[], repeats = 1) {
  const sorted = Float64Array.from(
    { length: values.length * repeats },
    (_, index) => values[index % values.length],
  ).toSorted();
  return probabilities.map((probability) => {
    const position = (sorted.length - 1) * probability;
    const below = sorted[Math.floor(position)];
    return below + (position % 1) * (sorted[Math.ceil(position)] - below);
  });
}

describe("quantiles", () => {
  it("are R's for the weights in its mtcars", () => {
    const weights = Float64Array.of(
      2.62,
      2.875,
      2.32,
      3.215,
      3.44,
      3.46,
      3.57,
      3.19,
      3.15,
      3.44,
      3.44,
      4.07,
      3.73,
      3.78,
      5.25,
      5.424,
      5.345,
      2.2,
      1.615,
      1.835,
      2.465,
      3.52,
      3.435,
      3.84,
      3.845,
      1.935,
      2.14,
      1.513,
      3.17,
      2.77,
      3.57,
      2.78,
    );
    const inR = [1.513, 2.58125, 3.325, 3.61, 5.424];
    expect(quantiles(weights, [0, 0.25, 0.5, 0.75, 1])).toEqual(inR.map((value) => expect.closeTo(value, 12)));
  });

  it("are R's for a few scattered values", () => {
    const values = Float64Array.of(10, 55, 25, -56, 30, 99, 102, 67.34);
    const inR = [21.25, 42.5, 75.255, 101.79];
    expect(quantiles(values, [0.25, 0.5, 0.75, 0.99])).toEqual(inR.map((value) => expect.closeTo(value, 12)));
  });

  it("equal those found by sorting, with ties, skew and repeats", () => {
    const probabilities = fc.array(
      fc.nat(1000).map((thousandths) => thousandths / 1000),
      { maxLength: 8 },
    );
    fc.assert(
      fc.property(samples, probabilities, fc.constantFrom(1, 2, 12), (values, wanted, repeats) => {
        expect(quantiles(values, wanted, repeats)).toEqual(quantilesBySorting(values, wanted, repeats));
      }),
      SEEDED,
    );
  });

  it.each(Object.keys(SHAPES))("equal them for 300,001 values that are %s", (shape) => {
    const values = aSample(shape, 300_001);
    const { p05, p25, p50, p75, p95 } = statisticsOf(values);
    expect([p05, p25, p50, p75, p95]).toEqual(quantilesBySorting(values, [0.05, 0.25, 0.5, 0.75, 0.95]));
  });
});

describe("orderStatistics", () => {
  it("finds every rank among any finite doubles, and leaves them as they were", () => {
    // Adding 0 turns −0, which only sorting tells from 0, into 0.
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    fc.assert(
      fc.property(fc.array(doubles, { minLength: 1, maxLength: 200, size: "max" }), (list) => {
        const values = Float64Array.from(list);
        const ranks = list.map((_, index) => list.length - 1 - index);
        expect(orderStatistics(values, ranks)).toEqual(list.toSorted((a, b) => b - a));
        expect([...values]).toEqual(list);
      }),
      SEEDED,
    );
  });

  it("refuses a rank that does not exist", () => {
    expect(() => orderStatistics(Float64Array.of(1, 2), [2])).toThrow(RangeError);
  });
});

describe("statisticsOf", () => {
  it("gives the mean and the sample standard deviation, however far the values are from 0", () => {
    const values = Float64Array.of(2, 4, 4, 4, 5, 5, 7, 9, 5).map((value) => value + 1e12);
    expect(statisticsOf(values)).toMatchObject({ n: 9, mean: 1e12 + 5, sd: 2 });
  });

  it("treats repeats as that many copies", () => {
    const copies = statisticsOf(Float64Array.of(1, 1, 1, 4, 4, 4, 10, 10, 10));
    expect(statisticsOf(Float64Array.of(1, 4, 10), 3)).toEqual(copies);
  });

  it.each([0, -0, -2.5, 1e308, 5e-324])("describes %d, repeated, as it does two of it", (value) => {
    expect(statisticsOf(Float64Array.of(value), 2)).toEqual(statisticsOf(Float64Array.of(value, value)));
  });

  it.each([1, 1001])("gives a constant back exactly, from %d of it", (length) => {
    expect(statisticsOf(aSample("constant", length))).toMatchObject({ mean: 0.1, sd: 0, p05: 0.1, p95: 0.1 });
  });

  it.each([NaN, Infinity])("shows a value of %d in the mean, where the runner looks for it", (bad) => {
    for (const place of [0, 1, 500, 1000]) {
      expect(Number.isFinite(statisticsOf(aSample("even", 1001).with(place, bad)).mean)).toBe(false);
    }
  });
});
