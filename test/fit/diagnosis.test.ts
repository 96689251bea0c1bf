import { describe, expect, it } from "vitest";
import { diagnose, summaryOf } from "../../lib/fit/diagnosis.js";
import { statesOf } from "../../lib/fit/members.js";
import { sumOf } from "../../lib/fit/numbers.js";
import { shareAt } from "../../lib/fit/prior.js";
import type { FitQuestion, Target, Wave } from "../../lib/fit/terms.js";
import { aLinearTwin, aQuestion, fitted, listOf, type Model, outcomeOf } from "./twins.js";

const waveOf = (...results: (number[] | string)[]): Wave => ({
  positions: results.map((_, member) => [member / 10]),
  outcomes: results.map(outcomeOf),
});
const findingsFor = (question: FitQuestion, model: Model, seed = 1) =>
  diagnose(question, fitted(question, model, 100, seed)).findings;

describe("members", () => {
  const question = aQuestion(1, [
    { value: 10, year: 2010 },
    { value: 10 },
    { value: 1 },
    { measure: "Rare", value: 1 },
  ]);

  it("have died out when a measure that was plainly there is 0 throughout its last year", () => {
    const wave = waveOf([5, 0, 0, 1], [0, 0, 2, 1], [5, 5, 5, 0], "Broke", [5, NaN, 5, 5]);
    expect(statesOf(question, wave)).toEqual(["died out", "sound", "sound", "failed", "failed"]);
  });

  it("have not, if none gives that measure", () => {
    expect(statesOf(question, waveOf([5, 0, 0, 1], [6, 0, 0, 1]))).toEqual(["sound", "sound"]);
  });
});

it("sums up a wave by its median sound member", () => {
  const question = aQuestion(1, [{ value: 10, sd: 2 }, { value: 10, weight: 4 }, { use: "held out" }]);
  const wave = waveOf([10, 10, 1], [14, 11, 3], [30, 30, 5], [0, 0, 0], "Broke");
  expect(summaryOf(question, wave, 2)).toEqual({
    wave: 2,
    members: 5,
    failed: 1,
    diedOut: 1,
    misfit: 4,
    heldOutMisfit: 9,
  });
  expect(summaryOf(question, waveOf("Broke"), 1)).toEqual({ wave: 1, members: 1, failed: 1, diedOut: 0 });
});

it("describes targets and parameters without the final members that were lost", () => {
  const question = aQuestion(1, [{ value: 0.5, sample: 100 }]);
  const { targets, parameters } = diagnose(question, [waveOf("Broke", "Broke"), waveOf([0.4], [0.6], [0], "Broke")]);
  expect(targets[0].low).toBeCloseTo(0.4038, 4);
  expect(targets[0].before).toBeUndefined();
  expect(targets[0].after.p50).toBeCloseTo(0.5, 12);
  expect(targets[0].isCovered).toBe(true);
  expect(sumOf(parameters[0].countsAfter)).toBe(2);
  expect(() => diagnose(question, [waveOf([0.4]), waveOf("Broke")])).toThrow(/No member.*Broke/);
});

