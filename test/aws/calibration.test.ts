import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { run } from "../../lib/index.js";
import { readRecord } from "../../lib/run/format/record.js";
import { aModel, saved } from "../own/support.js";
import { formBytes, withSouth } from "../project/forms.js";
import { aProject, studyIn } from "../project/support.js";
import { aStudy, COUNTRY } from "../study/support.js";
import { hashesOf, scratch } from "../support/files.js";
import { type Cloud, startCloud, until } from "./harness.js";

const TARGETS = "measure,group,year,value,sd\nY,all,2020,5,0.5\nY,all,2022,9,0.5\nY,all,2024,13,0.5\n";
const CALIBRATE = { targets: "targets.csv", ranges: { a: [0, 10], b: [1, 20] }, members: 24, waves: 2 };
const STUDY = saved({
  "study.yaml": { model: "line.mjs", calibrate: CALIBRATE },
  "line.mjs": aModel(
    `if (parameters.a > 9 || random.stream("fault").integer(1, 8) === 1) throw new Error("No good");
    for (let year = 2020; year <= 2026; year++) record("Y", year, parameters.a * (year - 2020) + parameters.b);`,
    "parameters: { a: 1, b: 1 }",
  ),
  "targets.csv": TARGETS,
});
const PACKED = ["--trials-per-invocation", "8"];

let cloud: Cloud;
let local: Awaited<ReturnType<typeof run>>;
beforeAll(async () => {
  cloud = await startCloud({ maxConcurrency: 2, models: { line: join(STUDY, "../line.mjs") } });
  local = await run(STUDY, { out: scratch(), workers: 1 });
});
afterAll(() => cloud?.stop());

