// Rationing in the example country, and what a study's checks make of it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { validate } from "../../../lib/index.js";
import { aStudy, runStudy } from "../../study/support.js";
import { carecast } from "../../support/cli.js";
import { ROOT, scratch } from "../../support/files.js";
import { broadcast, campaignOf, CLINIC, HIV, onDay, simulate, together, upon } from "./support.js";

const SHORT = { ...HIV, staff: { ...HIV.staff, Nurse: 7 } };
const YEARS_BEFORE = 5;
const resultOf = async (study: object, trial = 1) => (await simulate(study)).run(trial);

describe("in the example country", () => {
  it("changes no byte with ample staff, nor before its year with few", async () => {
    const [plain, ample, short] = await Promise.all(
      [{ ...HIV, rationing: undefined }, HIV, SHORT].map((study) => resultOf(study)),
    );
    for (const [key, values] of plain.all) {
      expect(ample.all.get(key), key).toEqual(values);
      expect(short.all.get(key)!.slice(0, YEARS_BEFORE), key).toEqual(values.slice(0, YEARS_BEFORE));
    }
    expect(ample.sum("Unmet/all") + ample.sum("WaitDays/all")).toBe(0);
    expect(ample.last("TimeUsed/Nurse") * 1000).toBeCloseTo(ample.last("Staff/Nurse"), 1);
    expect(short.all.get("Unmet/all")!.findIndex(Boolean)).toBe(YEARS_BEFORE);
  });

  it("tests, circumcises and treats nobody without nurses, and still counts the need", async () => {
    const [none, ample] = [await resultOf({ ...HIV, staff: { ...HIV.staff, Nurse: 0 } }), await resultOf(HIV)];
    for (const key of [
      "Events/TestedForHIV",
      "Events/HIVNewlyDiagnosed",
      "Events/Circumcised",
      "Cascade/OnART",
      "Cost/all",
    ]) {
      expect(none.last(key), key).toBe(0);
      expect(Math.max(...ample.all.get(key)!.slice(YEARS_BEFORE)), key).toBeGreaterThan(0);
    }
    expect(none.last("Unmet/all")).toBeCloseTo(none.last("Unmet/VMMC") + none.last("Unmet/HIVTest"), 6);
    // Everyone on ART misses one visit, which ends it.
    expect(none.sum("Unmet/ART")).toBe(none.all.get("Unmet/ART")![YEARS_BEFORE]);
    expect(none.sum("Events/TurnedAwayFromART")).toBeGreaterThan(0);
    expect(none.last("ServiceHours/HIV")).toBeGreaterThan((none.last("Unmet/all") * 20) / 60);
  });

  it("has four visits due in a year on ART, and lets treatment outlast those that are missed if asked to", async () => {
    const links = [{ ...HIV.links[2], stopsTreatment: 0 }];
    const [none, ample] = [await resultOf({ ...HIV, links, staff: { Nurse: 0 } }), await resultOf({ ...HIV, links })];
    const due = ample.all
      .get("Linked/ART")!
      .slice(-72)
      .reduce((a, b) => a + b);
    expect(ample.sum("Served/ART") / due).toBeCloseTo(1, 1);
    expect(none.sum("Unmet/ART") / due).toBeCloseTo(1, 1);
    expect(none.last("Cascade/OnART")).toBeGreaterThan(0.5);
  });

  it("ends the kind of ART that would start itself again", async () => {
    const full = {
      class: "AntiretroviralTherapyFull",
      Time_On_ART_Distribution: "CONSTANT_DISTRIBUTION",
      Time_On_ART_Constant: 99_999,
    };
    const path = "campaign/Events/6/Event_Coordinator_Config/Intervention_Config/Actual_IndividualIntervention_Config";
    const { all } = await resultOf({ ...HIV, set: { ...HIV.set, [path]: JSON.stringify(full) }, staff: { Nurse: 0 } });
    expect(all.get("Cascade/OnART")![YEARS_BEFORE - 1]).toBeGreaterThan(0.5);
    expect(all.get("Cascade/OnART")!.at(-1)).toBe(0);
  });

  it("holds back the same whether a link names the event, the class, both, or the campaign's event", async () => {
    const unmetWith = async (...own: object[]) =>
      (await resultOf({ ...SHORT, links: own.map((link) => ({ ...link, task: "HIVTest" })) })).all.get(
        "Events/TestedForHIV",
      );
    const byEvent = await unmetWith({ event: "TestedForHIV" });
    expect(byEvent).not.toEqual((await resultOf(HIV)).all.get("Events/TestedForHIV"));
    expect(await unmetWith({ intervention: "HIVRapidHIVDiagnostic" })).toEqual(byEvent);
    expect(await unmetWith({ intervention: "Test", event: "TestedForHIV" })).toEqual(byEvent);
    expect(await unmetWith({ event: "HIVTestedPositive" }, { event: "HIVTestedNegative" })).toEqual(byEvent);
  });

  it("counts an intervention's hand-outs with no rationing too", async () => {
    const contactsOf = async (link: object) =>
      (await resultOf({ ...HIV, rationing: undefined, links: [{ ...link, task: "VMMC" }] })).all.get("Linked/VMMC");
    expect(await contactsOf({ intervention: "MaleCircumcision" })).toEqual(await contactsOf({ event: "Circumcised" }));
    expect(await contactsOf({ intervention: "Start ART" })).toEqual(await contactsOf({ event: "StartedART" }));
  });

  it("rations a report of one trial as it did the trial", async () => {
    const { simulation, run } = await simulate({ ...HIV, staff: { Nurse: 0 } });
    const text = simulation.describeTrial(1, new Float64Array(1e4), { events: true }) as string;
    expect(text.split("\n").filter((row) => row.includes(",TurnedAway,")).length).toBeGreaterThanOrEqual(
      run().sum("Events/TurnedAway"),
    );
  });

  it.each([
    ["plain trials", {}, {}],
    [
      "parameter sets with seeds",
      { parameterSets: "sets.csv" },
      { "sets.csv": "Run_Number,Base_Infectivity\n71,0.0028\n5,0.003\n" },
    ],
  ])("draws the staff of %s as the staffing analysis does", async (_, more, files) => {
    const staff = { CHW: 100, Nurse: { now: [500, 2000], year: 2020, attrition: ["1%", "20%"] } };
    const { means, rows, csv } = await runStudy(
      { ...HIV, ...more, set: { "config/x_Base_Population": 0.1 }, staff, trials: 1 },
      files,
    );
    const [{ current, needed }] = rows({ role: "Nurse", year: 2030 }, csv("analysis/staffing.csv"));
    expect(
      means({ measure: "TimeUsed", group: "Nurse", year: 2030 })[0] / (Number(needed) / Number(current)),
    ).toBeCloseTo(1, 2);
  });
});

