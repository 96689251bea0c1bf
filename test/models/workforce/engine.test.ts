import { describe, expect, it } from "vitest";
import { EXAMPLE } from "../../support/files.js";
import { aWorkbook, setCells, type Sheets, simulate } from "../../support/workbooks.js";

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const fixed = { stochastic: false };

describe("the worked example in PACE-HRH's guide", () => {
  const births = [
    0.09346829, 0.08709354, 0.08841216, 0.08440374, 0.08811744, 0.08639388, 0.08520501, 0.09186777, 0.08320875,
    0.07380567, 0.0751929, 0.06283085,
  ];

  it("gives 624 visits, and 492, 485, 474, 467 and 443 minutes in the first months", async () => {
    const workbook = aWorkbook((sheets) => {
      setCells(sheets.Scenarios, "TodaysCoverage", { BaselinePop: -1 });
      setCells(sheets.TotalPop, "<1", { Female: 77, Male: 79 });
      setCells(sheets.TaskValues, "ANC", { NumContactsPerUnit: 4, MinsPerContact: 9.0235684 });
      setCells(sheets.SeasonalityOffsets, "ANC", { Offset1: -7, Offset2: -5, Offset3: -3, Offset4: -1 });
      births.forEach((share, month) => (sheets.SeasonalityCurves[month + 1][1] = String(share)));
    });
    const result = (await simulate(workbook, fixed)).result();
    expect(result.AnnualCounts.ANC[0]).toBe(624);
    expect(result.AnnualTimes.ANC[0]).toBeCloseTo(5630.707, 3);
    expect(result.SeasonalityResults.ANC.Time.slice(0, 5)).toEqual([492, 485, 474, 467, 443]);
  });
});

describe("a trial's result", () => {
  it("has the rates table, and the matrix that expands bands to ages", async () => {
    const { prt, bandedRates, fullRates } = (await simulate(EXAMPLE)).result().PopulationRates.femaleFertility;
    expect(prt[1]).toEqual({
      Description: "Births to women aged 15 to 19",
      Label: "Fertility15_19",
      Type: "Fertility",
      Sex: "F",
      BandStart: 15,
      BandEnd: 19,
      InitValue: 0.08,
      ChangeRate: 0.982,
    });
    expect(bandedRates.breaks).toEqual([14, 19, 29, 39, 49]);
    const expanded = bandedRates.expansionMatrix.map((row) =>
      sum(row.map((one, band) => one * bandedRates.initValues[band])),
    );
    expect(expanded).toEqual(fullRates.initValues);
    expect(expanded).toHaveLength(101);
  });

  it("follows the chosen years and shoulder", async () => {
    const result = (await simulate(EXAMPLE, { years: [2025, 2027], shoulderYears: 2 })).result();
    expect(result.Years).toEqual([2025, 2026, 2027, 2028, 2029]);
    expect(result.SeasonalityResults.ANC.N).toHaveLength(36);
  });

  it("rounds halves to even", async () => {
    const set = { "scenario/BaselinePop": -1, "population/0/Female": 2.5, "population/1/Female": 3.5 };
    expect((await simulate(EXAMPLE, { set })).result().Population[2020].Female.slice(0, 2)).toEqual([2, 4]);
  });

  it("never has fewer than nobody, however far mortality drifts", async () => {
    const set = { "rates/Mortality70_100F/ChangeRate": 1.5, "limits/Mortality/Max": 1000 };
    const { Female } = (await simulate(EXAMPLE, { set })).result().Population[2040];
    expect(Math.min(...Female)).toBe(0);
  });

  it.each(["annual", "monthly"] as const)("has %s figures by age that add up to each task's own", async (perAge) => {
    const result = (await simulate(EXAMPLE, { rounding: "none", corrections: true, perAge })).result(3);
    const { Times } = (result.AnnualPerAge ?? result.MonthlyPerAge)!;
    expect(Object.keys(Times.Male)).not.toContain("Records");
    expect(sum(Times.Male.FP.flat())).toBe(0);
    for (const task of Object.keys(Times.Female)) {
      const own = perAge === "annual" ? result.AnnualTimes[task] : result.SeasonalityResults[task].Time;
      const ratios = own.map(
        (value, step) => sum([...Times.Female[task], ...Times.Male[task]].map((age) => age[step])) / value,
      );
      expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(1e-12);
    }
  });
});

