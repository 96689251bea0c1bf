import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import type { Problem } from "../../../lib/base/errors.js";
import { type InsetChart, run, trial, validate } from "../../../lib/index.js";
import { diskPath, diskSource } from "../../../lib/input/disk-source.js";
import { InputFiles } from "../../../lib/input/files.js";
import { Problems } from "../../../lib/input/problems.js";
import { read } from "../../../lib/models/campaign/input/reader.js";
import { campaign } from "../../../lib/models/campaign/model.js";
import { CampaignSimulation } from "../../../lib/models/campaign/simulation.js";
import { widthOf } from "../../../lib/models/layout.js";
import type { ModelOptions } from "../../../lib/models/model.js";
import { aWorld } from "../../emod/world.js";
import { readCsv, ROOT, scratch } from "../../support/files.js";
import {
  broadcast,
  filesOf,
  give,
  HIGH_RISK,
  INFECT,
  type Keys,
  MEN,
  repeat,
  setCare,
  type Setting,
} from "../campaign/campaigns.js";

const MONTH = 365 / 12;
const COUNTRY = join(ROOT, "examples/country");
const ALL_REPORTS = ["by-age", "events", "transmission", "art"];
const BY_AGE = "Report_HIV_ByAgeAndGender";
const prefixed = (stem: string, options: Keys) =>
  Object.fromEntries(Object.entries(options).map(([key, value]) => [`${stem}_${key}`, value]));
const byAge = (options: Keys) => ({ [BY_AGE]: 1, ...prefixed(BY_AGE, options) });
const total = (rows: any[], column: string) => rows.reduce((sum, row) => sum + row[column], 0);
const rowsIn = (text: string) =>
  Papa.parse<any>(text, {
    header: true,
    skipEmptyLines: true,
    dynamicTyping: true,
    transformHeader: (name) => name.trim(),
  }).data;

/** The made-up world has no partnerships, which is beside the point here. */
const saidIn = (problems: Problem[]) =>
  problems.flatMap(({ level, problem, remedy }) =>
    problem.includes("no Society") ? [] : `${level}: ${problem} ${remedy}`,
  );

function folderOf(events: Keys[], setting: Setting) {
  const folder = scratch();
  for (const [name, value] of Object.entries(filesOf(events, setting)))
    writeFileSync(join(folder, name), JSON.stringify(value));
  return folder;
}

/** `config` is laid over the folder's own. */
async function open(folder: string, options: ModelOptions = {}, config: Keys = {}) {
  const problems = new Problems();
  const files = await read(new InputFiles(diskSource), diskPath(folder), options, problems);
  Object.assign((files.config.value as any).parameters, config);
  campaign.check(files, problems);
  const said = saidIn(problems.all);
  const start = () => {
    const simulation = new CampaignSimulation(files, 1);
    return { simulation, values: new Float64Array(widthOf(simulation.stored)) };
  };
  return {
    said,
    start,
    reports() {
      const { simulation, values } = start();
      return simulation.runReporting!(1, values).map(({ pieces }) => pieces.join(""));
    },
    chart() {
      const { simulation, values } = start();
      return (simulation.describeTrial(1, values, {}) as InsetChart).Channels;
    },
  };
}

