import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compare, run, trial, validate } from "../../lib/index.js";
import { PARTS } from "../../lib/registry/registry.js";
import { studyJsonSchema } from "../../lib/study/input/language.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, hashesOf, hashOf, readJson, ROOT, scratch } from "../support/files.js";
import { aStudy, COUNTRY, errorsOf, runStudy, WORKFORCE } from "./support.js";

const ANC = "tasks/ANC/MinsPerContact";

describe("a sweep", () => {
  it("doubles a task's time exactly when it doubles its minutes, and moves no other task", async () => {
    const { rows, csv, location } = await runStudy({ ...WORKFORCE, sweep: { grid: { [ANC]: { scale: [1, 2] } } } });
    const doubled = rows({ measure: "AnnualTimes", point: 1 });
    expect(doubled).toHaveLength(14 * 5);
    rows({ measure: "AnnualTimes", point: 0 }).forEach(({ group, mean, p95 }, index) => {
      const factor = group === "ANC" ? 2 : 1;
      expect([Number(doubled[index].mean), Number(doubled[index].p95)]).toEqual([
        factor * Number(mean),
        factor * Number(p95),
      ]);
    });
    expect(
      csv("tables/Mean_Total.csv")
        .map(({ point }) => point)
        .join(""),
    ).toBe("0000011111");
    const [first, second] = await Promise.all([0, 1].map((point) => trial(location, 3, { point })));
    expect(second.AnnualTimes.ANC[0]).toBe(2 * first.AnnualTimes.ANC[0]);
  });

  it("gives a point the numbers of a plain run with those values", async () => {
    const study = await runStudy({ ...WORKFORCE, sweep: { list: [{ [ANC]: 31 }] } });
    const plain = await run(EXAMPLE, {
      scenarios: ["ScaleUp"],
      years: [2020, 2024],
      trials: 20,
      set: { [ANC]: 31 },
      out: scratch(),
    });
    expect(hashOf(study.location, "summary.csv")).toBe(hashOf(plain.location, "summary.csv"));
  });

  it("turns a grid's last axis fastest, and runs its own points.csv again to the same bytes", async () => {
    const grid = await runStudy({
      ...WORKFORCE,
      sweep: { grid: { [ANC]: [10, 15.5], "tasks/*/MinsPerContact": { scale: [1, 2] } } },
    });
    expect(grid.csv("points.csv").map((row) => Object.values(row).join())).toEqual([
      "0,10,1",
      "1,10,2",
      "2,15.5,1",
      "3,15.5,2",
    ]);
    const listed = await runStudy(
      { ...WORKFORCE, sweep: { list: "p.csv" } },
      { "p.csv": readFileSync(join(grid.location, "points.csv")) },
    );
    expect(hashOf(listed.location, "summary.csv")).toBe(hashOf(grid.location, "summary.csv"));
  });

  it.each(["latinHypercube", "sobol"])("puts one %s point in each stratum of each range", async (kind) => {
    const ranges = { [ANC]: [10, 18], "scenario/BaselinePop": { whole: [1000, 1007] } };
    const points = (await runStudy({ ...WORKFORCE, trials: 1, sweep: { [kind]: { points: 8, ranges } } })).csv(
      "points.csv",
    );
    const sorted = (path: string) => points.map((row) => Math.floor(Number(row[path]))).toSorted((a, b) => a - b);
    expect(sorted(ANC)).toEqual([10, 11, 12, 13, 14, 15, 16, 17]);
    expect(sorted("scenario/BaselinePop")).toEqual([1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007]);
  });

  it("lets options beat the file, records them, and runs as many trials as it announces", async () => {
    const out = scratch();
    const file = aStudy({
      ...WORKFORCE,
      seed: 1,
      scenarios: { a: { [ANC]: 99 }, b: null },
      sweep: { grid: { "scenario/HrsPerWeek": [30, 40], "scenario/WeeksPerYr": [40, 44] } },
    });
    const { stderr } = await carecast([
      "run",
      file,
      "--trials",
      "7",
      "--seed",
      "2",
      "--set",
      `${ANC}=5`,
      "--set",
      "scenario/WeeksPerYr=45",
      "--out",
      out,
    ]);
    expect(stderr).toContain("Running 7 trials for each of 2 scenarios at each of 2 points: 28 in all.");
    expect(readJson(out, "run.json")).toMatchObject({
      trials: 7,
      seed: 2,
      points: 2,
      settings: { set: { [ANC]: "5" } },
    });
    expect((await compare(out))[0].years[0].difference.value).toBe(0);
  });

  it("reads JSON, a byte-order mark, UTF-16 and semicolons alike", async () => {
    const study = { ...WORKFORCE, sweep: { list: "p.csv" } };
    const clean = await runStudy(study, { "p.csv": `${ANC},scenario/MaxUtilization\n12.5,0.7\n` });
    const untidy = {
      "p.csv": Buffer.from(`\uFEFFMy points;;\r\n${ANC};scenario/MaxUtilization;Notes\r\n12,5;70%;\r\n`, "utf16le"),
    };
    const { location } = await run(aStudy(`\uFEFF${JSON.stringify(study)}`, untidy, "s.json"), { out: scratch() });
    expect(hashOf(location, "summary.csv")).toBe(hashOf(clean.location, "summary.csv"));
  });

  it("has a published schema that is up to date, and examples that pass their checks", async () => {
    expect(readJson(ROOT, "schema/study.schema.json")).toEqual(await studyJsonSchema(PARTS));
    for (const name of ["hiv-nurses", "longer-visits", "what-matters", "hire-or-train", "districts"])
      expect(await validate(join(ROOT, `examples/studies/${name}.yaml`))).toEqual([]);
  });
});

