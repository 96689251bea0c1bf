import { describe, expect, it } from "vitest";
import { summaryOf } from "../../lib/fit/diagnosis.js";
import { columnOf, meanOf, medianOf, quantilesOf, sumOf, varianceOf } from "../../lib/fit/numbers.js";
import { inflationsFor, resampled } from "../../lib/fit/smoother.js";
import type { Wave } from "../../lib/fit/terms.js";
import { Stream } from "../../lib/random/stream.js";
import { aLinearTwin, aQuestion, fitted, listOf, type Model, normalsFrom } from "./twins.js";

const finalOf = (waves: Wave[]) => waves[waves.length - 1].positions;
const sdOf = (values: number[]) => Math.sqrt(varianceOf(values));

describe("the posterior", () => {
  // With 2,000 members, chance is about 2 % of an sd. These catch 0.1 sd in a mean and 7 % in an sd.
  const expectNormal = (values: number[], mean: number, variance: number) => {
    expect(Math.abs(meanOf(values) - mean) / Math.sqrt(variance)).toBeLessThan(0.1);
    expect(Math.abs(sdOf(values) / Math.sqrt(variance) - 1)).toBeLessThan(0.07);
  };

  it.each([1, 4, 20])("of a linear model is the exact one after %i waves", (waves) => {
    // The precision is I + [[4, 4], [4, 4]] + [[1, 0], [0, 0]], whose inverse is [[5, −4], [−4, 6]] ÷ 14.
    const question = aQuestion(3, [{ value: 1, sd: 0.5 }, { value: 2 }], waves);
    const final = finalOf(fitted(question, ([a, b]) => [a + b, a], 2000));
    expectNormal(columnOf(final, 0), 1, 5 / 14);
    expectNormal(columnOf(final, 1), 0, 6 / 14);
    expectNormal(
      final.map(([a, b]) => a + b),
      1,
      3 / 14,
    );
    expectNormal(columnOf(final, 2), 0, 1);
  });

  it("has widen² · sd² ÷ weight as a target's variance, and leaves out targets that do not count", () => {
    const ignored = [{ weight: 0 }, { use: "held out" }, { use: "earlier" }] as const;
    const targets = [{ value: 1, sd: 1.5, weight: 9 }, ...ignored.map((how) => ({ value: -3, ...how }))];
    const waves = fitted({ ...aQuestion(2, targets), widen: 2 }, ([a]) => [a, a, a, a], 2000);
    expectNormal(columnOf(finalOf(waves), 0), 0.5, 0.5);
  });

  it("counts a run's chance once in all waves, where the observations hold it too", () => {
    // The error's variance is 1 + 8, so the precision is 1 + 36 ÷ 9. Left uninflated, chance gives an sd 27 % lower.
    // With 1,000 members and 20 repeats, this catches 15 %.
    const question = {
      ...aQuestion(
        2,
        listOf(4, () => ({ value: 0 })),
      ),
      holdsChance: true,
    };
    const waves = fitted(question, ([a], normal) => listOf(4, () => 3 * a + Math.sqrt(8) * normal()), 1000);
    expect(Math.abs(sdOf(columnOf(finalOf(waves), 0)) * Math.sqrt(5) - 1)).toBeLessThan(0.15);
    expect(new Set(finalOf(waves).map(String)).size).toBe(1000);
  });

  it("is hardly moved by a few targets that the model cannot reach", () => {
    // By least squares, the two strays would move the mean by 90 sd. This catches 0.5.
    const targets = [...listOf(10, () => ({ value: 0 })), { value: 1500 }, { value: 1600 }];
    const waves = fitted(aQuestion(2, targets), ([a]) => [...listOf(10, () => a), a / 10, a / 10], 200);
    expect(Math.abs(meanOf(columnOf(finalOf(waves), 0))) * Math.sqrt(11)).toBeLessThan(0.5);
  });

  it("takes a survey's share on the arcsine scale, with variance 1 ÷ 4n", () => {
    const share = (z: number) => Math.sin(0.6 + 0.1 * z) ** 2;
    const waves = fitted(aQuestion(2, [{ value: share(1), sample: 100 }]), ([a]) => [share(a)], 2000);
    expectNormal(columnOf(finalOf(waves), 0), 0.8, 0.2);
  });

  it("holds the truth about 90 % of the time with five times as many noisy targets as members", () => {
    // Of 240 intervals, the share has an sd of about 2.5 points, so this catches a cover below 80 % or above 97 %.
    const intervals = listOf(12, (seed) => {
      const { truth, model, normal } = aLinearTwin(seed, 20, 300, 1.5);
      const targets = model(truth, normal).map((value) => ({ value: value + normal() }));
      const final = finalOf(fitted(aQuestion(20, targets), model, 60, seed));
      return truth.map((z, index) => {
        const [low, high] = quantilesOf(columnOf(final, index), [0.05, 0.95]);
        return { holds: Number(low <= z && z <= high), width: high - low };
      });
    });
    const cover = meanOf(intervals.flat().map(({ holds }) => holds));
    expect(cover).toBeGreaterThan(0.8);
    expect(cover).toBeLessThan(0.97);
    // The prior's is 3.3.
    expect(meanOf(intervals.map(([best]) => best.width))).toBeLessThan(1);
  });

  it("counts the data once, however many waves there are", () => {
    for (let waves = 1; waves <= 20; waves++) {
      expect(sumOf(inflationsFor(waves).map((inflation) => 1 / inflation))).toBeCloseTo(1, 12);
    }
  });
});