describe("a calibration on the emulator", () => {
  it("gives the files of a local run, with a map for each wave and failed members as data", async () => {
    const { code, stdout, stderr } = await cloud.cli("run", STUDY, "--cloud", ...PACKED, "--json");
    expect(code, stderr).toBe(0);
    const { location, record } = JSON.parse(stdout);
    expect(hashesOf(location)).toEqual(hashesOf(local.location));
    expect(record.trials).toBe(24 - record.calibration.done[2].failed);
    expect(record.trials).toBeLessThan(24);
    expect(stderr).toMatch(/72 simulations of the fit[^]*Wave 1 of 2: misfit[^]*Wave 2 of 2[^]*Final members/);
    expect((await cloud.maps(record.id)).map(({ status }) => status)).toEqual(Array(4).fill("SUCCEEDED"));

    await cloud.bucket.run(record.id).delete(["calibration/fit.csv"]);
    const repaired = await cloud.json("resume", record.id, "--cloud", "--repair", "--out", scratch());
    expect(hashesOf(repaired.location)).toEqual(hashesOf(local.location));
    const { links } = await cloud.json("share", record.id);
    expect(links.map(({ path }: { path: string }) => path)).toContain("calibration/parameter_sets.csv");
  });

  it("gives them for a campaign, whose first wave has fewer people", async () => {
    const calibrate = {
      targets: "targets.csv",
      ranges: { "config/Base_Infectivity": [0.002, 0.004] },
      members: 8,
      waves: 2,
      early: { waves: 1, set: { "config/x_Base_Population": 0.05 } },
    };
    const study = aStudy(
      { ...COUNTRY, set: { "config/x_Base_Population": 0.1 }, trials: 2, calibrate },
      { "targets.csv": "measure,group,year,value,sd\nPrevalence,all,1998,0.1,0.02\n" },
    );
    const { location } = await cloud.json("run", study, "--cloud", ...PACKED);
    expect(hashesOf(location)).toEqual(hashesOf((await run(study, { out: scratch(), workers: 1 })).location));
  });

  it("gives them for a lab's project and its ingest form, whose next refresh takes the fit over", async () => {
    const project = aProject({
      "InputFiles/Static/Demographics.json": withSouth,
      "Data/ingest_form.xlsx": formBytes(),
    });
    const calibrate = { ingestForm: "Data/ingest_form.xlsx", members: 8, waves: 1 };
    const study = studyIn(project, { parameterSets: "none", trials: 1, calibrate });
    const options = { scenarios: ["baseline"] };
    const fitIn = (folder: string) => hashesOf(join(folder, "calibration"));
    const expected = fitIn((await run(study, { ...options, out: scratch(), workers: 1 })).location);
    await cloud.upload(project, "inputs/lab");
    const records = [];
    for (const day of [1, 2]) {
      const refresh = { schedule: "lab", scheduledTime: `2027-03-0${day}T06:00:00Z` };
      const { result, cause } = await cloud.execute({ ...options, input: "inputs/lab/study.yaml", refresh });
      expect(result.next, cause).toBe("done");
      const { location, record } = await cloud.json("pull", result.runId, "--out", scratch());
      expect(fitIn(location)).toEqual(expected);
      records.push(record);
    }
    expect(records[1]).toMatchObject({
      calibration: { takenFrom: records[0].id },
      refresh: { changes: { values: [] } },
    });
  });

  it("is cancelled, pulled, pushed and resumed within its waves", async () => {
    const stall = { method: "PUT", path: /waves\/2\/(5-5|6-6).json/, times: 99, delayMs: 3000 };
    cloud.proxy.faults.push(Object.assign(stall, { status: 403, code: "AccessDenied" }));
    const { id } = await cloud.json("run", STUDY, "--cloud", "--detach");
    await until(async () => stall.times <= 97);
    expect(await cloud.json("status", id, "--cloud")).toMatchObject({
      status: "running",
      fit: { done: [{ wave: 1 }] },
    });
    expect(await cloud.json("cancel", id, "--cloud")).toMatchObject({ status: "cancelled", missing: [] });
    // The emulator lets a stopped map's children finish.
    await until(async () => (await cloud.maps(id))[1].status !== "RUNNING");
    stall.times = 0;
    expect((await cloud.cli("list", "--cloud")).stdout).toMatch(/cancelled +wave 2 of 2: \d+ of 24 members, misfit/);

    const { location } = await cloud.json("pull", id, "--out", scratch());
    const { membersDone } = (await cloud.json("status", location)).fit;
    expect(membersDone).toBeGreaterThanOrEqual(4);
    const store = cloud.bucket.run(id);
    await store.delete((await store.list("work/waves/")).map(({ key }) => key));
    await cloud.json("push", location);
    const { code, stdout, stderr } = await cloud.cli("resume", id, "--cloud", ...PACKED, "--out", scratch(), "--json");
    expect([code, stderr]).toEqual([0, expect.stringContaining(`${48 - membersDone} simulations of the fit`)]);
    expect(hashesOf(JSON.parse(stdout).location)).toEqual(hashesOf(local.location));
  });

  it("is fitted again by a schedule only when its inputs have changed", async () => {
    const fire = async (day: number) => {
      const refresh = { schedule: "daily", scheduledTime: `2027-03-0${day}T06:00:00Z` };
      const input = `inputs/line/${basename(STUDY)}`;
      const { result, cause } = await cloud.execute({ input, trialsPerInvocation: 12, refresh });
      expect(result.next, cause).toBe("done");
      return { ...(await readRecord(cloud.bucket.run(result.runId))), maps: (await cloud.maps(result.runId)).length };
    };
    await cloud.upload(dirname(STUDY), "inputs/line");
    const first = await fire(1);
    const scenarios = "scenarios:\n  base: {}\n  more: { parameters/b: { scale: 2 } }\n";
    await cloud.bucket.root.put("inputs/line/study.yaml", scenarios + readFileSync(STUDY, "utf8"));
    const second = await fire(2);
    expect(second).toMatchObject({ maps: 1, trials: first.trials, calibration: { takenFrom: first.id } });
    expect(second.refresh!.changes!.values).toEqual([]);

    await cloud.bucket.root.put("inputs/line/targets.csv", TARGETS.replace("13,", "14,"));
    const third = await fire(3);
    expect([third.maps, third.calibration!.takenFrom]).toEqual([4, undefined]);
    expect(third.refresh!.changes!.values).toEqual([
      { path: "calibrate/targets/Y/all/2024/value", before: 13, after: 14 },
    ]);
  });

  it("asks nothing of S3 that a function's role forbids", () => {
    expect(cloud.proxy.requests.some(({ caller, path }) => caller === "trial" && path.includes("/waves/"))).toBe(true);
    expect(cloud.forbidden()).toEqual([]);
  });
});