describe("a stopping rule", () => {
  const study = { ...WORKFORCE, precision: "1%" };

  it("stops at the first round that is precise enough, whatever the workers", async () => {
    const file = aStudy(study);
    const [one, two] = await Promise.all([1, 2].map((workers) => run(file, { workers, out: scratch() })));
    expect(hashesOf(two.location)).toEqual(hashesOf(one.location));
    const rounds = [20, 40, 60, 100, 160, 240, 360];
    expect(rounds.slice(1)).toContain(one.record.trials);
    expect(one.record.margin).toBeLessThanOrEqual(0.01);
    const earlier = await runStudy({ ...WORKFORCE, trials: rounds[rounds.indexOf(one.record.trials) - 1] });
    expect(earlier.record.margin).toBeGreaterThan(0.01);
    const fixed = await runStudy({ ...WORKFORCE, trials: one.record.trials });
    expect(hashOf(fixed.location, "summary.csv")).toBe(hashOf(one.location, "summary.csv"));
  });

  it("gives up at its cap, and says so", async () => {
    const { stdout, code } = await carecast([
      "run",
      aStudy(study),
      "--precision",
      "0.01%",
      "--max-trials",
      "50",
      "--out",
      scratch(),
    ]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/With 50 trials.*0\.01 % was not reached/);
  });
});

describe("compare", () => {
  it.each([
    ["a workbook", WORKFORCE, { [ANC]: 20 }],
    ["a campaign", { ...COUNTRY, years: "1990-1995", trials: 3 }, { "campaign/Events/0/Start_Year": 1990 }],
  ])("finds a difference of exactly 0 for an override of %s that changes nothing", async (_, model, same) => {
    const [{ paired, years }] = await compare((await runStudy({ ...model, scenarios: { base: {}, same } })).location);
    expect(paired).toBe(true);
    expect(years.at(-1)!.baseMean).toBeGreaterThan(0);
    for (const year of years)
      expect(year).toMatchObject({ difference: { value: 0, low: 0, high: 0 }, chanceHigher: 0, chanceLower: 0 });
  });

  it("pairs two runs of one seed, and says when it cannot", async () => {
    const longer = { ...WORKFORCE, set: { [ANC]: { scale: 2 } } };
    const [base, same, other] = [
      await runStudy(WORKFORCE),
      await runStudy({ ...longer, trials: 30 }),
      await runStudy({ ...longer, seed: 9 }),
    ];
    const choice = { measure: "AnnualTimes", group: "ANC", year: 2022 };
    const [paired] = await compare(base.location, { other: same.location, ...choice });
    expect(paired).toMatchObject({
      paired: true,
      note: expect.stringContaining("first 20"),
      years: [{ year: 2022, ratio: { value: 2, low: 2, high: 2 }, chanceHigher: 1 }],
    });
    const { stdout } = await carecast(["compare", base.location, other.location]);
    expect(stdout).toContain("compared unpaired");
    expect((await carecast(["compare", base.location])).code).toBe(2);
  });
});

