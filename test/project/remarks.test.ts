import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { readCsvSheet } from "../../lib/input/csv-sheet.js";
import { diskSource } from "../../lib/input/disk-source.js";
import { InputFiles } from "../../lib/input/files.js";
import { Problems } from "../../lib/input/problems.js";
import { PARTS } from "../../lib/registry/registry.js";
import { readerOf } from "../../lib/study/input/reader.js";
import type { Options } from "../../lib/models/kit/reading.js";
import { ROOT, scratch } from "../support/files.js";
import { aForm, aProject, asWorkbook, CAMPAIGN, exampleFile, ROWS, said, studyIn, TEMPLATES } from "./support.js";

const OUTREACH = "Demographic_Coverage__KP_Outreach";
const SEEDING = "Start_Year__KP_Seeding_Year";
const STATIC = "InputFiles/Static/Demographics.json";

/** Reading alone, which is far quicker than `validate`. */
async function reading(path: string, options: Options = {}) {
  const [files, problems] = [new InputFiles(diskSource), new Problems()];
  const study = await problems.attempt(() => readerOf(PARTS).read(files, path, options, problems));
  const [errors, warnings, notes] = ["error", "warning", "note"].map((level) =>
    problems.all.filter((one) => one.level === level).map(({ problem, remedy }) => `${problem} ${remedy}`),
  );
  return { study: study!, errors, warnings, notes, kept: [...files.snapshot(path).files.keys()].join(" ") };
}

const one = (pattern: RegExp) => [expect.stringMatching(pattern)];

describe("a project's tables", () => {
  it("are found as workbooks, and give the same values", async () => {
    const { study: csv } = await reading(aProject());
    const { study, warnings, kept } = await reading(
      aProject({
        [ROWS]: null,
        "scenarios.csv": null,
        "resampled_parameter_sets.xlsx": asWorkbook(exampleFile(ROWS)),
        "scenarios.xlsx": asWorkbook(exampleFile("scenarios.csv")),
        "scenario_results.xlsx": "never opened",
      }),
    );
    const values = ({ scenarios }: typeof csv) => scenarios.map(({ overrides }) => overrides.map(({ value }) => value));
    expect(study.parameterSets!.rows).toEqual(csv.parameterSets!.rows);
    expect(values(study)).toEqual(values(csv));
    expect(warnings).toEqual([]);
    expect(kept).not.toContain("results");
  });

  it("are the CSV files where there are both, with a note", async () => {
    const { notes, errors } = await reading(aProject({ "scenarios.xlsx": "", "resampled_parameter_sets.xlsx": "" }));
    expect(errors).toEqual([]);
    expect(notes.filter((note) => /xlsx is not read, since .*csv has the same name/.test(note))).toHaveLength(2);
  });

  it("do not include a workbook of results, whatever its name", async () => {
    const { study, warnings } = await reading(
      aProject({
        "scenarios.csv": null,
        "scenario_results.xlsx": asWorkbook("Scenario,Deaths\na,1"),
        "scenarios_a.xlsx": asWorkbook(`Scenario,Campaign\na,${CAMPAIGN}`),
      }),
    );
    expect(study.scenarios.map(({ id }) => id)).toEqual(["a"]);
    expect(warnings).toEqual(one(/not taken for a table of scenarios/));
  });

  it.each(["calibrated.csv", "calibrated.xlsx"])("include %s, by its header", async (name) => {
    const rows = name.endsWith("csv") ? exampleFile(ROWS) : asWorkbook(exampleFile(ROWS));
    const others = { "deaths.csv": "run_number,Deaths\n1,2\n", "priors.csv": "name,min\nSeed Year,1980\n" };
    const { study, warnings, kept } = await reading(aProject({ [ROWS]: null, [name]: rows, ...others }));
    expect(study.parameterSets!.rows).toHaveLength(20);
    expect(warnings).toEqual(one(new RegExp(`parameter sets is ${name}, since there is no`)));
    expect(kept).not.toMatch(/deaths|priors/);
  });

  it("are named where none shows itself to be the calibrated rows", async () => {
    const { warnings } = await reading(aProject({ [ROWS]: null, "fit.csv": "a,b\n1,2\n" }));
    expect(warnings).toEqual([...one(/rows are in fit.csv/), ...one(/not the calibrated model/)]);
  });
});

