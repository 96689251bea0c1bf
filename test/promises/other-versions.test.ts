// What a run of another results version does when it is replayed, repaired or resumed.
import { cpSync, existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterEach, describe, expect, it, vi } from "vitest";
import { compare, exportRun, resume, run, status, trial } from "../../lib/index.js";
import { campaign } from "../../lib/models/campaign/model.js";
import { CampaignCourse } from "../../lib/models/campaign/trial/course.js";
import { TaskDerivation } from "../../lib/models/workforce/engine/task-derivation.js";
import { workforce } from "../../lib/models/workforce/model.js";
import { changesBetween } from "../../lib/run/changes.js";
import { copyRun } from "../../lib/run/copy.js";
import { readRecord, writeRecord } from "../../lib/run/format/record.js";
import { redo } from "../../lib/run/redo.js";
import { Run } from "../../lib/run/open/run.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, hashesOf, hashOf, readJson, scratch } from "../support/files.js";
import { asFirstRun, unpack } from "./fixtures.js";

const old = (name: string) => unpack(`format-1/${name}`, scratch());
const opened = (folder: string) => Run.open(new FolderStore(folder));
const freshRun = async (folder: string) =>
  (await run(...asFirstRun(folder, readJson(folder, "run.json"), scratch()))).location;

async function perTrial(folder: string, options = {}) {
  const found = { text: "", warnings: [] as string[] };
  const onText = (text: string) => void (found.text += text);
  await exportRun(folder, { perTrial: true, onText, onWarning: (text) => found.warnings.push(text), ...options });
  return found;
}

async function replay(folder: string, options = {}) {
  const warnings: string[] = [];
  return { result: await trial(folder, 2, { onWarning: (text) => warnings.push(text), ...options }), warnings };
}

/** As if a correction had moved every campaign's numbers. */
function changeCampaigns() {
  const { begin } = CampaignCourse.prototype;
  vi.spyOn(CampaignCourse.prototype, "begin").mockImplementation(function (this: CampaignCourse, number, ...rest) {
    return begin.call(this, number + 100, ...rest);
  });
}

afterEach(() => void vi.restoreAllMocks());