describe("a faulty study", () => {
  it.each([
    [{ sweep: { grid: { "tasks/ANC/MinsPerContct": [1] } } }, { line: 9 }, `nearest is "${ANC}"`],
    [{ sweep: { grid: { "task/ANC/MinsPerContact": [1] } } }, { line: 9 }, 'nearest is "tasks"'],
    [{ sweep: { grid: { [ANC]: [] } } }, { line: 9 }, "no values"],
    [{ sweep: { grid: { [ANC]: [10, 20, -1] } } }, { line: 9 }, "At point 2"],
    [{ sweep: { grid: { "tasks/ANC/CommonName": { scale: [2] } } } }, { line: 9 }, "cannot be scaled"],
    [{ sweep: { list: "blank.csv" } }, { file: "blank.csv", cell: "B3" }, "never taken for 0"],
    [{ sweep: { list: "gap.csv" } }, { file: "gap.csv", cell: "A3" }, "never taken for 0"],
    [{ sweep: { list: "blnk.csv" } }, { line: 8 }, 'nearest is "blank.csv"'],
    [{ sweep: { list: [{ [ANC]: 1 }, {}] } }, { path: "sweep/list/1" }, "does not set"],
    [{ sweep: { sobol: { points: 4, ranges: { [ANC]: [5, 5] } } } }, { line: 11 }, "range is empty"],
    [{ sweep: { sobol: { points: 1e7, ranges: { [ANC]: [1, 5] } } } }, { line: 7 }, "10000000 points"],
    [{ trails: 5 }, { line: 7 }, 'nearest is "trials"'],
    [{ sweep: { gird: {} } }, { line: 8 }, 'nearest is "grid"'],
    [{ trials: "many" }, { line: 6 }, '"many" cannot be used'],
    [{ staff: { Nurce: 3 } }, { line: 8 }, 'nearest is "Nurse"'],
    [{ links: [{ task: "ANC", event: "Births" }] }, { line: 7 }, "both a workbook and a campaign"],
    [{ measure: "Staf" }, { line: 7 }, 'nearest is "Staff"'],
    [{ precision: "150%" }, { line: 7 }, "share of the mean"],
  ])("is refused with its place: %j", async (part, at, words) => {
    const files = { "blank.csv": `${ANC},scenario/HrsPerWeek\n1,30\n2,\n`, "gap.csv": `${ANC}\n1\n\n3\n` };
    const [error] = await errorsOf({ ...WORKFORCE, ...part }, files);
    expect(error.at).toMatchObject(at);
    expect(`${error.problem} ${error.remedy}`).toContain(words);
  });

  it("is refused when its letters cannot be told", async () => {
    const bytes = Buffer.concat([Buffer.from("# étude\nname: a"), Buffer.of(0xff)]);
    expect(await errorsOf("", { "study.yaml": bytes })).toMatchObject([
      { at: { line: 1 }, remedy: "Save the file as UTF-8." },
    ]);
  });

  it.each([
    ["trials: 1\ntrials: 2\n", 2],
    ["a: [1\nb: 2\n", 2],
    ["", 1],
  ])("is refused when its YAML is %j", async (text, line) => {
    expect((await errorsOf(text))[0].at).toMatchObject({ file: "study.yaml", line });
  });
});
