import { existsSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { value } from "../../lib/index.js";
import { decide } from "../../lib/value/decide.js";
import { Pairing } from "../../lib/value/paired.js";
import { about, moneyIn, share } from "../../lib/value/words.js";
import { normalsFrom } from "../fit/twins.js";
import { readCsv, SHARED } from "../support/files.js";
import { cycle, type Given, someDraws } from "./draws.js";

/** Student's t at 97.5 %, by degrees of freedom, from R's qt. */
const T = { 1: 12.7062047361747, 3: 3.18244630528371 };
const near = (expected: number) => expect.closeTo(expected, 9);
const of = (...values: number[]) => Float64Array.from(values);

const CASE = join(SHARED, "decisions/cea_case");
describe.skipIf(!existsSync(CASE))("dampack's recorded answers", () => {
  const expectSame = (found: number | null, recorded: string) =>
    recorded === "NA"
      ? expect(found).toBeNull()
      : expect(Math.abs(found! - Number(recorded))).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(Number(recorded))));

  it("gives its frontier, in its order", async () => {
    const { icers } = await value(join(CASE, "input.csv"));
    const recorded = readCsv(CASE, "icers.csv");
    expect(icers.map((one) => [one.strategy, one.status])).toEqual(recorded.map((row) => [row.Strategy, row.Status]));
    icers.forEach((one, at) => {
      const found = { Cost: one.cost, Effect: -one.dalys, Inc_Cost: one.extraCost, Inc_Effect: one.dalysAverted };
      for (const [column, figure] of Object.entries({ ...found, ICER: one.icer }))
        expectSame(figure, recorded[at][column]);
    });
  });

  it("gives its acceptability, expected loss and EVPI at every threshold", async () => {
    const [shares, losses] = ["acceptability.csv", "expected_loss.csv"].map((file) => readCsv(CASE, file));
    expect.assertions(8 * (1 + 6 * 4));
    for (const { WTP, EVPI } of readCsv(CASE, "evpi.csv")) {
      const { evpi, benefits, choice } = await value(join(CASE, "input.csv"), { threshold: Number(WTP) });
      expectSame(evpi, EVPI);
      for (const { strategy, chanceBest, expectedLoss } of benefits) {
        const rows = [shares, losses].map((table) =>
          table.find((row) => row.WTP === WTP && row.Strategy === strategy)!,
        );
        expectSame(chanceBest, rows[0].Proportion);
        expectSame(expectedLoss, rows[1].Expected_Loss);
        for (const row of rows) expect(choice.includes(strategy)).toBe(row.On_Frontier === "TRUE");
      }
    }
  });
});

describe("the frontier", () => {
  const frontierOf = (given: Given) =>
    decide(someDraws(given)).icers.map(({ strategy, status, icer, against }) => [
      strategy,
      status,
      icer,
      against.join(),
    ]);

  it("removes the extendedly dominated again and again, and names what beats each", () => {
    // The steps cost 10, 20 and then 2 a DALY. Without C, D costs 5 against B, which then goes too.
    expect(
      frontierOf({
        D: [[400], [30]],
        E: [[350], [85]],
        A: [[0], [100]],
        C: [[300], [80]],
        B: [[100], [90]],
        F: [[900], [20]],
      }),
    ).toEqual([
      ["A", "ND", null, ""],
      ["D", "ND", 400 / 70, "A"],
      ["F", "ND", 50, "D"],
      ["B", "ED", null, "A,D"],
      ["C", "ED", null, "A,D"],
      ["E", "D", null, "C"],
    ]);
  });

  it("breaks a tie in cost by health, keeps the first of twins, and keeps one that lies on a line", () => {
    expect(
      frontierOf({ worse: [[0], [9]], A: [[0], [0.9]], twin: [[0], [0.9]], B: [[0.1], [0.8]], C: [[0.3], [0.6]] }),
    ).toEqual([
      ["A", "ND", null, ""],
      ["B", "ND", near(1), "A"],
      ["C", "ND", near(1), "B"],
      ["twin", "D", null, "A"],
      ["worse", "D", null, "A"],
    ]);
  });

  it("takes a ratio of means, and not a mean of ratios", () => {
    expect(
      frontierOf({
        A: [
          [0, 0],
          [10, 10],
        ],
        B: [
          [100, 100],
          [9, 1],
        ],
      })[1][2],
    ).toBe(20);
  });

  it("makes no ICER out of rounding", () => {
    expect(frontierOf({ A: [[0], [0.1 + 0.2]], B: [[1], [0.3]] })[1][1]).toBe("D");
  });
});

