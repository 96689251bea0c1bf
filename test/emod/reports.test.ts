import Papa from "papaparse";
import { beforeAll, describe, expect, it } from "vitest";
import type { Json } from "../../scripts/emod/inputs.js";
import { ART, broadcast, CIRCUMCISION, every, HIV_TEST, INFECTION, onDay } from "./campaign.js";
import { countBy, expectSimilarMeans } from "./compare.js";
import { type Both, ensemblesOf, reportsOf, type Row } from "./engines.js";
import { aWorld } from "./world.js";

const MONTH = 365 / 12;
const ONCE = { emod: 1, ours: 1 };
const share = (Demographic_Coverage: number, more: Json = {}): Json => ({ Demographic_Coverage, ...more });
const prefixed = (stem: string, options: Json): Json =>
  Object.fromEntries(Object.entries(options).map(([key, value]) => [`${stem}_${key}`, value]));
const byAge = (options: Json): Json => ({ Report_HIV_Period: 365, ...prefixed("Report_HIV_ByAgeAndGender", options) });
const rowsIn = (text: string): Row[] =>
  Papa.parse<Row>(text, { header: true, skipEmptyLines: true, transformHeader: (name) => name.trim() }).data;
const headerOf = (text: string): string => text.slice(0, text.indexOf("\n"));
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const EPIDEMIC = {
  Enable_Birth: 1,
  Enable_Natural_Mortality: 1,
  Base_Infectivity: 0.004,
  Enable_Maternal_Infection_Transmission: 1,
  Maternal_Infection_Transmission_Probability: 0.3,
};
const CARE = [
  onDay(0, { ...INFECTION, Incubation_Period_Override: 0 }, share(0.3)),
  onDay(60, CIRCUMCISION, share(0.4, { Target_Demographic: "ExplicitGender", Target_Gender: "Male" })),
  onDay(60, { class: "ModifyStiCoInfectionStatus", New_STI_CoInfection_Status: 1 }, share(0.1)),
  onDay(90, HIV_TEST, share(0.3, every(6))),
  onDay(90, { class: "HIVDrawBlood", Positive_Diagnosis_Event: "Drawn" }, share(0.5, every(6))),
  onDay(200, ART, share(0.4, { Targeting_Config: { class: "IsHivPositive" } })),
  onDay(600, { class: "ARTDropout" }, share(0.5)),
];
const ALL_COUNTS = {
  Stratify_Infected_By_CD4: 1,
  Add_Transmitters: 1,
  Has_Intervention_With_Name: "MaleCircumcision",
  Event_Counter_List: ["Drawn", "GaveBirth"],
  Add_Relationships: 1,
  Add_Concordant_Relationships: 1,
};
const MANY_STRATA = {
  Collect_Gender_Data: 1,
  Collect_Age_Bins_Data: [15, 25.5, 50],
  Collect_IP_Data: ["Risk"],
  Collect_Intervention_Data: ["MaleCircumcision"],
  Collect_Targeting_Config_Data: [{ class: "IsPregnant", Is_Equal_To: 1 }],
  Collect_Circumcision_Data: 1,
  Collect_HIV_Stage_Data: 1,
};

describe("the by-age report", () => {
  it.each<[string, Json]>([
    ["every count and many strata", { ...ALL_COUNTS, ...MANY_STRATA }],
    ["no strata", {}],
    ["circumcision but not sex", { Collect_Circumcision_Data: 1, Collect_HIV_Data: 1, Collect_On_Art_Data: 1 }],
    ["two properties", { Collect_Gender_Data: 1, Collect_IP_Data: ["Risk", "Care"] }],
    ["its own years", { Start_Year: 2000.7, Stop_Year: 2002.2 }],
    ["the old times", { Start_Year: 2001, Stop_Year: 2002.5, Use_Old_Format: 1 }],
  ])("has EMOD's header, and its rows in its order, with %s", async (_, options) => {
    const world = aWorld({ people: [20, 20, 20], steps: 36, dt: MONTH, config: byAge(options) }, CARE);
    const { emod, ours } = await reportsOf(world, ["by-age"], ONCE);
    const strata = headerOf(emod[0][0]).split(",").indexOf(" Population");
    const labels = (text: string): string[] => text.split("\n").map((line) => line.split(",", strata).join());
    expect(headerOf(ours[0][0])).toBe(headerOf(emod[0][0]));
    expect(labels(ours[0][0])).toEqual(labels(emod[0][0]));
  });

  // Nothing here is left to chance, so one step too few or too many fails.
  it.each([
    [1980, 1],
    [1990, 0],
    [2009, 1],
  ])("counts the same steps in each row from %d, with Use_Old_Format %d", async (Start_Year, Use_Old_Format) => {
    const options = { Start_Year, Use_Old_Format, Event_Counter_List: ["Tick"] };
    const config = { Base_Year: 1960.5, ...byAge(options) };
    const world = aWorld({ people: [5], steps: 720, dt: MONTH, config }, [onDay(0, broadcast("Tick"), every(1))]);
    const { emod, ours } = await reportsOf(world, ["by-age"], ONCE);
    expect(rowsIn(emod[0][0])[0].Tick).toBe(Use_Old_Format ? "35" : "30");
    expect(ours).toEqual(emod);
  });

  it("moves each month's births up a one-year bin in the same step", async () => {
    const ages = Array.from({ length: 40 }, (_, age) => age);
    const options = { Collect_Age_Bins_Data: ages, Event_Counter_List: ["Births"] };
    const config = {
      Enable_Birth: 1,
      Birth_Rate_Dependence: "FIXED_BIRTH_RATE",
      ...byAge(options),
      Report_HIV_Period: 2 * MONTH,
    };
    const world = aWorld({ people: [1], steps: 480, dt: MONTH, config }, []);
    const { NodeAttributes, IndividualAttributes } = world.demographics.Defaults as Record<string, Json>;
    NodeAttributes.BirthRate = 0.3;
    Object.assign(IndividualAttributes.AgeDistribution as Json, { ResultValues: [50, 51, 52, 53] });
    const { emod, ours } = await reportsOf(world, ["by-age"], ONCE);
    // Nobody dies, so a bin is first lived in when the first month's births reach it.
    const reached = (text: string): (string | undefined)[] => {
      const rows = rowsIn(text).filter(({ Population }) => Population !== "0");
      return ages.map((age) => rows.find(({ Age }) => Number(Age) === age)?.Year);
    };
    expect(reached(ours[0][0])).toEqual(reached(emod[0][0]));
  });
});