describe("random draws", () => {
  it("belong to a task, so removing another or reordering them changes nothing", async () => {
    const changed = aWorkbook((sheets) => {
      sheets.TaskValues = [sheets.TaskValues[0], ...sheets.TaskValues.slice(2).toReversed()];
    });
    const { ANC: _, ...others } = (await simulate(EXAMPLE)).result(5).AnnualTimes;
    expect((await simulate(changed)).result(5).AnnualTimes).toEqual(others);
  });

  it("are shared between scenarios", async () => {
    const [today, scaleUp] = await Promise.all(
      ["TodaysCoverage", "ScaleUp"].map((id) => simulate(EXAMPLE, { scenarios: [id] })),
    );
    expect(scaleUp.result(4).AnnualTimes).toEqual(today.result(4).AnnualTimes);
  });

  it("keep each year's change within p × q, without piling up at the edge", async () => {
    const { result } = await simulate(EXAMPLE, { set: { "limits/Fertility/Min": 0, "limits/Fertility/Max": 100 } });
    const changes = Array.from(
      { length: 40 },
      (_, trial) => result(trial + 1).PopulationRates.femaleFertility.ratesMatrix.Fertility20_29,
    ).flatMap((rates) => rates.slice(1).map((rate, year) => Math.abs(rate / rates[year] / 0.988 - 1)));
    expect(Math.max(...changes)).toBeLessThan(0.06 - 1e-9);
    expect(Math.max(...changes)).toBeGreaterThan(0.055);
  });
});

describe("staff", () => {
  it("is each role's hours and overhead over a worker's year, summed within the trial", async () => {
    const { measure } = await simulate(EXAMPLE);
    const roles = ["CHW", "Midwife", "Nurse"];
    const overhead = { 0: (6 + 5) * 46, 20: (6 + 5 + 4) * 46 };
    for (const year of [0, 20] as const) {
      const staff = roles.map((role) => measure("Staff", role)[year]);
      expect(sum(staff)).toBeCloseTo((measure("TotalHours")[year] + overhead[year]) / (46 * 36 * 0.8), 9);
      expect(measure("Staff")[year]).toBeCloseTo(sum(staff), 9);
      expect(measure("HeadCount")[year]).toBe(sum(staff.map(Math.ceil)));
    }
  });

  it("includes the work that no role is given, as Unassigned", async () => {
    const workbook = aWorkbook(
      (sheets) => (sheets.TaskCadres = sheets.TaskCadres.filter(([task]) => task !== "Records")),
    );
    const { measure } = await simulate(workbook, fixed);
    expect(measure("RoleHours", "Unassigned")[0]).toBeCloseTo(20 * 46, 9);
    expect(measure("Staff")[0]).toBeCloseTo((await simulate(EXAMPLE, fixed)).measure("Staff")[0], 9);
  });
});

describe("--corrections", () => {
  const bothWays = async (edit: (sheets: Sheets) => void, rounding: "early" | "none" = "none") => {
    const workbook = aWorkbook(edit);
    return Promise.all(
      [false, true].map(async (corrections) =>
        (await simulate(workbook, { ...fixed, rounding, corrections })).result(),
      ),
    );
  };

  it("lets mortality fall when the fertility trend is switched off", async () => {
    const results = await bothWays((sheets) =>
      setCells(sheets.Scenarios, "TodaysCoverage", { o_Fertility_decr: "FALSE" }),
    );
    expect(results.map(({ PopulationRates }) => PopulationRates.femaleMortality.ratesMatrix.Mortality0_0F[1])).toEqual([
      0.035,
      0.035 * 0.982,
    ]);
    expect(results.map(({ PopulationRates }) => PopulationRates.femaleFertility.ratesMatrix.Fertility15_19[9])).toEqual(
      [0.08, 0.08],
    );
  });

  it("does not round tasks with offsets under rounding none", async () => {
    const results = await bothWays(() => {});
    expect(results.map(({ SeasonalityResults }) => SeasonalityResults.ANC.N.every(Number.isInteger))).toEqual([
      true,
      false,
    ]);
  });

  it("counts a repeated offset each time", async () => {
    const results = await bothWays((sheets) => setCells(sheets.SeasonalityOffsets, "Delivery", { Offset2: 0 }));
    const [asPublished, corrected] = results.map(
      (result) => sum(result.SeasonalityResults.Delivery.Time.slice(0, 12)) / result.AnnualTimes.Delivery[0],
    );
    expect(asPublished).toBeCloseTo(0.5, 4);
    expect(corrected).toBeCloseTo(1, 12);
  });

  it("carries in the work caused before the first year", async () => {
    const [asPublished, corrected] = await bothWays((sheets) =>
      setCells(sheets.SeasonalityOffsets, "Delivery", { Offset1: 15 }),
    );
    expect(sum(asPublished.SeasonalityResults.Delivery.Time.slice(0, 15))).toBe(0);
    // January stems from an October.
    expect(corrected.SeasonalityResults.Delivery.Time[0]).toBe(0.08 * corrected.AnnualTimes.Delivery[0]);
    expect(sum(corrected.SeasonalityResults.Delivery.Time.slice(0, 12))).toBeCloseTo(
      corrected.AnnualTimes.Delivery[0],
      6,
    );
  });
});