describe("a case worked by hand", () => {
  // B costs 100 more and averts 1, 2, 3 and 6 DALYs. At 50, it gains −50, 0, 50 and 200.
  const given: Given = {
    A: [cycle(4, 20), cycle(4, 100), { infections: of(20, 20, 20, 20), yearlyCost: [of(5, 5, 5, 5), of(9, 9, 9, 9)] }],
    B: [
      cycle(4, 120),
      [99, 98, 97, 94],
      { infections: of(12, 10, 8, 10), yearlyCost: [of(5, 5, 5, 5), of(10, 11, 12, 15)] },
    ],
  };
  const decision = decide(someDraws(given, { years: [2030, 2031], threshold: 7, currency: "USD" }), { threshold: 50 });
  const margin = (T[3] * Math.sqrt(14 / 3)) / 2;

  it("has its net benefits, splits the tie, and finds the least loss", () => {
    expect(decision).toMatchObject({ threshold: 50, choice: ["B"], evpi: 12.5, evpiOfAverages: null });
    expect(decision.benefits).toMatchObject([
      { netMonetaryBenefit: -5020, netHealthBenefit: -100.4, chanceBest: 0.375, expectedLoss: 62.5 },
      {
        netMonetaryBenefit: -4970,
        chanceBest: 0.625,
        expectedLoss: 12.5,
        incremental: { mean: 50, low: near(50 - 50 * margin) },
      },
    ]);
    expect(decide(someDraws(given), { threshold: 0 }).benefits[0].netHealthBenefit).toBeNull();
  });

  it("tells the interval of the mean from the spread, and gives a ratio none where nothing may be averted", () => {
    expect(decision.averted[0].dalys).toEqual({
      averted: { mean: 3, low: near(3 - margin), high: near(3 + margin), p05: near(1.15), p95: near(5.55) },
      costOfEach: { value: 100 / 3, low: null, high: null },
    });
    const reach = (T[3] * Math.sqrt(8 / 3)) / 2;
    expect(decision.averted[0].infections!.costOfEach).toEqual({
      value: 10,
      low: near(100 / (10 + reach)),
      high: near(100 / (10 - reach)),
    });
    expect(decision.averted[0].sentence).toBe(
      "Against A, B averts 10 infections and 3 DALYs, and costs USD 100 more: USD 33.3 for each DALY averted (with no confidence interval). These draws cannot tell the change in DALYs from none.",
    );
  });

  it("has each year's budget", () => {
    expect(
      decision.budget.map(({ strategy, year, cost, extraCost }) => [strategy, year, cost, extraCost.mean]),
    ).toEqual([
      ["A", 2030, 5, 0],
      ["A", 2031, 9, 0],
      ["B", 2030, 5, 0],
      ["B", 2031, 12, 3],
    ]);
  });

  it("draws its curves through the threshold and the ICER, where both are best", () => {
    const at = (threshold: number) => decision.curves.find((one) => one.threshold === threshold);
    expect([0, 100 / 3, 50, 100].map((threshold) => at(threshold)?.best)).toEqual([[0], [0, 1], [1], [1]]);
    expect(decide(someDraws(given), { upTo: 7 }).curves.at(-1)!.threshold).toBe(7);
  });

  it("averages the draws of a parameter set, and counts each set once in an interval", () => {
    // The sets gain −25 and 125 on average.
    const sets = decide(someDraws(given, { parameterSets: [0, 0, 1, 1] }), { threshold: 50 });
    expect(sets.averted[0].dalys.averted.high).toEqual(near(3 + T[1] * 1.5));
    expect(sets).toMatchObject({ evpi: 12.5, evpiOfAverages: 12.5 });
    const mixed = decide(someDraws(given, { parameterSets: [0, 1, 1, 0], simulatedPeople: 2000 }), { threshold: 50 });
    expect(mixed).toMatchObject({ evpi: 12.5, evpiOfAverages: 0 });
    expect(mixed.evpiCaution).toMatch(
      /^Chance among 2,000 simulated people inflates .* 2 parameter sets.* EVPI is 0\./,
    );
    expect(decide(someDraws(given, { parameterSets: [0, 0, 0, 0] })).evpiCaution).toContain(
      "not the worth of any study",
    );
    expect(decision.evpiCaution).toContain("upper bound");
  });

  it("does not let a few draws that agree pass for certainty", () => {
    expect(decide(someDraws(given), { threshold: 500 })).toMatchObject({
      evpi: 0,
      evpiCaution: expect.stringMatching(/^So few draws .* understate EVPI/),
    });
  });
});

