import { describe, expect, it } from "vitest";
import { sobol } from "../../lib/random/sobol.js";
import { Stream } from "../../lib/random/stream.js";
import { paired, unpaired } from "../../lib/stats/comparison.js";
import { quantileRanks } from "../../lib/stats/quantile-interval.js";
import { sobolIndices } from "../../lib/stats/sobol-indices.js";
import { pointCount, type Sweep, valuesAt } from "../../lib/study/basics/sweep.js";

describe("Sobol", () => {
  it("gives SciPy's point 1,000 in all 40 dimensions", () => {
    expect(Array.from({ length: 40 }, (_, dimension) => 1024 * sobol(1000, dimension))).toEqual([
      225, 99, 531, 693, 287, 929, 47, 921, 513, 71, 87, 261, 165, 393, 147, 379, 737, 353, 1015, 743, 535, 563, 973,
      553, 597, 929, 41, 1003, 61, 349, 151, 149, 303, 607, 821, 789, 869, 851, 315, 491,
    ]);
  });

  it("finds the analytic indices of the Ishigami function", () => {
    const axes = ["x", "y", "z"].map((path) => ({
      path,
      scales: false,
      at: {},
      isWhole: false,
      low: -Math.PI,
      high: Math.PI,
    }));
    const sweep: Sweep = { kind: "sobolIndices", axes, samples: 4096, seed: 12345 };
    const outcomes = Array.from({ length: pointCount(sweep) }, (_, point) => {
      const [x, y, z] = valuesAt(sweep, point) as number[];
      return Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
    });
    const [ofX, ofY, ofXZ] = [(1 + (0.1 * Math.PI ** 4) / 5) ** 2 / 2, 49 / 8, (0.01 * Math.PI ** 8 * 8) / 225];
    const exact = [
      [ofX, ofX + ofXZ],
      [ofY, ofY],
      [0, ofXZ],
    ];
    sobolIndices(outcomes, 3, Stream.fromSeed(1))!.forEach(({ first, total }, input) =>
      [first, total].forEach(({ estimate, low, high }, kind) => {
        const share = exact[input][kind] / (ofX + ofY + ofXZ);
        expect(Math.abs(estimate - share)).toBeLessThan(0.02);
        expect([low < share, share < high, high - low < 0.12]).toEqual([true, true, true]);
      }),
    );
  });
});

describe("intervals", () => {
  it("bound a quantile by the ranks of the binomial tables, where there are enough trials", () => {
    expect(quantileRanks(100, 0.5)).toEqual([39, 60]);
    expect(quantileRanks(100, 0.95)).toEqual([89, 99]);
    expect(quantileRanks(20, 0.95)).toEqual([16, undefined]);
    expect(quantileRanks(1_000_000, 0.5)).toEqual([499_019, 500_980]);
  });

  // The sleep data of Student (1908), whose paired and Welch intervals are in every textbook.
  const first = Float64Array.of(0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2);
  const second = Float64Array.of(1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4);

  it("of a difference are those of the t tests", () => {
    expect(paired(first, second)).toMatchObject({
      difference: { low: expect.closeTo(0.7001142, 6), high: expect.closeTo(2.4598858, 6) },
      chanceHigher: 0.9,
      chanceLower: 0,
    });
    expect(unpaired(first, second)).toMatchObject({
      difference: { low: expect.closeTo(-0.2054832, 6), high: expect.closeTo(3.3654832, 6) },
      chanceHigher: 0.73,
      chanceLower: 0.24,
    });
  });
});