describe("findings", () => {
  /** Of a twin with 50 targets, of which the last 10 are held out. `flaw` is added to each observation. */
  function twinFindings(seed: number, chance: number, flaw: (index: number) => number = () => 0) {
    const { truth, expected, model, normal } = aLinearTwin(seed, 4, 50, chance);
    const targets = expected(truth).map((value, index): Partial<Target> => ({
      value: value + normal() + flaw(index),
      use: index < 40 ? "fitted" : "held out",
    }));
    return findingsFor(aQuestion(4, targets), model, seed).filter(
      ({ kind }) => kind !== "at bound" && kind !== "uninformed",
    );
  }
  const zigzag = (size: number) => (index: number) => (index < 40 ? size * (-1) ** index : 0);

  // Each would usually catch false alarms on one fit in five.
  it.each([0, 3])("are rare for a sound fit whose runs have a chance of %i standard errors", (chance) => {
    expect(listOf(15, (seed) => twinFindings(seed, chance)).flat().length).toBeLessThanOrEqual(1);
  });

  it("say that a fit is poor", () => {
    expect(twinFindings(1, 0, zigzag(2))[0].problem).toMatch(/^The fit is poor\. .* Worst: Cases for g\d+ in 2020/);
  });

  it("name one wild observation among many", () => {
    const [finding] = twinFindings(1, 0, (index) => (index === 7 ? 9 : 0));
    expect([finding.kind, finding.names[0]]).toEqual(["poor fit", "Cases for g7 in 2020"]);
    expect(finding.problem).toContain("too low");
  });

  it("do not let the runs' own chance hide a poor fit", () => {
    expect(twinFindings(1, 5, zigzag(3))).toMatchObject([{ kind: "noisy", level: "warning" }]);
  });

  it("allow only once for chance that all targets share", () => {
    const model: Model = ([a], normal) => {
      const shared = 5 * normal();
      return listOf(40, (index) => shared + (a * index) / 40);
    };
    const kindsFor = (value: (index: number) => number) =>
      findingsFor(
        aQuestion(
          1,
          listOf(40, (index) => ({ value: value(index) })),
        ),
        model,
      ).map(({ kind }) => kind);
    expect(kindsFor(zigzag(3))).toContain("poor fit");
    expect(kindsFor(() => 3)).not.toContain("poor fit");
  });

  it("say that held-out targets are missed", () => {
    expect(twinFindings(1, 0, (index) => (index < 40 ? 0 : 3))).toMatchObject([{ kind: "poor forecast" }]);
  });

  it("say that new data pulled the ensemble off the earlier", () => {
    const question = aQuestion(1, [
      { value: 1, sd: 0.1 },
      { value: 0, sd: 0.1, use: "earlier" },
    ]);
    expect(findingsFor(question, ([a]) => [a, a])[0].problem).toContain("earlier data");
  });

  it("name parameters at a bound, and those of which the data said nothing", () => {
    const question = aQuestion(
      4,
      [1.1, -0.1, 0.5].map((value) => ({ value, sd: 0.03 })),
    );
    const findings = findingsFor(question, (position) => position.slice(0, 3).map(shareAt));
    expect(findings.find(({ kind }) => kind === "at bound")?.problem).toContain("p0 (upper, 1) and p1 (lower, 0)");
    expect(findings.find(({ kind }) => kind === "uninformed")?.names).toEqual(["p3"]);
  });

  it("tell a collapse from exact data", () => {
    const question = aQuestion(1, [{ value: 0.5, sd: 1e-4 }]);
    const waves = fitted(question, ([a]) => [a], 100);
    expect(diagnose(question, waves).findings).toEqual([]);
    const vague = aQuestion(1, [{ value: 0.5, sd: 0.3 }]);
    expect(diagnose(vague, waves).findings).toMatchObject([{ kind: "collapsed", names: ["p0"] }]);
  });

  it("say that the misfit was still falling", () => {
    const question = aQuestion(1, [{ value: 1, sd: 0.01 }], 1);
    expect(findingsFor(question, ([a]) => [a + 0.3 * Math.sin(2 * a)]).map(({ kind }) => kind)).toContain("unsettled");
  });

  it("count lost members, and give the commonest failure", () => {
    const wave = waveOf([9], [11], [0], "Rare", "Common", "Common");
    const finding = diagnose(aQuestion(1, [{ value: 10 }]), [wave, wave]).findings.find(
      ({ kind }) => kind === "lost members",
    );
    expect(finding?.level).toBe("warning");
    expect(finding?.problem).toBe(
      "Of 12 runs in all waves, 6 failed and 2 died out. The final ensemble lost 4 of its 6 members. " +
        "The commonest failure (4 of them) was: Common.",
    );
  });
});