describe("the sentence", () => {
  const A: Given[string] = [cycle(40, 0), cycle(40, 100)];
  const averting = (cost: number, ...dalys: number[]): Given[string] => [
    cycle(40, cost),
    cycle(40, ...dalys.map((one) => 100 - one)),
  ];
  const AT = "At $50 for a DALY averted, choose";
  it.each<[string, Given, number | undefined, string]>([
    ["one strategy", { A }, 50, "There is only one strategy, A, so there is nothing to choose between."],
    [
      "equal strategies",
      { A, B: A },
      50,
      "The strategies have the same cost and the same DALYs in every draw, so nothing here speaks for one over another.",
    ],
    ["a clear choice", { A, B: averting(100, 1, 5, 6, 8) }, 50, `${AT} B: it is the best in 75% of the 40 draws.`],
    ["keeping to the first", { A, B: averting(900, 1, 5) }, 50, `${AT} A: it is the best in 100% of the 40 draws.`],
    [
      "cheaper and better",
      { A, B: averting(-10, 1, 5) },
      50,
      `${AT} B, which on average is cheaper and better for health than A: it is the best in 100% of the 40 draws.`,
    ],
    [
      "cheaper alone",
      { A, B: averting(-10, 0.1, -0.1) },
      50,
      `${AT} B, which on average is cheaper and no worse for health than A: it is the best in 100% of the 40 draws.`,
    ],
    [
      "twins",
      { A, B: averting(100, 3, 5), C: averting(100, 3, 5) },
      50,
      `${AT} B or C, which are equally good on average: one of them is the best in 100% of the 40 draws.`,
    ],
    ["a threshold at the ICER", { A, B: averting(100, 1, 3) }, 50, `${AT} A or B, which are equally good on average.`],
    [
      "a lead within the error",
      { A, B: averting(100, 0, 4.2) },
      50,
      `${AT} B: it is the best in 50% of the 40 draws, but more draws could put A ahead.`,
    ],
    [
      "another likeliest winner",
      { A, B: averting(100, 1.9, 1.9, 1.9, 20) },
      50,
      `${AT} B: it gains most on average, though it is the best in only 25% of the 40 draws and A in 75%.`,
    ],
    ["a single draw", { A: [[0], [9]], B: [[10], [1]] }, 50, `${AT} B, but a single draw cannot say how sure that is.`],
    [
      "few draws",
      {
        A: [
          [0, 0],
          [9, 8],
        ],
        B: [
          [10, 10],
          [1, 1],
        ],
      },
      50,
      `${AT} B: it is the best in 100% of the 2 draws, but 2 draws are too few to say how sure that is.`,
    ],
    [
      "draws that are alike",
      { A, B: averting(100, 5) },
      50,
      `${AT} B, but the draws are all alike, so they cannot say how sure that is.`,
    ],
    [
      "costs alone",
      {
        A: [
          [5, 5],
          [0, 0],
        ],
        B: [
          [1, 6],
          [0, 0],
        ],
      },
      50,
      "No DALYs are counted, so this says nothing of value for money: B is the cheapest on average, and in 50% of the 2 draws.",
    ],
    [
      "no threshold",
      { A, B: averting(100, 1, 3) },
      undefined,
      "No threshold was given: choose A if a DALY averted is worth less than $50, and B above that.",
    ],
    [
      "no threshold, and three",
      { A, B: averting(100, 1, 3), C: averting(400, 3) },
      undefined,
      "No threshold was given: choose A if a DALY averted is worth less than $50, B from $50, and C above $300.",
    ],
    [
      "no threshold, and dominance",
      { A, B: averting(-10, 3, 3, 3, -1) },
      undefined,
      "At any threshold, choose B, which on average is cheaper and better for health than A: it is unbeaten on both counts in 75% of the 40 draws.",
    ],
  ])("is right for %s", (_, given, threshold, sentence) => {
    expect(decide(someDraws(given, { currency: "$", threshold })).sentence).toBe(sentence);
  });

  it.each<[Given[string], string]>([
    [
      averting(100, 4, 6),
      "averts 5 DALYs, and costs 100 more: 20 for each DALY averted (95% confidence: 18.8 to 21.4).",
    ],
    [averting(-100, 1), "averts 1 DALY, and costs 100 less."],
    [averting(-100, -4), "adds 4 DALYs, and costs 100 less: 25 saved for each DALY added."],
    [averting(100, -4), "adds 4 DALYs, and costs 100 more."],
    [averting(0, 0), "leaves health as it is, and costs the same."],
  ])("sets a strategy against the first: %#", (B, account) => {
    expect(decide(someDraws({ A, B })).averted[0].sentence).toBe(`Against A, B ${account}`);
  });

  it("does not let a strategy pass for a bargain when another beats it", () => {
    const others = { B: averting(100, 10), C: averting(200, 11), D: averting(300, 15), E: averting(150, 9) };
    expect(decide(someDraws({ A, ...others })).averted.map(({ sentence }) => sentence.split(". ")[1])).toEqual([
      undefined,
      "A mix of B and D does better.",
      "Beyond B, each further DALY averted costs 40.",
      "B does as well or better for no more.",
    ]);
  });

  it("says so where the draws hold no doubt about any parameter", () => {
    const draws = someDraws(
      { A, B: averting(100, 5, 6) },
      { currency: "$", threshold: 50, parameterSets: cycle(40, 0) },
    );
    expect(decide(draws).sentence).toBe(
      `${AT} B: it is the best in 100% of the 40 draws (which differ by chance alone).`,
    );
  });

  it("says when the frontier may be chance", () => {
    const noisy = { A, B: averting(100, -9, 10), C: averting(200, 10, -9) };
    expect(decide(someDraws(noisy, { simulatedPeople: 3100 })).caution).toMatch(
      /DALYs of 2 strategies from those of A.* than 3,100/,
    );
    expect(decide(someDraws({ ...noisy, C: averting(200, 10, 9) })).caution).toBeNull();
  });

  it("rounds no share to a certainty, and no sum to a wrong size", () => {
    expect([0, 0.004, 0.996, 1].map(share)).toEqual(["0%", "under 1%", "over 99%", "100%"]);
    expect([0.012345, -1234.5, 999_600, 2.344e10].map(about)).toEqual([
      "0.0123",
      "-1,230",
      "1 million",
      "23.4 billion",
    ]);
    expect([moneyIn("US$")(-5), moneyIn("ZAR")(5)]).toEqual(["-US$5", "ZAR 5"]);
  });
});