describe("hard cases", () => {
  it("learns from targets of any magnitude and exactness, beside a constant one", () => {
    const targets = [{ value: 1e9, sd: 1e-3 }, { value: -1e-6, sd: 1e-7 }, { value: 5 }];
    const final = finalOf(fitted(aQuestion(3, targets), ([a, b]) => [1e9 * a, 1e-6 * b, 7], 200));
    expect(meanOf(columnOf(final, 0))).toBeCloseTo(1, 6);
    expect(meanOf(columnOf(final, 1))).toBeCloseTo(-1, 1);
    expect(sdOf(columnOf(final, 1))).toBeCloseTo(0.1, 1);
    expect(sdOf(columnOf(final, 2))).toBeGreaterThan(0.85);
  });

  it("leaves members where they are if no output varies", () => {
    const waves = fitted(aQuestion(2, [{ value: 5 }]), () => [7], 20);
    finalOf(waves).forEach(([a], member) => expect(a).toBeCloseTo(waves[0].positions[member][0], 12));
  });

  it.each([-1.5, 0, 1.5])("fits an output that spans ten orders of magnitude, with the truth at %d", (truth) => {
    const value = Math.exp(4 * truth);
    const question = aQuestion(2, [{ value, sd: value / 10 }]);
    const waves = fitted(question, ([a]) => [Math.exp(4 * a)], 100);
    expect(medianOf(columnOf(finalOf(waves), 0))).toBeCloseTo(truth, 1);
    expect(summaryOf(question, waves[4], 5).misfit).toBeLessThan(2);
  });

  it("is not thrown by a few wild runs", () => {
    const model: Model = ([a], normal) => [normal() > 2 ? -1e200 : a];
    const final = finalOf(fitted(aQuestion(2, [{ value: 1, sd: 0.1 }]), model, 200));
    expect(Math.abs(medianOf(columnOf(final, 0)) - 1)).toBeLessThan(0.15);
  });

  it("neither collapses nor scatters with 20 members for 100 parameters", () => {
    const { truth, model, normal } = aLinearTwin(1, 100, 50, 0);
    const targets = model(truth, normal).map((value) => ({ value }));
    const final = finalOf(fitted(aQuestion(100, targets), model, 20));
    const spread = meanOf(listOf(100, (index) => sdOf(columnOf(final, index))));
    expect(spread).toBeGreaterThan(0.7);
    expect(spread).toBeLessThan(1.1);
  });

  it("comes within a tenth of the least misfit when the model cannot reach the data", () => {
    const { truth, expected, model, normal } = aLinearTwin(2, 10, 200, 0.5);
    const flaws = listOf(200, () => 4 * normal());
    const question = aQuestion(
      10,
      expected(truth).map((value, index) => ({ value: value + flaws[index] })),
    );
    expect(summaryOf(question, fitted(question, model, 100)[4], 5).misfit).toBeLessThan(1.1 * varianceOf(flaws));
  });

  it("gives the same bits again", () => {
    const again = () => fitted(aQuestion(2, [{ value: 1 }]), ([a, b], normal) => [a * b + a + normal()], 30);
    expect(again()).toEqual(again());
  });
});

describe("lost members", () => {
  const question = aQuestion(2, [{ value: 11, sd: 0.2 }]);

  it("are drawn again among the survivors", () => {
    const waves = fitted(question, ([a, b]) => (b > 1 ? "Too many" : [a < -0.5 ? 0 : 10 + a]), 300);
    expect(finalOf(waves)).toHaveLength(300);
    expect(meanOf(columnOf(finalOf(waves), 0))).toBeCloseTo(1, 1);
    expect(summaryOf(question, waves[4], 5).diedOut).toBe(0);
  });

  it("are data if they died out and too few did not", () => {
    const waves = fitted(question, ([a]) => [a < 1 ? 0 : 10 + a], 30);
    expect(summaryOf(question, waves[0], 1).diedOut).toBeGreaterThan(22);
    expect(meanOf(columnOf(waves[1].positions, 0))).toBeGreaterThan(0.5);
  });

  it("stop the fit if too few ran", () => {
    expect(() => fitted(question, () => "No such file", 20)).toThrow(
      /wave 1.*Of 20 members, 20 failed\. The commonest failure \(20 of them\) was: No such file\. Mend/,
    );
  });
});

describe("resampled", () => {
  const normal = normalsFrom(1);
  const given = listOf(50, () => 1 + normal() / 2).map((z) => [z, -z]);

  it("keeps those given, and draws more with their mean, spread and correlation, to within 7 %", () => {
    const all = resampled(given, 2050, Stream.fromSeed(1));
    expect(all.slice(0, 50)).toEqual(given);
    const more = all.slice(50);
    expect(meanOf(columnOf(more, 0))).toBeCloseTo(meanOf(columnOf(given, 0)), 1);
    expect(Math.abs(sdOf(columnOf(more, 0)) / sdOf(columnOf(given, 0)) - 1)).toBeLessThan(0.07);
    expect(sdOf(more.map(([a, b]) => a + b))).toBeLessThan(1e-9);
  });

  it("takes fewer, and refuses to spread out a single member", () => {
    expect(resampled(given, 20, Stream.fromSeed(1))).toEqual(given.slice(0, 20));
    expect(() => resampled([[0, 0]], 20, Stream.fromSeed(1))).toThrow(/no spread/);
  });
});
