import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { discountedLife, discountingOf, factorIn } from "../../lib/analysis/economics/discounting.js";
import { type DrawChoice, drawsOf } from "../../lib/analysis/economics/draws.js";
import { readEconomics } from "../../lib/analysis/economics/file.js";
import type { Problem } from "../../lib/base/errors.js";
import { validate } from "../../lib/index.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { InputFiles } from "../../lib/input/files.js";
import { Problems } from "../../lib/input/problems.js";
import { Run } from "../../lib/run/open/run.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { decide } from "../../lib/value/decide.js";
import { aModel } from "../own/support.js";
import { unpack } from "../promises/fixtures.js";
import { hasShared, readCsv, readJson, scratch, SHARED } from "../support/files.js";
import { aStudy, COUNTRY, runStudy, WORKFORCE } from "./support.js";

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
const mean = (values: Float64Array) => sum(values) / values.length;
const textOf = (problems: readonly Problem[]) =>
  problems.map(({ problem, remedy }) => `${problem} ${remedy}`).join("\n");
const present = (values: number[], rate: number) => sum(values.map((value, year) => value / (1 + rate) ** year));
const NONE = { at: {}, prices: [], scenarios: [] };

const pricesIn = (study: object | string, name?: string) =>
  readEconomics(new InputFiles(diskSource), diskPath(aStudy(study, {}, name)), new Problems());

async function drawn(location: string, economics?: object, choice: DrawChoice = {}) {
  const run = await Run.open(new FolderStore(location));
  return drawsOf(run, { ...choice, economics: economics && (await pricesIn({ economics })) });
}

/** Runs it when a test first needs it. */
function once<T>(make: () => T) {
  let made: T | undefined;
  return () => (made ??= make());
}

describe("discounting", () => {
  it("makes 55.38 of two deaths at 30, at 3 %", () => {
    expect(2 * discountedLife(59.1962771, 0.03)).toBeCloseTo(55.38, 2);
    expect([0, 1e-12].map((rate) => discountedLife(40, rate))).toEqual([40, expect.closeTo(40, 8)]);
  });

  it.runIf(hasShared)("is EMODAnalyzeR's under its convention", () => {
    const discounting = discountingOf(NONE, 2000, "EMODAnalyzeR");
    const rows = readCsv(join(SHARED, "decisions/cea_case/daly_emodanalyzer.csv"));
    expect(rows.map(({ year, daly }) => Number(daly) * factorIn(Number(year), "health", discounting))).toEqual(
      rows.map((row) => expect.closeTo(Number(row.daly_future_discounted), 9)),
    );
    expect(factorIn(2010, "health", discounting)).toBe(1);
  });
});