describe("a value that is replaced", () => {
  const erased = one(/replaces what the scenarios baseline, more_outreach, more_circumcision give, so .* no longer/);

  it.each([OUTREACH, "campaign/Events/*/Demographic_Coverage", "Values__KP_Circumcision.2"])(
    "by --set %s is warned of, where scenarios differ in it",
    async (path) => expect((await reading(aProject(), { set: { [path]: 0.5 } })).warnings).toEqual(erased),
  );

  it("by a sweep is warned of, unless the sweep scales it", async () => {
    const swept = async (axis: object) =>
      (await reading(studyIn(aProject(), { sweep: { grid: { [OUTREACH]: axis } } }))).warnings;
    expect(await swept([0.1, 0.2])).toEqual(erased);
    expect(await swept({ scale: [0.5, 1] })).toEqual([]);
  });

  it("is only noted where no difference is lost", async () => {
    const { warnings, notes } = await reading(aProject(), { set: { [OUTREACH]: 0.5 }, scenarios: ["baseline"] });
    expect(warnings).toEqual([]);
    expect(notes).toContainEqual(expect.stringContaining("replaces what the scenario baseline gives."));
  });

  it("by every scenario is warned of, but not by only some, or by a factor", async () => {
    const under = async (b: object | null) =>
      (await reading(studyIn(aProject(), { set: { [OUTREACH]: 0.5 }, scenarios: { a: { [OUTREACH]: 0.1 }, b } })))
        .warnings;
    expect(await under({ [OUTREACH]: 0.2 })).toEqual(one(/no effect, since every scenario/));
    expect(await under(null)).toEqual([]);
    expect(await under({ [OUTREACH]: { scale: 2 } })).toEqual([]);
  });

  it("in a workbook is warned of too", async () => {
    const path = join(scratch(), "study.yaml");
    const workforce = { workbook: join(ROOT, "examples/workforce") };
    const scenarios = { few: { "scenario/*Pop": 1000 }, many: { "scenario/Base*Pop": 9000 } };
    writeFileSync(path, stringify({ workforce, scenarios, set: { "scenario/Baseline*": 5 } }));
    const { warnings } = await reading(path, { set: { "scenario/B*Pop": 7 } });
    expect(warnings).toEqual([
      ...one(/few, TodaysCoverage\/many.* no longer differ/),
      ...one(/no effect, since every scenario/),
    ]);
  });

  it("in a workbook's own scenarios is warned of, if they differ in it", async () => {
    const path = join(scratch(), "study.yaml");
    const workbook = scratch();
    cpSync(join(ROOT, "examples/workforce"), workbook, { recursive: true });
    const sheet = join(workbook, "Scenarios.csv");
    writeFileSync(sheet, readFileSync(sheet, "utf8").replace("ScaleUp,46", "ScaleUp,40"));
    writeFileSync(path, stringify({ workforce: { workbook } }));
    const { warnings } = await reading(path, { set: { "scenario/BaselinePop": 7, "scenario/WeeksPerYr": 44 } });
    expect(warnings).toEqual(one(/workbook's scenarios give, so the scenarios no longer differ/));
  });
});

describe("a form's parameter that has no column", () => {
  const rows = { [ROWS]: "Male To Female Young,Male To Female Old,Trns Condom Max\n2,1,0.5\n" };

  it("is warned of once, unless the study gives its value", async () => {
    expect((await reading(aProject(rows))).warnings).toEqual(one(/no column for "Base Infectivity", "Seed Year", wh/));
    const set = { [SEEDING]: 1990, "config/Base_Infectivity": 0.003 };
    expect((await reading(studyIn(aProject(rows), { set }))).warnings).toEqual([]);
  });

  it("is only noted if the form holds it fixed", async () => {
    const form = aForm({ "Seed Year": SEEDING, Reach: OUTREACH }, [], ["Reach"]);
    const { warnings, notes } = await reading(aProject({ [ROWS]: "Seed Year\n1990\n", "Data/ingest_form.xlsx": form }));
    expect(warnings).toEqual([]);
    expect(notes).toContainEqual(expect.stringMatching(/no column for "Reach", which .* holds fixed/));
  });
});

describe("demographics", () => {
  const second = { [`${TEMPLATES}/Demographics.json`]: exampleFile(STATIC).replace("{", '{ "Second": 1,') };
  const isSecond = ({ study }: Awaited<ReturnType<typeof reading>>) =>
    Object.hasOwn(study.campaign!.demographics[0].value as object, "Second");

  it("of one name in two folders are warned of, if they differ", async () => {
    const both = await reading(aProject(second));
    expect(isSecond(both)).toBe(true);
    expect(both.warnings).toEqual(one(/Templates\/Demographics.json, and not Static\/Demographics.json, which/));
    const same = { [`${TEMPLATES}/Demographics.json`]: exampleFile(STATIC).replaceAll("\n", "\r\n") };
    expect((await reading(aProject(same))).warnings).toEqual([]);
  });

  it.each(["Static/", "../Static/", "C:\\lab\\InputFiles\\static\\"])("are chosen by the folder %s", async (folder) => {
    const named = await reading(
      aProject({
        ...second,
        [`${TEMPLATES}/config.json`]: (json) =>
          (json.parameters.Demographics_Filenames[0] = `${folder}Demographics.json`),
      }),
    );
    expect(isSecond(named)).toBe(false);
    expect(named.warnings).toEqual([]);
    expect(named.notes).toContainEqual(expect.stringContaining("and not Templates/Demographics.json"));
  });

  it("that the config does not list are noted", async () => {
    const extra = { [`${TEMPLATES}/Risk.json`]: '{ "Defaults": {} }', [`${TEMPLATES}/reports.json`]: "{}" };
    const { notes, kept } = await reading(aProject(extra));
    expect(notes.filter((note) => note.includes("does not list them"))).toHaveLength(1);
    expect(kept).not.toContain("Risk.json");
  });
});

describe("scenarios", () => {
  it("run though a row that is not run has a fault", async () => {
    const project = aProject({ "scenarios.csv": `Scenario,${OUTREACH}\na,0.1\nb,0.2\nb,0.3\nc,0.4,9\n` });
    const { errors, notes } = await reading(project, { scenarios: ["a"] });
    expect(errors).toEqual([]);
    expect(notes.filter((note) => note.includes("not run now"))).toHaveLength(2);
    expect((await reading(project, { scenarios: ["b"] })).errors).toEqual(one(/listed twice/));
    expect((await reading(project, { scenarios: ["c"] })).errors).toEqual(one(/no column header/));
  });

  it("in a study may pick their campaign as a table does", async () => {
    const project = aProject({ [`${TEMPLATES}/campaign_x.json`]: exampleFile(`${TEMPLATES}/${CAMPAIGN}`) });
    const { study, errors } = await reading(studyIn(project, { scenarios: { a: { Campaign: "campaign_x.json" } } }));
    expect(errors).toEqual([]);
    expect(study.campaign!.campaign!.file).toBe("campaign_x.json");
  });
});

describe("the hint", () => {
  it.each([
    [{ parameterSets: "resampled_parameters.csv" }, {}, /nearest is "resampled_parameter_sets.csv"/],
    [{ campaign: { ingestForm: "Data/ingest.xlsx" } }, {}, /nearest is "ingest_form.xlsx"/],
    [{ campaign: { ingestForm: "Dta/ingest_form.xlsx" } }, {}, /nearest is "Data"/],
    [{ ingestForm: "form.xlsx" }, {}, /Move it under `campaign`/],
    [{ campaign: { trials: 3 } }, {}, /Move it to the top level/],
    [{}, { "scenarios.csv": `Scenario,Campain\na,${CAMPAIGN}\n` }, /"Campain" is not known. If "Campaign"/],
    [{}, { "scenarios.csv": `Scenaro,Campaign\na,${CAMPAIGN}\n` }, /"Scenaro" is not known. If "Scenario"/],
    [{}, { "scenarios.csv": `Scenaro,${OUTREACH}\na,1\n` }, /"Scenaro" is not known/],
    [{ scenarios: ROWS }, {}, /has no column Scenario/],
    [
      { campaign: { ingestForm: "Data/old.xlsm" } },
      { "Data/old.xlsm": aForm({ "Seed Year": SEEDING }) },
      /but Data\/ingest_form.xlsx does/,
    ],
  ])("names the real fault (%#)", async (study, changes, hint) => {
    expect((await reading(studyIn(aProject(changes), study))).errors[0]).toMatch(hint);
  });

  it("offers the marker for a name with one underscore", async () => {
    const errors = await said("error", aProject(), { trials: 1, set: { Start_Year_KP_Seeding_Year: 1995 } });
    expect(errors).toEqual(one(new RegExp(`nearest is the marker "${SEEDING}"`)));
  });

  it("gives both scales where scripts disagree", async () => {
    const { warnings } = await reading(
      aProject({
        "optim_script.py": "BASE_POPULATION_SCALE_FACTOR = 0.2\n",
        "run_scenarios.py": "BASE_POPULATION_SCALE_FACTOR = 0.5\n",
      }),
    );
    expect(warnings).toEqual(one(/0.2 in optim_script.py and 0.5 in run_scenarios.py/));
  });

  it.each([
    ['a,b\n"x","[0,1]"\\\nc,"d"\n', /line 2.*"\[0,1\]" has \\ after its closing quotation mark/],
    ['a,b\n"x,"y"\nc,d\n', /line 2.*is not closed/],
    ['a,b\nx,"y\nc,"d"\n', /line 2.*is not closed/],
  ])("tells a stray character from an open quotation (%#)", (text, message) => {
    expect(() => readCsvSheet(Buffer.from(text), "t.csv", "t")).toThrow(message);
  });
});