describe("a trial's reports", () => {
  const config = {
    Simulation_Duration: 20 * 365,
    ...byAge({
      Add_Transmitters: 1,
      Add_Relationships: 1,
      Event_Counter_List: ["HappyBirthday", "STIExposed", "PFA_Entered"],
    }),
    [`${BY_AGE}_Collect_Targeting_Config_Data`]: [{ class: "HasHadMultiplePartnersInLastNumMonths" }],
  };

  it("leave its values as they are, and agree with each other", async () => {
    const plain = (await open(COUNTRY, {}, config)).start();
    expect(plain.simulation.runReporting).toBeUndefined();
    plain.simulation.runTrial(3, plain.values);
    const { simulation, values } = (await open(COUNTRY, { reports: ALL_REPORTS }, config)).start();
    const reports = simulation.runReporting!(3, values);
    expect(values).toEqual(plain.values);
    expect(reports.map(({ name }) => name)).toEqual([
      "ReportHIVByAgeAndGender",
      "ReportEventRecorder",
      "TransmissionReport",
      "ReportHIVART",
    ]);

    const [table, events, transmissions, art] = reports.map(({ pieces }) => rowsIn(pieces.join("")));
    const lastYear = table.at(-1).Year;
    expect(total(table, "Transmitters")).toBeGreaterThan(50);
    expect(total(table, "Transmitters")).toBe(transmissions.filter(({ YEAR }) => YEAR <= lastYear).length);
    expect(
      total(
        table.filter((row) => row.MeetsTargetingConfig_1 === 1),
        "Population",
      ),
    ).toBeGreaterThan(total(table, "Has Concurrent Partners"));
    expect(transmissions.filter((row) => row.SRC_GENDER === row.DEST_GENDER || row.SRC_INF_AGE > row.SRC_AGE)).toEqual(
      [],
    );
    expect(art).not.toEqual([]);
    expect(art.map(({ ID, StartingART }) => [ID, StartingART ? "StartedART" : "StoppedART"])).toEqual(
      events
        .filter(({ Event_Name }) => /^St\w+ART$/.test(Event_Name))
        .map((row) => [row.Individual_ID, row.Event_Name]),
    );
  });

  it("keep to the ART report's own years, and give the latest CD4 result or -1", async () => {
    const events = [
      give(0, INFECT),
      give(1, { class: "HIVDrawBlood", Positive_Diagnosis_Event: "Drawn" }, MEN),
      give(2, { class: "AntiretroviralTherapy" }),
      give(20, { class: "ARTDropout" }),
    ];
    const folder = folderOf(events, { config: { Report_HIV_ART_Stop_Year: 2000.03 } });
    const rows = rowsIn((await open(folder, { reports: ["art"] })).reports()[0]);
    expect(new Set(rows.map((row) => `${row.Gender} ${row.CD4 > 0} ${row.StartingART}`))).toEqual(
      new Set(["0 true 1", "1 false 1"]),
    );
  });

  it("keep the events that pass the recorder's filters", async () => {
    const filters = {
      Start_Year: 2000.01,
      End_Year: 2000.02,
      Min_Age_Years: 20,
      Max_Age_Years: 30,
      Node_IDs_Of_Interest: [2],
      Must_Have_IP_Key_Value: "Risk:HIGH",
    };
    const options = { Events: ["Tick"], Individual_Properties: ["Risk"], PropertyChange_IP_Key_Of_Interest: "Risk" };
    const folder = folderOf([give(0, broadcast("Tick"), repeat(-1, 1)), give(5, setCare("In"))], {
      nodes: 2,
      days: 10,
      config: { Report_Event_Recorder: 1, ...prefixed("Report_Event_Recorder", options) },
    });
    const rowsWith = async (more: Keys) =>
      rowsIn((await open(folder, { reports: ["events"] }, prefixed("Report_Event_Recorder", more))).reports()[0]);
    const [all, kept] = [await rowsWith({}), await rowsWith(filters)];
    expect(all).toHaveLength(400 * 10);
    expect(kept).not.toEqual([]);
    expect(kept).toEqual(
      all.filter(
        ({ Time, Age, Node_ID, Risk }) =>
          Time >= 4 && Time <= 7 && Age >= 7300 && Age <= 10_950 && Node_ID === 2 && Risk === "HIGH",
      ),
    );
  });
});

