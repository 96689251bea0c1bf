// Runs that users stored with a release must open whole in every later one.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { compare, exportRun, listRuns, resume, run, status, trial, validate } from "../../lib/index.js";
import { hashesOf, hashOf, readCsv, readJson, ROOT, scratch } from "../support/files.js";

const FIXTURES = join(ROOT, "test/fixtures/format-1");
const STUDIES = ["sweep", "catchments", "sensitivity", "linked"];
const COMPLETE = ["workforce", "campaign", "campaign-alone", ...STUDIES];

function unpacked(name: string, folder = scratch()) {
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(join(FIXTURES, `${name}.zip`))))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

async function exported(folder: string, options = {}) {
  const out = join(scratch(), "export.csv");
  await exportRun(folder, { out, ...options });
  return readCsv(out);
}

it("lists every stored run", async () => {
  const folder = scratch();
  const names = readdirSync(FIXTURES).flatMap((file) => /^(.*)\.zip$/.exec(file)?.[1] ?? []);
  expect(names.toSorted()).toEqual([...COMPLETE, "stopped"].toSorted());
  for (const name of names) unpacked(name, join(folder, name));
  const listed = await listRuns({ folder });
  expect(listed.map(({ record }) => record.formatVersion)).toEqual(names.map(() => 1));
});

describe.each(COMPLETE)("a %s run in format 1", (name) => {
  it("gives its summary and its trials, and is left as it was", async () => {
    const folder = unpacked(name);
    const before = [hashesOf(folder), hashOf(folder, "run.json")];
    const { record, ...state } = await status(folder);
    expect(state).toMatchObject({ status: "complete", trialsDone: state.trialsTotal });
    expect(await exported(folder)).toEqual(readCsv(folder, "summary.csv"));

    const { measure, group, rows } = record.headline!;
    const { scenario, year, mean } = rows.at(-1)!;
    const values = (await exported(folder, { perTrial: true, measure, scenario, point: 0 }))
      .filter((row) => row.group === group && row.year === String(year) && row.month === "")
      .map(({ value }) => Number(value));
    expect(values).toHaveLength(record.trials);
    expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(mean, 9);

    const [comparison] = await compare(folder, { other: folder });
    expect(new Set(comparison.years.map(({ difference }) => difference.value))).toEqual(new Set([0]));
    expect([hashesOf(folder), hashOf(folder, "run.json")]).toEqual(before);
  });

  it("is made again from its model, byte for byte", async () => {
    const folder = unpacked(name);
    const stored = hashesOf(folder);
    for (const made of ["trials", "tables", "analysis", "summary.csv"])
      rmSync(join(folder, made), { recursive: true, force: true });
    await resume(folder, { repair: true, workers: 1 });
    expect(hashesOf(folder)).toMatchObject(stored);
  });
});

it("replays a trial as it was kept", async () => {
  const folder = unpacked("workforce");
  const kept = await trial(folder, 2);
  rmSync(join(folder, "full"), { recursive: true });
  expect(await trial(folder, 2)).toEqual(kept);
});

it("finishes a stopped run", async () => {
  const folder = unpacked("stopped");
  expect(await status(folder)).toMatchObject({ status: "stopped", trialsDone: 1, trialsTotal: 3 });
  await resume(folder, { workers: 1 });
  expect(hashesOf(folder)).toEqual(hashesOf(unpacked("campaign")));
});

it.each(STUDIES)("runs the study file of the %s run to the same summary", async (name) => {
  const folder = unpacked(name);
  const { input, settings, trials, precision } = readJson(folder, "run.json");
  const options = { set: settings.set, years: settings.years, trials: precision?.firstRound ?? trials };
  const study = join(folder, "inputs", input);
  expect((await validate(study, options)).filter(({ level }) => level === "error")).toEqual([]);
  const { location } = await run(study, { ...options, out: scratch(), workers: 1 });
  expect(hashOf(location, "summary.csv")).toBe(hashOf(folder, "summary.csv"));
});