describe("a model of one's own", () => {
  const TRIAL = `
    if (parameters.doses > 50 && trial % 4 === 0) throw new Error("Out of stock");
    for (const year of [2030, 2031]) {
      record("Lost", year, 100 + trial - parameters.doses);
      record("Doses", year, parameters.doses, "North");
      record("Doses", year, 2 * parameters.doses, "South");
      if (trial > 1) record("Deaths", year, 3);
    }`;
  const files = { "model.mjs": aModel(TRIAL, "parameters: { doses: 0 }") };
  const study = { model: "model.mjs", trials: 2000, scenarios: { None: {}, Some: { doses: 10 }, More: { doses: 20 } } };
  const outcomes = { dalys: "Lost" };
  const ran = once(() => runStudy(study, files));

  it("is priced by hand, in a run that had no prices", async () => {
    const draws = await drawn((await ran()).location, {
      outcomes,
      discount: { costs: "10%", health: 0.25 },
      measures: { Doses: 2, "Doses/South": 1 },
      fixed: { Office: 11 },
      scenarios: { Some: { fixed: { Launch: { 2031: 110 } } }, More: { measures: { Doses: 1 } } },
      currency: "ZAR",
      priceYear: 2029,
      source: "Made up",
    });
    expect(draws.strategies.map(({ cost }) => cost[6])).toEqual(
      [21, 91 + 91 / 1.1 + 100, 111 + 111 / 1.1].map((cost) => expect.closeTo(cost, 9)),
    );
    const [, some] = draws.strategies;
    expect([some.dalys[6], some.deaths![6], some.deaths![0], some.infections]).toEqual([
      expect.closeTo(97 * 1.8, 9),
      6,
      0,
      undefined,
    ]);
    expect(some.yearlyCost!.map((year) => year[6])).toEqual([91, 201]);
    expect(sum(some.costByItem!.map(({ cost }) => cost))).toBeCloseTo(mean(some.cost), 6);
    expect(draws.basis.join(" ")).toMatch(/2030 to 2031, which is all the reported years.*ZAR of 2029.*Made up\./);
    expect(textOf(draws.warnings)).toMatch(/^Some trials did not record Deaths[^\n]*$/);
  });

  // With 2,000 trials these allow about 2 % in a mean, and 10 % in an sd.
  it.each([
    [[60, 140], 80 / Math.sqrt(12)],
    [{ mean: 100, sd: 25 }, 25],
  ])("draws the price %j once in a trial, for all strategies and years", async (Doses, sd) => {
    const { strategies } = await drawn((await ran()).location, { outcomes, discount: 0, measures: { Doses } });
    const [, some, more] = strategies;
    const prices = some.cost.map((cost) => cost / 60);
    expect(more.cost).toEqual(some.cost.map((cost) => 2 * cost));
    expect(some.yearlyCost![0]).toEqual(some.yearlyCost![1]);
    expect(Math.abs(mean(prices) - 100)).toBeLessThan(2);
    expect(Math.abs(Math.sqrt(mean(prices.map((price) => (price - 100) ** 2))) / sd - 1)).toBeLessThan(0.1);
  });

  it("takes the chosen scenarios, and warns when nothing is priced", async () => {
    const { location } = await ran();
    const namesOf = async (scenarios: string[]) =>
      (await drawn(location, { outcomes }, { scenarios })).strategies.map(({ name }) => name);
    expect([await namesOf(["More", "Some"]), await namesOf(["More"])]).toEqual([
      ["More", "Some"],
      ["None", "More"],
    ]);
    await expect(namesOf(["None"])).rejects.toThrow("only one strategy");
    expect(textOf((await drawn(location, { outcomes })).warnings)).toContain("Nothing is priced");
  });

  it.each<[object, RegExp]>([
    [{ outcomes, measures: { Dose: 1 } }, /no measure "Dose".*nearest is "Doses"/],
    [{ outcomes, events: { Doses: 1 } }, /is for a campaign.*under `measures`/],
    [{ outcomes, scenarios: { Sum: {} } }, /no scenario "Sum".*"Some"/],
    [{ outcomes, years: "2030-2035" }, /reported are 2030-2031/],
    [{ outcomes: { dalys: "lost" } }, /nearest is "Lost"/],
    [{}, /records no measure DALYs/],
  ])("refuses %j", async (economics, message) => {
    await expect(drawn((await ran()).location, economics)).rejects.toThrow(message);
  });

  it("takes a repeated parameter row as one piece of evidence, even with an uncertain price", async () => {
    const rows = {
      model: "model.mjs",
      trials: 90,
      parameterSets: "rows.csv",
      scenarios: { A: { doses: { scale: 0 } }, B: {} },
    };
    const { location } = await runStudy(rows, { ...files, "rows.csv": "doses\n0\n10\n20" });
    const draws = await drawn(location, { outcomes, discount: 0, measures: { Doses: [1, 2] } });
    expect(draws.tableRows!.slice(0, 4)).toEqual([0, 1, 2, 0]);
    // Three rows, one of which averts nothing, cannot show that the mean is above 0. Ninety draws would seem to.
    expect(decide(draws).icers.find(({ strategy }) => strategy === "B")).toMatchObject({
      icerLow: null,
      icerHigh: null,
    });
    expect(decide({ ...draws, tableRows: undefined }).icers[1].icerLow).toBeGreaterThan(0);
  });

  it("sets points against each other, and leaves out of all a trial that failed in one", async () => {
    const swept = { model: "model.mjs", trials: 8, sweep: { grid: { doses: [0, 60] } } };
    const { location } = await runStudy(swept, files, { skipFailed: true });
    const { strategies, warnings } = await drawn(location, { outcomes, discount: 0, measures: { Doses: 1 } });
    expect(strategies.map(({ name }) => name)).toEqual([
      expect.stringMatching(/^Point 0.*= 0$/),
      expect.stringMatching(/= 60$/),
    ]);
    expect([...strategies[0].dalys]).toEqual([1, 2, 3, 5, 6, 7].map((trial) => 2 * (100 + trial)));
    expect(textOf(warnings)).toContain("2 of 8 trials failed");
  });
});

const TESTING = "campaign/Events/2/Event_Coordinator_Config/Demographic_Coverage";
const CAMPAIGN = {
  ...COUNTRY,
  trials: 1,
  years: "2020-2024",
  set: { "config/x_Base_Population": 0.1 },
  scenarios: { Usual: {}, Testing: { [TESTING]: 0.6 } },
};