describe("the by-age report", () => {
  const events = [give(0, INFECT, HIGH_RISK), give(1, { class: "MaleCircumcision" }, MEN), give(2, broadcast("Ping"))];
  const tableWith = async (options: Keys) =>
    (
      await open(folderOf(events, { days: 20, config: { Report_HIV_Period: 30, ...byAge(options) } }), {
        reports: ["by-age"],
      })
    ).reports()[0];

  it("has the strata and counts that the config asks for, under EMOD's header", async () => {
    const text = await tableWith({
      Collect_Gender_Data: 1,
      Collect_Age_Bins_Data: [0, 15],
      Collect_IP_Data: ["Risk"],
      Collect_Circumcision_Data: 1,
      Collect_HIV_Data: 1,
      Add_Transmitters: 1,
      Event_Counter_List: ["Ping"],
    });
    expect(text.split("\n")[0]).toBe(
      "Year, NodeId, Gender, IP_Key:Risk, IsCircumcised, HasHIV, Age, Population, Infected, Newly Infected, On_ART, Died, Died_from_HIV, Tested Past Year or On_ART, Tested Ever, Diagnosed, Newly Tested Positive, Newly Tested Negative,Transmitters,Ping",
    );
    const rows = rowsIn(text);
    expect(rows).toHaveLength(3 * 2 * 2 * 2);
    expect(total(rows, "Ping")).toBe(200);
    const peopled = rows.filter(({ Population }) => Population > 0);
    expect(
      new Set(peopled.map((row) => [row.Gender, row["IP_Key:Risk"], row.IsCircumcised, row.HasHIV].join())),
    ).toEqual(new Set(["0,LOW,1,0", "0,HIGH,1,1", "1,LOW,0,0", "1,HIGH,0,1"]));
  });

  it("leaves out those below the first bin, and has one row without bins or sexes", async () => {
    const [whole] = rowsIn(await tableWith({ Collect_Gender_Data: 0, Collect_Age_Bins_Data: [] }));
    expect(Object.keys(whole).slice(0, 3)).toEqual(["Year", "NodeId", "Population"]);
    const [all, older] = [[0, 30], [30]].map(async (bins) =>
      rowsIn(await tableWith({ Collect_Gender_Data: 0, Collect_Age_Bins_Data: bins })),
    );
    expect(total(await all, "Population")).toBe(whole.Population);
    expect(await older).toEqual((await all).slice(1));
  });

  // EMOD 2.37 gives these: the old format's first row has one step more than the rest.
  it("counts from the first step of its Start_Year, and falls on whole and half years", async () => {
    const options = {
      Start_Year: 1980,
      Stop_Year: 1982,
      Use_Old_Format: 1,
      Collect_Gender_Data: 0,
      Collect_Age_Bins_Data: [],
      Event_Counter_List: ["Tick"],
    };
    const config = { Base_Year: 1960.5, Simulation_Timestep: MONTH, Report_HIV_Period: 365, ...byAge(options) };
    const folder = folderOf([give(0, broadcast("Tick"), repeat(-1, 1))], { people: 1, days: 9000, config });
    const rows = rowsIn((await open(folder, { reports: ["by-age"] })).reports()[0]);
    expect(rows.map(({ Year, Tick }) => [Year, Tick])).toEqual([
      [1980.5, 7],
      [1981, 6],
      [1981.5, 6],
    ]);
  });

  it("is printed by trial without the header's spaces", async () => {
    const folder = folderOf(events, { days: 20, config: { Report_HIV_Period: 30, ...byAge({ Collect_HIV_Data: 1 }) } });
    const { location } = await run(folder, { trials: 1, threads: 1, out: scratch() });
    expect(await trial<string>(location, 1, { byAge: true })).toMatch(/^Year,NodeId,Gender,HasHIV,Age,Population,/);
  });
});

describe("checking reports", () => {
  const saidOf = async (config: Keys, reports?: string[]) =>
    (await open(folderOf([give(0, broadcast("Ping"))], { days: 365, config }), { reports })).said;

  it("names those that are switched on and will not be written", async () => {
    const config = {
      Report_Transmission: 1,
      Report_HIV_ART: 1,
      Report_HIV_Mortality: 1,
      Custom_Reports_Filename: "custom.json",
    };
    expect(await saidOf(config)).toEqual([
      expect.stringMatching(
        /^note: .*not be written: Report_Transmission, Report_HIV_ART\. Give --reports transmission,art /,
      ),
      expect.stringMatching(/^note: .*Custom_Reports_Filename, Report_HIV_Mortality, so they will not be written/),
    ]);
    expect(await saidOf({ Report_Transmission: 1 }, ["transmission"])).toEqual([]);
  });

  it.each<[Keys, string[] | undefined, RegExp]>([
    [{}, ["by-sex"], /^error: There is no report "by-sex"/],
    [{ Simulation_Type: "GENERIC_SIM" }, ["art"], /^error: The art report needs an HIV_SIM/],
    [byAge({ Collect_IP_Data: ["Rsik"] }), ["by-age"], /^error: .*"Rsik".*nearest is "Risk"/],
    [byAge({ Collect_IP_Data: ["Rsik"] }), undefined, /^warning: .*"Rsik"/],
    [byAge({ Collect_Age_Bins_Data: [0, 30, 15] }), ["by-age"], /^error: .*bins do not rise/],
    [byAge({ Collect_IP_Data: Array.from({ length: 20 }, () => "Care") }), ["by-age"], /^error: .*GB for each trial/],
    [byAge({ Start_Year: 2050 }), ["by-age"], /^warning: .*no rows/],
    [byAge({ Event_Counter_List: ["Pnig"] }), ["by-age"], /^note: .*"Pnig", which nothing raises/],
    [byAge({ Collect_Intervention_Data: ["PrEP"] }), ["by-age"], /^note: .*"PrEP", which nobody is given/],
    [{ Report_Event_Recorder_Start_Day: 100 }, ["events"], /^warning: .*no effect in HIV_SIM/],
    [{ Report_Event_Recorder_Node_IDs_Of_Interest: [9] }, ["events"], /^error: There is no node 9/],
    [{ Report_Event_Recorder: 1 }, ["events"], /^warning: .*no rows/],
    [{ Inset_Chart_Has_IP: ["Rsik"] }, undefined, /^warning: .*"Rsik"/],
  ])("finds the fault in %j with %j", async (config, reports, expected) => {
    expect(await saidOf(config, reports)).toContainEqual(expect.stringMatching(expected));
  });
});

