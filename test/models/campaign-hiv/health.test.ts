import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { trial, validate } from "../../../lib/index.js";
import { hivOf, STAGE } from "../../../lib/models/campaign/diseases/hiv.js";
import { lifeTableOf, OLDEST, WEIGHTS } from "../../../lib/models/campaign/files/health.js";
import {
  addDeath,
  deathsByRow,
  spreadBurden,
  yearsWithDisability,
} from "../../../lib/models/campaign/output/burden.js";
import { EVENT } from "../../../lib/models/campaign/basics/event-names.js";
import type { CampaignFiles } from "../../../lib/models/campaign/files/prepared.js";
import { CampaignSimulation } from "../../../lib/models/campaign/simulation.js";
import type { World } from "../../../lib/models/campaign/world/world.js";
import { widthOf } from "../../../lib/models/layout.js";
import { firstColumnOf } from "../../../lib/run/open/slices.js";
import { overrideFiles } from "../../../lib/models/campaign/paths/override.js";
import { Problems } from "../../../lib/input/problems.js";
import { Run } from "../../../lib/run/open/run.js";
import { FolderStore } from "../../../lib/store/folder-store.js";
import { aStudy, COUNTRY, errorsOf, runStudy, WORKFORCE } from "../../study/support.js";
import { hasShared, readCsv, readJson, SHARED } from "../../support/files.js";
import { BUSY, simulationOf } from "../campaign/every-class.js";

const BY_AGE = "config/Report_HIV_ByAgeAndGender";
const SMALL = { "config/x_Base_Population": 0.1 };
const STUDY = { ...COUNTRY, trials: 1, years: "2005-2010", set: SMALL };
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const near = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));

function lifeLost(age: number, table = lifeTableOf()) {
  const byAge = new Float64Array(OLDEST + 1);
  addDeath(byAge, age);
  return sum(deathsByRow(byAge, table).map((count, row) => count * table[row][1]));
}

describe("GBD's convention", () => {
  it("gives 165.31 for 40 symptomatic people and 60 on ART over three years, and two deaths at 30", () => {
    expect(3 * yearsWithDisability([0, 40, 0, 60], WEIGHTS.GBD) + 2 * lifeLost(30)).toBeCloseTo(165.31, 2);
  });

  it("reads a life table along straight lines, and keeps its last value", () => {
    expect([0, 0.5, 32.25, 95, 130].map((age) => lifeLost(age))).toEqual(
      near([88.8718951, 88.436202815, 59.1962771 - 0.45 * (59.1962771 - 54.25261364), 5.922359078, 5.922359078]),
    );
    expect([31.5, 71, 72, 90].map((age) => lifeLost(age, lifeTableOf({ lifeExpectancy: 72 })))).toEqual(
      near([40.5, 1, 0, 0]),
    );
  });

  it("agrees with a count of everyone in every step, in a sampled population", async () => {
    const sampling = { Individual_Sampling_Type: "FIXED_SAMPLING", Base_Individual_Sample_Rate: 0.25 };
    const set = Object.fromEntries(Object.entries(sampling).map(([key, value]) => [`config/${key}`, value]));
    const health = { weights: { aids: 0.9 }, lifeTable: { 0: 60, 100: 10 } };
    const run = await runStudy({ ...STUDY, set: { ...set, "config/x_Base_Population": 0.4 }, health });
    const files: CampaignFiles = readJson(run.location, "model.json").campaign;
    const changed = overrideFiles(files, readJson(run.location, "model.json").firstWord, new Problems());
    const simulation = new CampaignSimulation(changed, run.record.seed);
    const counted = { yld: 0, yll: 0, alive: 0, states: new Set<number>() };
    const weightOf = (world: World, person: number) => {
      const hiv = hivOf(world);
      if (!world.people.infected[person]) return 0;
      if (hiv.isOnArt(person)) return 0.078;
      return hiv.stageOf(person) === STAGE.aids ? 0.9 : hiv.isSymptomatic(person) ? 0.274 : 0.012;
    };
    simulation.runTrial(1, new Float64Array(widthOf(simulation.stored)), [
      {
        events: [EVENT.DiseaseDeaths],
        onEvent(world, _, person) {
          if (Math.floor(world.year) === 2007) counted.yll += 4 * (60 - world.age(person) / 365 / 2);
        },
        onStepEnd(world) {
          const years = Math.min(2008, world.plan.clock.years[world.step + 1]) - Math.max(2007, world.year);
          for (const person of years > 0 ? world.people.present() : []) {
            counted.alive += 4 * years;
            counted.yld += 4 * years * weightOf(world, person);
            counted.states.add(weightOf(world, person));
          }
        },
      },
    ]);
    expect(counted.states.size).toBe(5);
    expect(counted.yll).toBeGreaterThan(0);
    const stored = ["YLD", "YLL", "DALYs", "PersonYears"].flatMap((measure) =>
      run.means({ measure, group: "all", year: 2007 }),
    );
    expect(stored).toEqual(near([counted.yld, counted.yll, counted.yld + counted.yll, counted.alive], 6));
    expect(run.record.assumptions).toEqual([expect.stringMatching(/GBD's convention.*study's life table.*AIDS 0\.9,/)]);
  });
});

