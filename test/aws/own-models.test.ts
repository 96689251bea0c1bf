import { appendFileSync, copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readRecord } from "../../lib/run/format/record.js";
import { aModel, ran, saved } from "../own/support.js";
import { hashesOf, hashOf, readCsv, ROOT, scratch } from "../support/files.js";
import { type Cloud, startCloud } from "./harness.js";

const OUTBREAK = join(ROOT, "examples/model/outbreak.mjs");
const RAGGED = saved({
  "ragged.ts": aModel(
    `if (trial === parameters.failing) throw new Error("No beds");
    const luck = random.stream("length");
    for (let day: number = 1, last = luck.integer(1, 20); day <= last; day++) record("Ill", day, data.sizes[0].size * luck.gamma(2) ** 0.7);`,
    'parameters: { failing: 0 }, data: { sizes: "sizes.csv" }',
  ),
  "sizes.csv": "size\n3\n",
});

let cloud: Cloud;
beforeAll(async () => {
  cloud = await startCloud({ maxConcurrency: 2, models: { outbreak: OUTBREAK, ragged: RAGGED } });
});
afterAll(() => cloud?.stop());

describe("a model of one's own on the emulator", () => {
  it("gives the files of a local run, for the example's study", async () => {
    const study = join(OUTBREAK, "../vaccination.yaml");
    const { location } = await cloud.json("run", study, "--cloud", "--trials", "6");
    expect(hashesOf(location)).toEqual(hashesOf((await ran(study, { trials: 6 })).location));
  });

  it("gives them where trials find more columns, over the rounds of a stopping rule", async () => {
    const options = ["--trials", "10", "--precision", "1%", "--max-trials", "30", "--year", "1", "--reduce", "staged"];
    const { location, record } = await cloud.json("run", RAGGED, "--cloud", ...options, "--trials-per-invocation", "5");
    const local = await ran(RAGGED, { trials: 10, precision: 0.01, maxTrials: 30, year: 1 });
    expect(record.trials).toBe(30);
    expect(hashesOf(location)).toEqual(hashesOf(local.location));
    expect(record.warnings).toEqual(local.record.warnings);
  });

  it("names a trial that fails, and summarises the others when told to", async () => {
    const { code, stderr } = await cloud.cli(
      "run",
      RAGGED,
      "--cloud",
      "--trials",
      "4",
      "--set",
      "parameters/failing=3",
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining("Trial 3 (scenario baseline, point 0): ragged.ts, line 3: No beds."),
    ]);
    const [, address] = /carecast resume (\S+) --skip-failed/.exec(stderr)!;
    const { location } = await cloud.json("resume", address, "--skip-failed");
    expect(readCsv(location, "summary.csv")[0]).toMatchObject({ measure: "Ill", year: "1", n: "3" });
  });

  it("is refused if its code is not what was deployed, before anything is written", async () => {
    const changed = join(scratch(), "outbreak.mjs");
    copyFileSync(OUTBREAK, changed);
    appendFileSync(changed, "// changed\n");
    const writes = cloud.proxy.count("PUT", /./);
    expect(await cloud.cli("run", changed, "--cloud")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("npx cdk deploy"),
    });
    expect(cloud.proxy.count("PUT", /./)).toBe(writes);
  });

  it("is started by its name as a schedule does, with its data from the bucket", async () => {
    await cloud.bucket.root.put("inputs/ragged/sizes.csv", "size\n3\n");
    const refresh = { schedule: "weekly", scheduledTime: "2030-01-07T06:00:00Z" };
    const { status, result } = await cloud.execute({ model: "ragged", trials: 3, refresh });
    expect(status).toBe("SUCCEEDED");
    const { outputs } = await readRecord(cloud.bucket.run(result.runId));
    const local = hashOf((await ran(RAGGED, { trials: 3 })).location, "summary.csv");
    expect(outputs.find(({ path }) => path === "summary.csv")!.sha256).toBe(local);
  });

  it("is never taken from the bucket", async () => {
    const mark = join(scratch(), "was-run");
    const marking = aModel(
      'record("X", 1, 1);',
      "",
      `import fs from "node:fs"; fs.writeFileSync(${JSON.stringify(mark)}, "");`,
    );
    for (const name of ["other", "outbreak"]) {
      await cloud.bucket.root.put(`inputs/${name}.mjs`, marking);
      await cloud.bucket.root.put(`inputs/${name}.yaml`, `model: ${name}.mjs\ntrials: 2`);
    }
    for (const input of ["inputs/other.mjs", "inputs/other.yaml"])
      expect(await cloud.execute({ input })).toMatchObject({
        status: "FAILED",
        cause: expect.stringContaining("never run"),
      });
    const { result } = await cloud.execute({ input: "inputs/outbreak.yaml" });
    expect((await readRecord(cloud.bucket.run(result.runId))).headline!.measure).toBe("Cases so far");
    expect([existsSync(mark), cloud.proxy.count("GET", /\.mjs$/)]).toEqual([false, 0]);
  });

  it("asks for nothing that the functions' policies forbid", () => {
    expect(cloud.forbidden()).toEqual([]);
  });
});