describe("a complete campaign of the first release", () => {
  it("warns where a replay differs, and gives a kept result as it was", async () => {
    changeCampaigns();
    const folder = old("campaign-study");
    const kept = JSON.parse(gunzipSync(readFileSync(join(folder, "full/0/2.json.gz"))).toString());
    expect(await replay(folder)).toEqual({ result: kept, warnings: [] });
    rmSync(join(folder, "full"), { recursive: true });
    expect((await replay(folder)).warnings).toEqual([
      expect.stringMatching(/results version 2.*numbers differ from the run's/),
    ]);
    const { code, stdout, stderr } = await carecast(["trial", folder, "1", "--by-age"]);
    expect([code, stdout.slice(0, 4), stderr]).toEqual([0, "Year", expect.stringMatching(/^warning: .* may differ/)]);
  });

  it("is read without the engine, and a later refresh is compared with it", async () => {
    const folder = old("campaign");
    const later = await opened(await freshRun(folder));
    const before = await perTrial(folder);
    for (const part of ["simulation", "inputValues"] as const)
      vi.spyOn(campaign, part).mockImplementation(() => {
        throw new TypeError("An old input has another shape.");
      });
    expect(await perTrial(folder)).toEqual(before);
    await expect(trial(folder, 1)).rejects.toThrow(/This version cannot run its input/);
    expect(changesBetween(await opened(folder), later, later.record)).toMatchObject({
      resultsVersionBefore: 1,
      files: [],
      headline: { length: 3 },
    });
  });

  it("gives a linked run's stored measures in place of tasks that would now differ", async () => {
    changeCampaigns();
    const { text, warnings } = await perTrial(old("linked"));
    expect(text).toMatch(/^point,scenario,trial,measure.*,Staff,.*,Prevalence,/s);
    expect(warnings).toEqual([expect.stringContaining("stored measures are given instead")]);
  });

  it("does not misname the columns of a file that was cut between two", async () => {
    const folder = old("linked");
    const file = join(folder, "trials/0/1-2.bin");
    truncateSync(file, readFileSync(file).length - 3 * 24);
    await expect(perTrial(folder, { measure: "Prevalence" })).rejects.toThrow(/are damaged/);
  });

  it("passes --repair while sound, and is not touched by it when damaged", async () => {
    const folder = old("campaign-study");
    expect((await resume(folder, { repair: true })).record.resultsVersion).toBe(2);
    writeFileSync(join(folder, "trials/1/1-2.bin"), "damaged");
    const before = hashesOf(folder);
    await expect(resume(folder, { repair: true })).rejects.toThrow(/trials\/1\/1-2.bin.*nothing was touched/);
    expect(hashesOf(folder)).toEqual(before);
  });
});

describe.each([
  ["the first release", async () => old("workforce")],
  [
    "this one",
    async () => (await run(EXAMPLE, { trials: 3, years: [2020, 2021], out: scratch(), workers: 1 })).location,
  ],
])("a workforce run of %s, once the version is raised", (_, aRun) => {
  it("gives derived figures only while they are what they were", async () => {
    const folder = await aRun();
    rmSync(join(folder, "full"), { recursive: true, force: true });
    const readAll = async () => [
      await perTrial(folder),
      await perTrial(folder, { measure: "AnnualTimes" }),
      await replay(folder),
    ];
    const before = [...(await readAll()), await compare(folder)];
    vi.spyOn(workforce, "resultsVersion", "get").mockReturnValue(99);
    expect([...(await readAll()), await compare(folder)]).toEqual(before);

    const { derive } = TaskDerivation.prototype;
    vi.spyOn(TaskDerivation.prototype, "derive").mockImplementation(function (this: TaskDerivation, trials, ...rest) {
      derive.call(this, { ...trials, firstTrial: 7 }, ...rest);
    });
    await expect(perTrial(folder, { measure: "AnnualTimes" })).rejects.toThrow(/cannot be worked out as it was/);
    await expect(compare(folder, { measure: "AnnualTimes", group: "ANC" })).rejects.toThrow(/AnnualTimes \(ANC\)/);
    const { text, warnings } = await perTrial(folder);
    expect([text.includes(",Staff,all,"), text.includes(",AnnualTimes,ANC,"), warnings.length]).toEqual([
      true,
      false,
      2,
    ]);
    expect((await replay(folder)).warnings).toHaveLength(1);
    expect(await compare(folder)).toEqual(before[3]);
  });
});

describe("an incomplete run of the first release", () => {
  it("has all its trials run again by two processes at once, and says so", async () => {
    const folder = old("stopped-precision");
    expect(await status(folder)).toMatchObject({ status: "stopped", trialsDone: 11, trialsTotal: 20 });
    const fresh = await freshRun(folder);
    const both = await Promise.all([1, 2].map(() => carecast(["resume", folder, "--workers", "1"])));
    expect(both.map(({ code }) => code)).toEqual([0, 0]);
    expect(both.map(({ stderr }) => stderr).join()).toMatch(/warning: .*All its trials are run again/);
    expect(hashOf(folder, "summary.csv")).toBe(hashOf(fresh, "summary.csv"));
    expect(await trial(folder, 1)).toEqual(await trial(fresh, 1));
    expect(readJson(folder, "run.json")).toMatchObject({ redoneFrom: 1, resultsVersion: campaign.resultsVersion });
    expect([existsSync(join(folder, "trials/0")), existsSync(join(folder, "full/0"))]).toEqual([false, false]);
  });

  it("counts no old trial after a kill that follows the change, nor in a copy, nor under a new name", async () => {
    const [folder, copy] = [old("stopped"), old("stopped")];
    const { record } = await redo(await opened(folder));
    expect(await status(folder)).toMatchObject({ trialsDone: 0 });
    await copyRun(new FolderStore(copy), new FolderStore(folder));
    expect(await readRecord(new FolderStore(folder))).toEqual(record);

    cpSync(join(folder, "work/parts/0"), join(folder, `work/parts/v${record.resultsVersion}/0`), { recursive: true });
    const runTrials: number[] = [];
    await resume(folder, { workers: 1, onProgress: ({ stage, done }) => stage === "trials" && runTrials.push(done) });
    expect(runTrials).toEqual([1, 2, 3, 2, 3]);
    await copyRun(new FolderStore(folder), new FolderStore(copy));
    expect(await perTrial(copy)).toEqual(await perTrial(await freshRun(folder)));
  });

  it("is left as it was if its input fails today's checks, or if it is from a newer version", async () => {
    const folder = old("stopped");
    const before = [hashesOf(folder), hashOf(folder, "run.json")];
    vi.spyOn(campaign, "check").mockImplementation((_, problems) => problems.error({}, "A new check.", "Mend it."));
    await expect(resume(folder)).rejects.toThrow(/A new check.*does not pass this version's checks/s);
    expect([hashesOf(folder), hashOf(folder, "run.json")]).toEqual(before);
    const store = new FolderStore(folder);
    await writeRecord(store, { ...(await readRecord(store)), resultsVersion: 99 });
    await expect(resume(folder)).rejects.toThrow(/Update Carecast/);
  });
});