describe("the reports of an epidemic", () => {
  const RUNS = { emod: 12, ours: 36 };
  let texts: Both<string[][]>;
  beforeAll(async () => {
    const config = { ...EPIDEMIC, ...byAge({ ...ALL_COUNTS, ...MANY_STRATA }) };
    const world = aWorld({ people: [3000, 1000], steps: 30, dt: MONTH, isPairing: true, config }, CARE);
    texts = await reportsOf(world, ["by-age", "transmission", "art"], RUNS);
  }, 250_000);

  /** Each figure must be within four standard errors. `power` is the relative error that this would just catch. */
  function compare(report: number, figuresOf: (rows: Row[]) => Record<string, number>) {
    expect(headerOf(texts.ours[0][report])).toBe(headerOf(texts.emod[0][report]));
    const [emod, ours] = [texts.emod, texts.ours].map((runs) => runs.map((run) => figuresOf(rowsIn(run[report]))));
    return Object.keys(emod[0]).map((name) => {
      const samples = [emod, ours].map((runs) => runs.map((figures) => figures[name] ?? 0));
      const means = samples.map((values) => sum(values) / values.length);
      const squares = sum(samples.flatMap((values, side) => values.map((value) => (value - means[side]) ** 2)));
      const allowed = 4 * Math.sqrt((squares / (RUNS.emod + RUNS.ours - 2)) * (1 / RUNS.emod + 1 / RUNS.ours));
      const isApart = !(Math.abs(means[1] - means[0]) <= allowed);
      return { name, emod: means[0], ours: means[1], isApart, power: allowed / Math.abs(means[0]) || 0 };
    });
  }
  /** `catches` gives, for some of the figures, a relative error that is more than the test allows. */
  function expectAgreement(found: ReturnType<typeof compare>, catches: Record<string, number>) {
    expect(found.filter(({ isApart }) => isApart)).toEqual([]);
    for (const [name, error] of Object.entries(catches))
      expect(found.find((figure) => figure.name === name)!.power).toBeLessThan(error);
  }
  const total = (rows: Row[], column: string): number => sum(rows.map((row) => Number(row[column])));
  const means = (rows: Row[], leftOut: RegExp): Record<string, number> => ({
    rows: rows.length,
    ...Object.fromEntries(
      Object.keys(rows[0]).flatMap((name) => (leftOut.test(name) ? [] : [[name, total(rows, name) / rows.length]])),
    ),
  });

  it("agree in each count of the by-age report, and in the people of each stratum", () => {
    const found = compare(0, (rows) => {
      const columns = Object.keys(rows[0]);
      const figures: Record<string, number> = {};
      for (const name of columns.slice(columns.indexOf("Population"))) figures[name] = total(rows, name);
      for (const name of columns.slice(1, columns.indexOf("Population"))) {
        for (const row of rows) {
          for (const count of ["Population", "Transmitters"]) {
            const key = `${count} with ${name} ${row[name]}`;
            figures[key] = (figures[key] ?? 0) + Number(row[count]);
          }
        }
      }
      return figures;
    });
    expectAgreement(found, {
      Population: 0.02,
      "Newly Infected": 0.07,
      Died: 0.09,
      "Current Partners": 0.05,
      Transmitters: 0.15,
    });
  });

  it("agree in the transmissions, and the mean of each column", () => {
    const found = compare(1, (rows) => ({
      ...means(rows, /_I[DP]$/),
      ...countBy(rows, (row) => `from ${row.SRC_IP}`),
    }));
    expectAgreement(found, { rows: 0.15, SRC_AGE: 0.05, SRC_lifetime_relationship_count: 0.12 });
  });

  it("agree in the starts and stops of ART, and the mean of each column", () => {
    const found = compare(2, (rows) => ({
      ...means(rows, /^ID$/),
      untested: rows.filter(({ CD4 }) => CD4 === "-1").length,
    }));
    expectAgreement(found, { rows: 0.08, CD4: 0.15 });
  });
});