describe("for any draws", () => {
  // Small whole numbers make many ties.
  const column = (count: number) => fc.array(fc.integer({ min: 0, max: 6 }), { minLength: count, maxLength: count });
  const anyDraws = fc
    .integer({ min: 1, max: 6 })
    .chain((count) =>
      fc.tuple(fc.array(fc.tuple(column(count), column(count)), { minLength: 2, maxLength: 7 }), column(count)),
    )
    .map(([all, parameterSets]) =>
      someDraws(Object.fromEntries(all.map((one, at) => [`S${at}`, one])), { parameterSets }),
    );
  const anyThreshold = fc.integer({ min: 0, max: 24 }).map((quarters) => quarters / 4);
  const settings = { seed: 17, numRuns: 300 };

  it("the frontier and the net benefits agree on the choice, and EVPI is what its definition gives", () => {
    fc.assert(
      fc.property(anyDraws, anyThreshold, (draws, threshold) => {
        const { icers, choice, benefits, evpi, evpiOfAverages } = decide(draws, { threshold });
        const affordable = icers.findLast(({ status, icer }) => status === "ND" && (icer ?? 0) <= threshold)!;
        expect(choice).toContain(affordable.strategy);
        expect(icers.filter(({ status, strategy }) => status === "ED" && choice.includes(strategy))).toEqual([]);
        expect(benefits.reduce((sum, { chanceBest }) => sum + chanceBest, 0)).toBeCloseTo(1, 12);
        const bests = draws.strategies[0].cost.map((_, draw) =>
          Math.max(...draws.strategies.map(({ cost, dalys }) => -threshold * dalys[draw] - cost[draw])),
        );
        const informed = bests.reduce((sum, best) => sum + best, 0) / bests.length;
        expect(evpi).toBeCloseTo(informed - Math.max(...benefits.map((one) => one.netMonetaryBenefit)), 9);
        expect(evpiOfAverages ?? 0).toBeLessThanOrEqual(evpi! + 1e-9);
      }),
      settings,
    );
  });

  it("the order of the strategies and the unit of money change nothing", () => {
    fc.assert(
      fc.property(anyDraws, anyThreshold, (draws, threshold) => {
        const strategies = draws.strategies.map((one) => ({ ...one, cost: one.cost.map((cost) => 0.7 * cost) }));
        const before = decide(draws, { threshold });
        const after = decide({ ...draws, strategies: strategies.toReversed() }, { threshold: 0.7 * threshold });
        expect(after.choice.toReversed()).toEqual(before.choice);
        expect(after.icers.map(({ status }) => status)).toEqual(before.icers.map(({ status }) => status));
        expect(after.benefits.toReversed().map((one) => one.chanceBest)).toEqual(
          before.benefits.map((one) => near(one.chanceBest)),
        );
      }),
      settings,
    );
  });

  it("the decision is plain data, with no figure that is not a number", () => {
    fc.assert(
      fc.property(anyDraws, fc.option(anyThreshold, { nil: undefined }), (draws, threshold) => {
        const text = JSON.stringify(decide(draws, { threshold }), (_, one) =>
          typeof one === "number" && !Number.isFinite(one) ? "NaN" : one,
        );
        expect(text).not.toMatch(/NaN|Infinity|undefined/);
      }),
      settings,
    );
  });
});

// 4,000 studies put the share within 1.1 points, at three standard errors. The normal's 1.96 for t would give 92 %.
it.each([1, 3])(
  "holds the true ratio in 19 of 20 of Fieller's intervals, with %i draws of each of 10 sets",
  (repeats) => {
    const normal = normalsFrom(5);
    const sets = Array.from({ length: 10 * repeats }, (_, draw) => draw % 10);
    const pairing = new Pairing(sets.length, sets);
    let held = 0;
    for (let study = 0; study < 4000; study++) {
      const effects = Array.from({ length: 10 }, () => 6 + 2 * normal());
      const averted = Float64Array.from(sets, (set) => effects[set] + 0.5 * normal());
      const { low, high } = pairing.ratio(
        averted.map((one) => 180 - 10 * one + 5 * normal()),
        averted,
      );
      held += Number(low !== null && low <= 20 && 20 <= high!);
    }
    expect(Math.abs(held / 4000 - 0.95)).toBeLessThan(0.011);
  },
);