it("leads the example's printed result and report with what the shortage costs", async () => {
  const out = scratch();
  const options = "--trials 2 --workers 1 --set config/x_Base_Population=0.5".split(" ");
  const { stdout, stderr } = await carecast([
    "run",
    join(ROOT, "examples/studies/short-of-nurses.yaml"),
    "--out",
    out,
    ...options,
  ]);
  expect(stderr).not.toMatch(/warning/);
  expect(stdout).toMatch(
    /^The shortage of staff costs \S+ infections .* DALYs[^]*\nFiveMoreNurses cuts the unmet care/,
  );
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain(stdout.split("\n")[0]);
});

describe("the checks", () => {
  const problemsOf = async (study: object, files = {}) =>
    (await validate(aStudy(study, files)))
      .map(({ level, problem, remedy }) => `${level}: ${problem} ${remedy}`)
      .join("\n");
  const linking = (link: object) => ({ ...HIV, links: [{ task: "HIVTest", ...link }] });

  it.each<[object, RegExp]>([
    [HIV, /warning: A tracking coordinator offers again.*`longestWait: 2190`/],
    [HIV, /note: When staff are short for VMMC, what is held back is MaleCircumcision \(Events\/9\//],
    [
      linking({ event: "CameForTest" }),
      /error: It is not certain.*apart from any care.*`intervention`, such as HIVRapidHIVDiagnostic/,
    ],
    [linking({ event: "FoundPositive" }), /error: .*only one of its results/],
    [linking({ event: "LeftCare" }), /error: .*later than its hand-out/],
    [linking({ event: "GaveBirth" }), /error: .*built-in event.*`rationed: false`/],
    [linking({ event: "TurnedAway" }), /error: .*rationing itself raises it/],
    [
      linking({ intervention: "MaleCircumcison" }),
      /error: .*no intervention "MaleCircumcison". The nearest is "MaleCircumcision"/,
    ],
    [linking({ intervention: "Test", event: "CameForTest" }), /warning: .*that event plays no part/],
    [linking({ event: "Circumcised", stopsTreatment: 0.5 }), /warning: stopsTreatment has no effect except/],
    [
      { ...linking({ event: "Circumcised", longestWait: 3 }), rationing: undefined },
      /warning: longestWait has no effect without/,
    ],
    [
      { ...HIV, staff: { Nurse: 5 } },
      /warning: The staff of CHW are not known, so their time is taken to be unlimited/,
    ],
    [{ ...HIV, staff: { CHW: 5, Nurse: { 2027: 5 } } }, /warning: The staff of Nurse are not known before 2027/],
    [{ ...HIV, rationing: { from: 2010 } }, /error: Rationing begins in 2010, but/],
    [{ ...HIV, rationing: { from: 2040 } }, /warning: Nothing is rationed/],
    [{ ...HIV, rationing: { from: 2025, priority: ["ANC"] } }, /error: .*"ANC", which is no linked task/],
    [{ ...HIV, scenarios: { a: { "rationing/priority": ["ART", "ART"] } } }, /error: .*"ART" twice/],
    [{ ...HIV, scenarios: { a: { "rationing/from": 2025.5 } } }, /error: .*Give a whole year/],
    [{ workforce: HIV.workforce, rationing: HIV.rationing }, /error: Rationing needs a workbook, a campaign/],
  ])("report %#", async (study, expected) => expect(await problemsOf(study)).toMatch(expected));

  it("pass the example's links, a pool of staff and a link that is not rationed", async () => {
    const links = [
      { ...HIV.links[0], longestWait: 2190 },
      ...HIV.links.slice(1),
      { event: "GaveBirth", task: "Delivery", rationed: false },
    ];
    expect(await problemsOf({ ...HIV, links, staff: { all: 30 } })).not.toMatch(/error|warning/);
  });

  it("warn that a calibration's Contacts take in those that were unmet", async () => {
    const calibrate = { targets: "targets.csv", ranges: { "config/Base_Infectivity": [0.002, 0.003] } };
    const warnsIn = (year: number) =>
      problemsOf(
        { ...HIV, calibrate },
        { "targets.csv": `measure,group,year,value,sd\nContacts,VMMC,${year},300,30\n` },
      );
    expect(await warnsIn(2026)).toMatch(/warning: Under rationing.*Served/);
    expect(await warnsIn(2022)).not.toMatch(/error|Under rationing/);
  });

  it("refuse to hold back a mere report", async () => {
    const files = campaignOf(
      onDay(1, broadcast("Came")),
      upon("Came", together(broadcast("Seen", { Intervention_Name: "Note" }))),
    );
    expect(await problemsOf({ ...CLINIC, links: [{ intervention: "Note", task: "VMMC" }] }, files)).toMatch(
      /error: .*only reports/,
    );
  });

  it("know the events of those who are turned away, but only under rationing", async () => {
    const files = campaignOf(onDay(1, broadcast("Seen")), upon("TurnedAwayFromVMMC", broadcast("Sorry")));
    expect(await problemsOf(CLINIC, files)).not.toMatch(/TurnedAway/);
    expect(await problemsOf({ ...CLINIC, rationing: undefined }, files)).toMatch(
      /Nothing raises the event "TurnedAwayFromVMMC"/,
    );
  });
});