describe("a campaign", () => {
  const economics = { events: { TestedForHIV: 5 }, personYears: { ART: 100, MaleCircumcision: 1 }, campaignCost: true };
  const ran = once(() => runStudy({ ...CAMPAIGN, economics, health: { lifeTable: { 0: 40 } } }));

  it("has the costs and health that follow from its summary", async () => {
    const { location, means } = await ran();
    const of = (measure: string, group = "all") => means({ scenario: "Testing", measure, group });
    const { strategies, parameterSets, basis, warnings } = await drawn(location);
    const spent = [
      5 * present(of("Events", "TestedForHIV"), 0.03),
      100 * present(of("PersonYears", "OnART"), 0.03),
      present(of("YearsCovered", "MaleCircumcision"), 0.03),
      present(of("Cost"), 0.03),
    ];
    const deaths = of("Events", "DiseaseDeaths");
    expect(Math.min(...spent.slice(0, 3), sum(deaths))).toBeGreaterThan(0);
    expect(strategies[1].costByItem!.map(({ cost }) => cost)).toEqual(spent.map((cost) => expect.closeTo(cost, 4)));
    expect(strategies[1].dalys[0]).toBeCloseTo(
      present(of("YLD"), 0.03) + (present(deaths, 0.03) * (1 - Math.exp(-1.2))) / 0.03,
      6,
    );
    expect([strategies[1].deaths![0], strategies[1].infections![0]]).toEqual([sum(deaths), sum(of("New Infections"))]);
    expect([parameterSets, warnings]).toEqual([[0], []]);
    expect(basis.join(" ")).toMatch(/GBD's convention.*own weighted population/);
  });

  it("is scaled to a real population, over the years that are counted", async () => {
    const { location, means } = await ran();
    const of = (measure: string, year: number) => means({ scenario: "Usual", measure, group: "all", year })[0];
    const population = { people: 1e6, year: 2020 };
    const [usual] = (await drawn(location, { population, discount: 0, years: [2022, 2023], fixed: { Office: 7 } }))
      .strategies;
    expect(usual.dalys[0]).toBeCloseTo(((of("DALYs", 2022) + of("DALYs", 2023)) * 1e6) / of("PersonYears", 2020), 3);
    expect(usual.cost[0]).toBe(14);
  });

  it("still pairs where a scenario gives another Run_Number, which has no effect", async () => {
    const scenarios = { Usual: {}, Renumbered: { "config/Run_Number": 9 } };
    const config = scratch();
    cpSync(COUNTRY.campaign.config, config, { recursive: true });
    const { parameters } = readJson(config, "config.json");
    writeFileSync(join(config, "config.json"), JSON.stringify({ parameters: { ...parameters, Run_Number: 1 } }));
    const { location } = await runStudy({ ...CAMPAIGN, campaign: { config }, years: "1995-1999", scenarios });
    const [usual, renumbered] = (await drawn(location)).strategies;
    expect(usual.dalys[0]).toBeGreaterThan(0);
    expect(renumbered.dalys).toEqual(usual.dalys);
  });

  it("is refused where strategies have other people, or its run counted no health", async () => {
    const scenarios = { Usual: {}, Larger: { "config/x_Base_Population": 0.02 } };
    const { location } = await runStudy({ ...CAMPAIGN, years: "1990-1991", scenarios });
    await expect(drawn(location)).rejects.toThrow("do not pair");
    await expect(drawn(unpack("format-1/campaign-study", scratch()))).rejects.toThrow("counted no DALYs");
  });

  it.each<[object, RegExp]>([
    [{ events: { TestedforHIV: 5 } }, /no counted event "TestedforHIV".*"TestedForHIV"/],
    [{ personYears: { PrEP: 5 } }, /no lasting intervention "PrEP"/],
    [{ salaries: { Nurse: 5 } }, /is for a workbook/],
    [{ discount: 3 }, /rate such as 3%/],
    [{ discount: { cost: 0.03 } }, /no "cost" here.*"costs"/],
    [{ events: { TestedForHIV: "$5" } }, /with no currency/],
    [{ events: { TestedForHIV: [9, 2] } }, /runs backwards/],
    [{ fixed: { Van: { "2020-2022": 1, 2021: 2 } } }, /2021 already has a figure/],
    [{ fixed: { Van: { 2040: 1 } } }, /outside the counted years/],
    [{ population: { people: 5, year: 1999 } }, /1999 is not reported/],
    [{ threshold: 500 }, /Nothing is priced/],
    [{ personYears: { ART: 120, OnART: 60 } }, /OnART and ART are the same/],
    [{ discount: 0.5 }, /discounts by 50 % a year. If 0.5 % is meant/],
  ])("is told before any trial of %j", async (faulty, message) => {
    expect(textOf(await validate(aStudy({ ...CAMPAIGN, economics: faulty })))).toMatch(message);
  });

  it("takes OnART and ART for one price", async () => {
    const own = { scenarios: { Testing: { personYears: { OnART: 60 } } } };
    const { prices, scenarios } = await pricesIn({ economics: { personYears: { ART: 120 }, ...own } });
    expect([prices[0].name, scenarios[0].prices[0].name]).toEqual(["ART", "ART"]);
  });

  it("scales all strategies alike, even by a year in which they differ", async () => {
    const set = { "config/x_Base_Population": 0.5 };
    const scenarios = { Usual: {}, Worse: { "config/Base_Infectivity": 0.006 } };
    const { location } = await runStudy({ ...CAMPAIGN, set, scenarios });
    const ratioWith = async (population?: object) => {
      const [usual, worse] = (await drawn(location, { ...economics, population })).strategies;
      return worse.dalys[0] / usual.dalys[0];
    };
    expect(await ratioWith({ people: 1e6, year: 2024 })).toBeCloseTo(await ratioWith(), 9);
  });

  it("keeps the prices of a scenario that --scenario leaves out", async () => {
    const scenarios = { ...CAMPAIGN.scenarios, Other: {} };
    const study = aStudy({ ...CAMPAIGN, scenarios, economics: { scenarios: { Other: { fixed: { Van: 1 } } } } });
    expect(textOf(await validate(study, { scenarios: ["Usual", "Testing"] }))).toBe("");
  });
});

describe("a linked study", () => {
  const study = {
    ...CAMPAIGN,
    workforce: WORKFORCE.workforce,
    links: [{ event: "TestedForHIV", task: "HIVTest" }],
    staff: { Nurse: { now: 10, attrition: "10%" }, CHW: 3, Midwife: 0 },
    salaries: { Nurse: 6000, all: 1000 },
    scenarios: { Usual: {}, Hiring: { "staff/Nurse/hires/2022": 5 } },
  };
  const ran = once(() => runStudy(study));

  it("puts health and events on the scale of the workbook, and pays the staff who are needed", async () => {
    const { location, means } = await ran();
    const of = (measure: string, group = "all") => means({ scenario: "Usual", measure, group });
    const scaled = (values: number[]) =>
      sum(values.map((value, year) => (value * of("Population")[year]) / of("PersonYears")[year]));
    const { strategies, warnings } = await drawn(location, { discount: 0, events: { TestedForHIV: 2 } });
    expect(strategies[0].dalys[0] / scaled(of("DALYs"))).toBeCloseTo(1, 9);
    expect(strategies[0].cost[0] / (2 * scaled(of("Events", "TestedForHIV")) + sum(of("StaffCost")))).toBeCloseTo(1, 9);
    expect(textOf(warnings)).toMatch(/counted twice[^]*Hiring has other staff/);
  });

  it("prices five more nurses, who leave like the rest", async () => {
    const economics = { discount: 0, staff: "employed", salaries: { Nurse: 7000 }, hires: { Nurse: 300 } };
    const { strategies, warnings } = await drawn((await ran()).location, economics);
    const [usual, hiring] = strategies.map(({ yearlyCost }) => yearlyCost!.map(([cost]) => cost));
    expect(usual[1]).toBeCloseTo(9 * 7000 + 3 * 1000, 6);
    expect(hiring.map((cost, year) => cost - usual[year])).toEqual(
      [0, 0, 5 * 7300, 4.5 * 7000, 4.05 * 7000].map((cost) => expect.closeTo(cost, 6)),
    );
    expect(warnings).toEqual([]);
  });

  it.each<[object, boolean]>([
    [{ personYears: { ART: 1 } }, true],
    [{ personYears: { ART: 1 }, pricesIncludeStaff: true }, true],
    [{ personYears: { ART: 1 }, pricesIncludeStaff: false }, false],
    [{ personYears: { ART: 1 }, staff: "none" }, false],
    [{ measures: { StaffCost: 1 } }, true],
  ])("with %j, warns that salaries may count twice: %s", async (economics, warns) => {
    expect(textOf(await validate(aStudy({ ...study, economics }))).includes("twice")).toBe(warns);
  });
});

describe("a file of prices", () => {
  it("may be a whole study, in JSON", async () => {
    const study = JSON.stringify({ ...CAMPAIGN, economics: { threshold: "1 500", discount: "3.5%" } });
    expect(await pricesIn(study, "study.json")).toMatchObject({
      threshold: 1500,
      discount: { costs: 0.035, health: 0.035 },
    });
  });

  it.each([
    ["events: { Tested: 5 }", /has no `economics`/],
    ["economics: { threshold: 5 }\nevents: { Tested: 5 }", /line 2.*Move it under `economics`/],
    ["economics: { fixed: { Van: 20,000 } }", /comma has split a number/],
    ["economics:\n  threshold: 1,500", /ambiguous/],
  ])("refuses %j", async (text, message) => {
    await expect(pricesIn(text)).rejects.toThrow(message);
  });
});