describe("EMODAnalyzeR's convention", () => {
  const burdenOf = (rows: Record<string, string | number>[], year: number) => {
    const times = rows.map((row) => ({
      year: Number(row.Year),
      infected: Number(row.Infected),
      onArt: Number(row.On_ART),
      deaths: [Number(row.Died_from_HIV)],
    }));
    return spreadBurden(year, times, [Number(rows[0].Age)], WEIGHTS.EMODAnalyzeR, 80);
  };

  it.runIf(hasShared)("gives what calculate.DALY did", () => {
    const [input, answers] = ["input", "emodanalyzer"].map((name) =>
      readCsv(join(SHARED, `decisions/cea_case/daly_${name}.csv`)),
    );
    const ours = answers.map(({ year }) => burdenOf(input, Number(year)));
    expect(ours.map(({ yll }) => yll)).toEqual([2, 2, 2]);
    expect(ours.map(({ yld, yll }) => yld + yll)).toEqual(near(answers.map(({ daly }) => Number(daly))));
  });

  it.each([
    [30, 51],
    [80, 1],
    [95, 1],
  ])("spreads a death at %d over %d years", (Age, years) => {
    const rows = [{ Year: 2001, Age, Infected: 0, On_ART: 0, Died_from_HIV: 1 }];
    expect([1999, 2000, 1999 + years, 2000 + years].map((year) => burdenOf(rows, year).yll)).toEqual([0, 1, 1, 0]);
  });

  it.each([0, 1])("agrees with its formula on the trial's own report, whose old format is %d", async (isOld) => {
    const set = {
      ...SMALL,
      [BY_AGE]: 1,
      [`${BY_AGE}_Use_Old_Format`]: isOld,
      [`${BY_AGE}_Collect_Age_Bins_Data`]: [0, 15, 22.5, 35, 70, 85],
      "config/Report_HIV_Period": 365,
    };
    const run = await runStudy({ ...STUDY, set, health: { convention: "emodanalyzer", lifeExpectancy: 40 } });
    const text = (await trial(run.location, 1, { byAge: true })) as unknown as string;
    const rows = Papa.parse<any>(text, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;
    const yearOf = (row: any) => Math.floor(row.Year - 0.5);
    const expected = [2005, 2006, 2007, 2008, 2009, 2010].map((year) => {
      const own = rows.filter((row) => yearOf(row) === year);
      const dead = rows.filter((row) => yearOf(row) <= year && yearOf(row) - Math.min(row.Age, 40) + 41 > year);
      const weighed = sum(own.map((row) => 0.274 * (row.Infected - row.On_ART) + 0.078 * row.On_ART));
      expect(dead.some((row) => yearOf(row) < 2005 && row.Died_from_HIV > 0)).toBe(true);
      return weighed / new Set(own.map((row) => row.Year)).size + sum(dead.map((row) => row.Died_from_HIV));
    });
    expect(run.means({ measure: "DALYs" })).toEqual(near(expected));
    expect(run.record.assumptions![0]).toContain("EMODAnalyzeR's convention");
  });

  it("warns where the report leaves out years or ages", async () => {
    const set = { [`${BY_AGE}_Stop_Year`]: 2008, [`${BY_AGE}_Collect_Age_Bins_Data`]: [15, 50] };
    const said = await validate(aStudy({ ...STUDY, set, health: { convention: "EMODAnalyzeR" } }));
    expect(said.map(({ problem }) => problem).join()).toMatch(/no rows for 3 years from 2008 to 2010.*under 15/);
  });
});

it.each(["GBD", "EMODAnalyzeR"])("shares a whole trial between weights, under %s's convention", async (convention) => {
  const scenarios = { Usual: {}, Lighter: { "health/weights/*": { scale: 0.5 } } };
  const run = await runStudy({ ...STUDY, health: { convention }, scenarios });
  const alone = await runStudy({ ...STUDY, health: { convention }, scenarios }, {}, { scenarios: ["Lighter"] });
  expect(run.rows({ scenario: "Lighter" })).toEqual(alone.rows({}));
  const [usual, lighter] = Object.keys(scenarios).map((scenario) => run.means({ scenario, measure: "YLD" }));
  expect(lighter).toEqual(near(usual.map((value) => value / 2)));
  expect(Math.min(...usual)).toBeGreaterThan(0);

  const opened = await Run.open(new FolderStore(run.location));
  const [first, second] = [opened.simulation(0), opened.simulation(1)];
  expect(first.course!.sharedWith(second, 1)).toEqual({ steps: first.course!.steps });
});

it.each(Object.entries(BUSY))("counts the years that each intervention is held, in a busy %s campaign", (_, busy) => {
  const { events, ...choices } = busy;
  const simulation = simulationOf(events, choices);
  const expected = new Map<string, number>();
  const values = new Float64Array(widthOf(simulation.stored));
  simulation.runTrial(1, values, [
    {
      onStepEnd({ plan, people, held, step }) {
        const years = plan.clock.years[step + 1] - plan.clock.years[step];
        for (const person of people.present())
          plan.interventionNames.names.forEach((name, id) => {
            if (held.some(person, (__, one) => one.name === id && Boolean(one.behaviour.lasts)))
              expected.set(name, (expected.get(name) ?? 0) + years * plan.settings.weight);
          });
      },
    },
  ]);
  expect(expected.size).toBeGreaterThan(1);
  for (const [name, years] of expected) {
    const own = simulation.stored.filter(({ measure, group }) => measure.startsWith("YearsCovered") && group === name);
    const stored = own.flatMap((series) =>
      series.periods.map((__, period) => values[firstColumnOf(simulation.stored, series) + period]),
    );
    expect(sum(stored), name).toBeCloseTo(years, 6);
  }
});

it.each<[object, RegExp]>([
  [{ health: { convention: "GDB" } }, /no convention "GDB"/],
  [{ health: { weights: { untreated: 0.3 } } }, /no state "untreated".*early, symptomatic/],
  [{ health: { weights: { aids: 58 } } }, /58 cannot be used/],
  [{ health: { lifeTable: { 5: 60 } } }, /does not begin at age 0/],
  [{ health: { lifeTable: { 0: 60, "1-4": 60 } } }, /"1-4" cannot be used as an age/],
  [{ health: { convention: "EMODAnalyzeR", lifeTable: { 0: 60 } } }, /uses no life table/],
  [{ set: { "health/weights/onART": 0.1 } }, /health\/weights\/onArt/],
  [{ set: { "health/weights/aids": 2 } }, /weight from 0 to 1/],
  [{ ...WORKFORCE, campaign: undefined, set: undefined, health: {} }, /a campaign's DALYs/],
])("refuses %j", async (keys, message) => {
  const errors = await errorsOf({ ...STUDY, ...keys });
  expect(errors.map(({ problem, remedy }) => `${problem} ${remedy}`).join()).toMatch(message);
});
