import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { advanceLatest } from "../../lib/cloud/refresh.js";
import { run } from "../../lib/index.js";
import { readRecord, writeRecord } from "../../lib/run/format/record.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { asFirstRun, unpack } from "../promises/fixtures.js";
import { hashesOf, hashOf, readJson, ROOT, scratch } from "../support/files.js";
import { aStudy, COUNTRY, LINKED, WORKFORCE, YEARLY_VISIT } from "../study/support.js";
import { type Cloud, startCloud } from "./harness.js";
import { isOpenToReaders } from "./permissions.js";

let cloud: Cloud;
beforeAll(async () => void (cloud = await startCloud({ maxConcurrency: 2 })));
afterAll(() => cloud?.stop());

it.each(["examples/country", "examples/campaign/campaign.json"])(
  "gives the same bytes on the emulator as locally for the campaign in %s",
  async (example) => {
    const input = join(ROOT, example);
    const { id, location } = await cloud.json("run", input, "--cloud", "--trials", "3");
    expect(await cloud.maps(id)).toMatchObject([{ items: 3, status: "SUCCEEDED" }]);
    const local = hashesOf((await run(input, { trials: 3, out: scratch() })).location);
    expect(local).toHaveProperty(["summary.csv"]);
    expect(hashesOf(location)).toEqual(local);
  },
);

it.each([
  [
    "a sweep",
    { ...WORKFORCE, staff: { Nurse: 5 }, sweep: { grid: { "tasks/*/MinsPerContact": { scale: [1, 2] } } } },
    20,
  ],
  [
    "a decision",
    {
      ...COUNTRY,
      trials: 3,
      scenarios: { asIs: {}, safer: { "config/Base_Infectivity": 0.0015 } },
      economics: { years: "2020-2030", threshold: 500, personYears: { ART: [100, 200] } },
    },
    3,
  ],
  ["a precision run", { ...WORKFORCE, precision: "0.01%", maxTrials: 50 }, 50],
  ["a linked run", { ...LINKED, scenarios: { asIs: {}, larger: { "config/x_Base_Population": 2 } } }, 2],
])("gives the same bytes on the emulator as locally for %s", async (_, study, trials) => {
  const input = aStudy(study, { "campaign.json": YEARLY_VISIT });
  const { location, record } = await cloud.json("run", input, "--cloud", "--trials-per-invocation", "10");
  expect(record.trials).toBe(trials);
  expect("analysis/icers.csv" in hashesOf(location)).toBe("economics" in study);
  expect(cloud.forbidden()).toEqual([]);
  expect(record.outputs.filter(({ path }: { path: string }) => !isOpenToReaders(`runs/${record.id}/${path}`))).toEqual(
    [],
  );
  expect(hashesOf(location)).toEqual(hashesOf((await run(input, { out: scratch() })).location));
});

it("gives the same summary and analyses on the emulator as locally for the study of a shortage of nurses", async () => {
  const input = join(ROOT, "examples/studies/short-of-nurses.yaml");
  const { location } = await cloud.json("run", input, "--cloud", "--trials", "3");
  const local = hashesOf((await run(input, { trials: 3, out: scratch() })).location);
  for (const file of ["summary.csv", "analysis/staffing.csv", "analysis/decision.csv", "analysis/averted.csv"])
    expect(local).toHaveProperty([file]);
  expect(hashesOf(location)).toEqual(local);
});

describe("a lab's project", () => {
  const project = join(ROOT, "examples/project");
  const options = { trials: 2, set: { "config/x_Base_Population": 0.02 }, reports: ["by-age", "events"] };
  const resultsIn = (folder: string) =>
    Object.entries(hashesOf(folder))
      .filter(([path]) => /^(summary|reports)/.test(path))
      .toSorted();
  let local: string[][];
  beforeAll(async () => void (local = resultsIn((await run(project, { ...options, out: scratch() })).location)));

  it("has the same summary and reports with --cloud", async () => {
    const flags = "--cloud --trials 2 --set config/x_Base_Population=0.02 --reports by-age,events".split(" ");
    const { location, record } = await cloud.json("run", project, ...flags);
    expect(local).toHaveLength(1 + 4 * record.scenarios.length);
    expect(resultsIn(location)).toEqual(local);
  });

  it("has them on a schedule, as a folder and through a study", async () => {
    await cloud.upload(project, "inputs/lab");
    await cloud.bucket.root.put("inputs/studies/lab.yaml", "campaign: { project: ../lab }");
    for (const [day, input] of ["inputs/lab/", "inputs/studies/lab.yaml"].entries()) {
      const refresh = { schedule: "lab", scheduledTime: `2027-03-0${day + 1}T06:00:00Z` };
      expect(await cloud.execute({ ...options, input, refresh })).toMatchObject({ status: "SUCCEEDED" });
      expect(resultsIn((await cloud.json("pull", "latest/lab")).location)).toEqual(local);
    }
    expect(cloud.forbidden()).toEqual([]);
  });
});

it("gives the same bytes for a workbook's parameter sets, which its trials check", async () => {
  const input = aStudy({ ...WORKFORCE, parameterSets: "sets.csv" });
  writeFileSync(join(input, "../sets.csv"), "scenario/BaselinePop\n10000\n20000\n");
  const { location } = await cloud.json("run", input, "--cloud");
  expect(hashesOf(location)).toEqual(hashesOf((await run(input, { out: scratch() })).location));
});

describe("a run of the first release", () => {
  it("is redone by resume if it is incomplete", async () => {
    const folder = unpack("format-1/stopped", scratch());
    const { location } = await cloud.json("push", folder);
    const out = scratch();
    expect((await cloud.cli("resume", location, "--out", out)).stderr).toMatch(/All its trials are run again/);
    const record = readJson(out, "run.json");
    expect(await cloud.maps(record.id)).toMatchObject([{ items: 3 }]);
    const fresh = await run(...asFirstRun(folder, record, scratch()));
    expect(hashOf(out, "summary.csv")).toBe(hashOf(fresh.location, "summary.csv"));
    expect(cloud.forbidden()).toEqual([]);
  });

  it("is pushed, read, left alone and followed by a refresh if it is complete", async () => {
    const folder = unpack("format-1/campaign-study", scratch());
    const store = new FolderStore(folder);
    const refresh = { schedule: "old", scheduledTime: "2027-03-01T06:00:00.000Z" };
    const record = { ...(await readRecord(store)), refresh };
    await writeRecord(store, record);
    await cloud.json("push", folder);
    await advanceLatest(cloud.bucket, record);
    expect((await cloud.execute({ runId: record.id })).result.next).toBe("done");
    expect(await cloud.json("compare", "latest/old")).toEqual(await cloud.json("compare", folder));
    expect(hashesOf((await cloud.json("pull", "latest/old")).location)).toEqual(hashesOf(folder));

    await cloud.upload(join(folder, "inputs"), "inputs/old");
    const next = { ...refresh, scheduledTime: "2027-03-02T06:00:00Z" };
    await cloud.execute({ input: "inputs/old/study.yaml", refresh: next, trialsPerInvocation: 8 });
    const { changes } = (await cloud.json("status", "latest/old")).record.refresh;
    expect(changes).toMatchObject({ since: record.id, resultsVersionBefore: 2, files: [], values: [] });
  });
});
