import { describe, expect, it } from "vitest";
import { Columns, withColumns } from "../../lib/kernels/columns.js";
import { kernels } from "../../lib/kernels/kernels.js";
import { normalMassWithin, normalQuantile } from "../../lib/random/normal.js";
import { Stream } from "../../lib/random/stream.js";

describe("normalQuantile", () => {
  // From Python's statistics.NormalDist().inv_cdf, on both sides of each change of formula.
  it.each([
    [1e-300, -37.0470962993612],
    [1e-20, -9.262340089798405],
    [1e-10, -6.361340902404056],
    [0.001, -3.090232306167813],
    [0.074, -1.4466320671589785],
    [0.076, -1.4325027208258114],
    [0.3, -0.5244005127080407],
    [0.75, 0.6744897501960817],
    [0.9, 1.2815515655446008],
    [0.975, 1.9599639845400536],
    [0.999999, 4.753424308817089],
  ])("of %d is %d", (p, expected) => {
    expect(normalQuantile(p) / expected).toBeCloseTo(1, 14);
  });

  it("is 0 at one half", () => {
    expect(normalQuantile(0.5)).toBe(0);
  });

  it("is undone by the distribution function, which is worked out another way", () => {
    for (let thousandths = 501; thousandths < 1000; thousandths++) {
      const p = thousandths / 1000;
      expect(normalMassWithin(normalQuantile(p))).toBeCloseTo(2 * p - 1, 14);
    }
  });
});

it.each([
  [0, 0],
  [1, 0.682689492137],
  [2, 0.954499736104],
  [3, 0.997300203937],
  [9, 1],
])("the mass within %d standard deviations is %d", (limit, mass) => {
  expect(normalMassWithin(limit)).toBeCloseTo(mass, 11);
});

describe("a column of truncated normals", () => {
  const stream = Stream.fromSeed(1);
  const convert = (uniforms: number[], mass: number) =>
    withColumns(() => {
      const column = new Columns(1, uniforms.length).fill(0.5);
      column.view(0).set(uniforms);
      kernels.toTruncatedNormals(column.at(0), mass, column.length);
      return [...column.view(0)];
    });

  it.each([1, 0.95, 0.5])("has the very numbers of single quantiles, with a mass of %d", (mass) => {
    const uniforms = Array.from({ length: 2001 }, (_, who) => stream.uniform(who, 0));
    expect(convert(uniforms, mass)).toEqual(uniforms.map((uniform) => normalQuantile(0.5 + (uniform - 0.5) * mass)));
  });

  it("has them too when every draw is in a tail, near or far", () => {
    const uniforms = Array.from({ length: 1500 }, (_, index) => [2 ** -50, 2 ** -5, 1 - 2 ** -45][index % 3]);
    expect(convert(uniforms, 1)).toEqual(uniforms.map(normalQuantile));
  });
});