describe("the chart", () => {
  it("counts acts and relationships over the same couples, however many die", async () => {
    const config = {
      Simulation_Duration: 730,
      x_Other_Mortality: 100,
      x_Base_Population: 5,
      Enable_Coital_Dilution: 0,
    };
    const opened = await open(COUNTRY, {}, config);
    const rate = opened.start().simulation.plan.nodes[0].society!.kinds[0].actsPerDay;
    const acts = opened.chart()["Coital Acts-TRANSITORY"].Data.slice(3);
    // Dividing by the couples that outlive the step gives about 8 % more.
    expect(Math.abs(acts.reduce((sum, count) => sum + count) / acts.length / (rate * MONTH) - 1)).toBeLessThan(0.03);
  });

  it("counts the newly symptomatic in the step after their event, as EMOD does", async () => {
    const config = {
      Simulation_Type: "GENERIC_SIM",
      Base_Infectivity: 0,
      Incubation_Period_Distribution: "CONSTANT_DISTRIBUTION",
      Incubation_Period_Constant: 3,
      Infectious_Period_Distribution: "CONSTANT_DISTRIBUTION",
      Infectious_Period_Constant: 5,
      Symptomatic_Infectious_Offset: 2,
    };
    const opened = await open(folderOf([give(2, { class: "OutbreakIndividual" })], { days: 10, people: 50, config }));
    expect(opened.chart()["Newly Symptomatic"].Data).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 50, 0]);
  });

  it("has the channels that its settings add", async () => {
    const config = { Inset_Chart_Has_IP: ["Care"], Inset_Chart_Has_Interventions: ["MaleCircumcision"] };
    const chart = (
      await open(folderOf([give(1, setCare("In")), give(1, { class: "MaleCircumcision" }, MEN)], { days: 2, config }))
    ).chart();
    expect(["None", "In", "Lost"].map((value) => chart[`HasIP_Care:${value}`].Data)).toEqual([
      [1, 0],
      [0, 1],
      [0, 0],
    ]);
    expect(chart.Has_MaleCircumcision.Data).toEqual([0, chart["Number of Circumcised Males"].Data[1] / 200]);
  });
});