describe("the event recorder", () => {
  const setCare = { class: "PropertyValueChanger", Target_Property_Key: "Care", Target_Property_Value: "Lost" };
  const events = [
    onDay(0, broadcast("Tick"), every(1)),
    onDay(100, setCare, {}, [2]),
    onDay(200, { ...setCare, Target_Property_Key: "Risk", Target_Property_Value: "HIGH" }),
    onDay(
      300,
      { class: "SimpleVaccine", Waning_Config: { class: "WaningEffectConstant", Initial_Effect: 1 } },
      {},
      [1],
    ),
  ];
  const GENERIC = { Simulation_Type: "GENERIC_SIM", Infectious_Period_Distribution: "CONSTANT_DISTRIBUTION" };

  // Everyone starts at 20 and at low risk, so that both engines have exactly the same rows.
  it.each<[Json, Json?]>([
    [{ Start_Year: 2000.5, End_Year: 2001.25, Start_Day: 400 }],
    [{ Start_Day: 91.25, End_Day: 300, Start_Year: 2001 }, GENERIC],
    [{ Min_Age_Years: 20.3, Max_Age_Years: 21.1 }],
    [{ Node_IDs_Of_Interest: [2] }],
    [{ Must_Have_IP_Key_Value: "Care:Lost" }],
    [{ Must_Have_Intervention: "SimpleVaccine" }],
    [{ PropertyChange_IP_Key_Of_Interest: "Care" }],
    [
      { PropertyChange_IP_Key_Of_Interest: "Risk", Events: ["PropertyChange"] },
      { ...GENERIC, Simulation_Type: "STI_SIM" },
    ],
  ])("keeps the same rows with %j", async (filters, more) => {
    const options = { Events: ["Tick"], Individual_Properties: ["Risk", "Care"], ...filters };
    const config = { ...more, ...prefixed("Report_Event_Recorder", options) };
    const world = aWorld({ people: [4, 3], steps: 24, dt: MONTH, config }, events);
    const { IndividualAttributes, IndividualProperties } = world.demographics.Defaults as Record<
      string,
      Record<string, Json>
    >;
    IndividualAttributes.AgeDistribution.ResultValues = [20.001, 20.002, 20.003, 20.004];
    IndividualProperties[0].Initial_Distribution = [1, 0];
    const { emod, ours } = await reportsOf(world, ["events"], ONCE);
    const lines = (text: string): string[] =>
      rowsIn(text)
        .map((row) => Object.values({ ...row, Individual_ID: "", Age: "", Gender: "" }).join())
        .toSorted();
    expect(headerOf(ours[0][0])).toBe(headerOf(emod[0][0]));
    expect(lines(emod[0][0])).not.toEqual([]);
    expect(lines(ours[0][0])).toEqual(lines(emod[0][0]));
  });
});

describe("the chart", () => {
  it("has the channels that its settings add", async () => {
    const options = { Has_IP: ["Risk"], Has_Interventions: ["MaleCircumcision"], Include_Pregnancies: 1 };
    const config = { ...EPIDEMIC, ...prefixed("Inset_Chart", options), Report_HIV_Event_Channels_List: ["Drawn"] };
    const charts = await ensemblesOf(aWorld({ people: [3000], steps: 12, dt: MONTH, config }, CARE), {
      emod: 6,
      ours: 18,
    });
    const [emod, ours] = [charts.emod, charts.ours].map(([{ Channels }]) =>
      Object.entries(Channels).map(([name, { Units }]) => `${name}: ${Units}`),
    );
    expect(ours).toEqual(emod);
    // From binomial errors, these allow roughly 4 %, 7 %, 6 %, 17 % and 3 %.
    for (const name of [
      "HasIP_Risk:HIGH",
      "Has_MaleCircumcision",
      "Possible Mothers",
      "Currently Pregnant",
      "Number of Events - Drawn",
    ])
      expectSimilarMeans(charts, name, 12);
    // Without its delay, and with those who die as their symptoms begin, the first steps would be off by a half or more.
    expectSimilarMeans(charts, "Newly Symptomatic", 1);
  });
});
