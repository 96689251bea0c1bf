import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { beforeAll, describe, expect, it } from "vitest";
import { type InsetChart, run, trial } from "../../../lib/index.js";
import { readCsv, scratch } from "../../support/files.js";
import { filesOf, give, HIGH_RISK, INFECT, MEN } from "../campaign/campaigns.js";

const TEST = { class: "HIVRapidHIVDiagnostic", Positive_Diagnosis_Event: "Positive" };
const TESTED = { Targeting_Config: { class: "IsHivPositive", And_Has_Received_Positive_Results: "YES" } };

let location: string;
const rowsOf = async (view: { events?: boolean; byAge?: boolean }) =>
  Papa.parse<any>(await trial<string>(location, 1, view), { header: true, skipEmptyLines: true, dynamicTyping: true })
    .data;
const total = (rows: any[], column: string) => rows.reduce((sum, row) => sum + row[column], 0);

beforeAll(async () => {
  const folder = scratch();
  const events = [
    give(0, INFECT, HIGH_RISK),
    give(5, TEST, MEN),
    give(10, { class: "AntiretroviralTherapy" }, { ...TESTED, Demographic_Coverage: 0.5 }),
  ];
  const config = { Report_HIV_Period: 730, Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data: [0, 30] };
  for (const [name, value] of Object.entries(filesOf(events, { days: 365, people: 1000, config })))
    writeFileSync(join(folder, name), JSON.stringify(value));
  ({ location } = await run(folder, { trials: 20, threads: 1, out: scratch() }));
});

describe("an HIV run", () => {
  it("reports by age and sex what its events add up to", async () => {
    const [table, events] = [await rowsOf({ byAge: true }), await rowsOf({ events: true })];
    expect(table.map(({ Gender, Age }) => `${Gender} ${Age}`)).toEqual(["0 0", "0 30", "1 0", "1 30"]);
    for (const { Gender, Age, ...row } of table) {
      const count = (name: string) =>
        events.filter(
          (one) => one.Event_Name === name && one.Gender === "MF"[Gender] && one.Age >= 30 * 365 === (Age === 30),
        ).length;
      expect(row).toMatchObject({
        "Newly Tested Positive": count("HIVTestedPositive"),
        "Newly Tested Negative": count("HIVTestedNegative"),
        Died_from_HIV: count("DiseaseDeaths"),
      });
    }
    expect(total(table, "Newly Infected")).toBe(events.filter((one) => one.Event_Name === "NewInfectionEvent").length);
  });

  it("has the same stocks in that report as in its chart", async () => {
    const [table, { Channels }] = [await rowsOf({ byAge: true }), await trial<InsetChart>(location, 1)];
    const [people, share] = ["Statistical Population", "Infected"].map((name) => Channels[name].Data[364]);
    expect([total(table, "Population"), total(table, "Infected")]).toEqual([people, Math.round(share * people)]);
  });

  it("gives prevalence and the cascade, each step as a share of the one before", () => {
    const means = Object.fromEntries(
      readCsv(location, "summary.csv").map(({ measure, group, mean }) => [`${measure} ${group}`, Number(mean)]),
    );
    // Half are infected, the men are tested, and half of those who know are treated. A few die within the year.
    for (const name of ["Prevalence all", "Cascade Diagnosed", "Cascade OnART"])
      expect(means[name]).toBeCloseTo(0.5, 1);
    expect(means["Cascade Suppressed"]).toBeGreaterThan(0.95);
  });
});