describe("part years", () => {
  async function summaryOf(Base_Year: number, days: number, options: ModelOptions = {}) {
    const folder = folderOf([give(0, broadcast("Tick"), repeat(-1, 1))], {
      people: 1,
      days,
      config: { Base_Year, Simulation_Timestep: MONTH },
    });
    const { location } = await run(folder, { ...options, trials: 1, threads: 1, out: scratch() });
    const rows = readCsv(location, "summary.csv");
    const byYear = (measure: string, group: string) =>
      Object.fromEntries(
        rows
          .filter((row) => row.measure === measure && row.group === group)
          .map(({ year, mean }) => [year, Number(mean)]),
      );
    return {
      ticks: byYear("Events", "Tick"),
      people: byYear("Statistical Population", "all"),
      warnings: saidIn(await validate(folder, options)),
    };
  }

  it("keep their stocks and lose their flows, with one warning", async () => {
    expect(await summaryOf(2000.5, 3 * 365)).toEqual({
      ticks: { 2001: 12, 2002: 12 },
      people: { 2000: 1, 2001: 1, 2002: 1, 2003: 1 },
      warnings: [expect.stringMatching(/^warning: .*only part of 2000 and of 2003.*left out/)],
    });
  });

  it("keep their flows where no year is whole", async () => {
    expect(await summaryOf(2000, 183)).toMatchObject({ ticks: { 2000: 6 }, warnings: [] });
    expect(await summaryOf(2000.75, 183)).toMatchObject({
      ticks: { 2000: 3, 2001: 3 },
      warnings: [expect.stringContaining("that part alone")],
    });
    expect((await summaryOf(2000.5, 3 * 365, { years: [2003, 2003] })).ticks).toEqual({ 2003: 6 });
  });

  it("bring no warning outside --years, or when a year is only a step short", async () => {
    expect((await summaryOf(2000.5, 3 * 365, { years: [2001, 2002] })).warnings).toEqual([]);
    expect(await summaryOf(2000, 2 * 365 - 1)).toMatchObject({ ticks: { 2000: 12, 2001: 11 }, warnings: [] });
  });
});

describe("relationships that began outside the queues", () => {
  const [COUNT, SHARE] = ["Num Rels Outside PFA", "Fraction of New Infections From Rels Outside PFA"];
  const meet = { class: "StartNewRelationship", Relationship_Type: "MARITAL", Relationship_Created_Event: "Met" };
  const societyOf = (isPairing: boolean) =>
    (aWorld({ people: [1], steps: 1, isPairing }, []).demographics.Defaults as { Society: Keys }).Society;
  async function trialOf(events: Keys[], { config, ...setting }: Setting) {
    const folder = folderOf(events, { ...setting, config: { Base_Infectivity: 0.2, ...config } });
    const opened = await open(folder, { reports: ["transmission"] });
    return { chart: opened.chart(), rows: rowsIn(opened.reports()[0]) };
  }

  it.each([1, 0.3])("are marked, and counted in the chart, with a sample rate of %d", async (rate) => {
    const society = societyOf(true) as Record<string, Record<string, Keys>>;
    society.MARITAL.Pair_Formation_Parameters.Formation_Rate_Constant = 0;
    const events = [give(0, INFECT, HIGH_RISK), give(30, meet, MEN), give(32, INFECT, { Demographic_Coverage: 0.1 })];
    const sampling = { Individual_Sampling_Type: "FIXED_SAMPLING", Base_Individual_Sample_Rate: rate };
    const { chart, rows } = await trialOf(events, { days: 120, people: 600, society, config: sampling });
    const typeOf = (row: any) => row[Object.keys(row).find((name) => name.startsWith("REL_TYPE"))!];
    const marked = rows.filter((row) => row.Is_rel_outside_PFA === 1);
    expect(marked).toEqual(rows.filter((row) => typeOf(row) === 2));
    expect(Math.min(marked.length, rows.length - marked.length)).toBeGreaterThan(0);
    expect(chart[COUNT].Data).toEqual(chart["Active MARITAL Relationships"].Data);
    expect(chart[SHARE].Data).toEqual(
      chart["New Infections"].Data.map((all, day) =>
        expect.closeTo(all && marked.filter((row) => row.SIM_TIME === day).length / rate / all, 9),
      ),
    );
  });

  it("are still marked when the source has left earlier in the same step", async () => {
    const leave = { class: "MigrateIndividuals", NodeID_To_Migrate_To: 2, Is_Moving: 1 };
    const events = [give(0, INFECT, MEN), give(10, meet, MEN), give(10, leave, MEN)];
    const { chart, rows } = await trialOf(events, { days: 11, nodes: 2, society: societyOf(false) });
    expect(rows.filter((row) => row.SRC_ID < row.DEST_ID).length).toBeGreaterThan(0);
    expect(rows.filter((row) => row.Is_rel_outside_PFA !== 1)).toEqual([]);
    expect(chart[SHARE].Data[10]).toBe(1);
  });
});
