import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { cancel, InputError, resume, run, RunStoppedError, status, trial } from "../../lib/index.js";
import { complete } from "../../lib/run/complete.js";
import { WorkerPool } from "../../lib/run/pool.js";
import { Run } from "../../lib/run/open/run.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { carecast, CLI, start, startCarecast } from "../support/cli.js";
import { EXAMPLE, hashesOf, hashOf, readCsv, readJson, ROOT, scratch } from "../support/files.js";

describe("a trial is a pure function of the model, the seed and its number", () => {
  it("gives the same files for 1, 2 and 5 workers", async () => {
    const hashes = [];
    for (const workers of [1, 2, 5])
      hashes.push(hashesOf((await run(EXAMPLE, { trials: 1100, workers, out: scratch() })).location));
    expect(Object.keys(hashes[0])).toEqual(
      expect.arrayContaining(["summary.csv", "tables/Mean_Total.csv", "trials/1/1001-1100.bin"]),
    );
    expect(hashes[1]).toEqual(hashes[0]);
    expect(hashes[2]).toEqual(hashes[0]);
  });

  it("gives the same trial 7 in a run of 10 and a run of 1,000, kept or replayed", async () => {
    const kept = await run(EXAMPLE, { trials: 10, keep: "full", out: scratch() });
    const replayed = await run(EXAMPLE, { trials: 1000, out: scratch() });
    expect(existsSync(join(kept.location, "full/1/7.json.gz"))).toBe(true);
    const seventh = JSON.stringify(await trial(kept.location, 7, { scenario: "ScaleUp" }));
    expect(JSON.stringify(await trial(replayed.location, 7, { scenario: "ScaleUp" }))).toBe(seventh);
    expect((await trial(replayed.location, 8)).AnnualTimes).not.toEqual(JSON.parse(seventh).AnnualTimes);
  });

  it("gives other numbers for another seed", async () => {
    const [one, other] = await Promise.all(
      [1, 2].map((seed) => run(EXAMPLE, { trials: 3, seed, workers: 1, out: scratch() })),
    );
    expect(hashOf(one.location, "summary.csv")).not.toBe(hashOf(other.location, "summary.csv"));
  });

  it.each([false, true])("summarises the very trials that `trial` shows (corrections: %s)", async (corrections) => {
    const { location } = await run(EXAMPLE, { trials: 5, scenarios: ["TodaysCoverage"], corrections, out: scratch() });
    const results = await Promise.all([1, 2, 3, 4, 5].map((number) => trial(location, number)));
    const summary = readCsv(location, "summary.csv");
    for (const measure of ["AnnualTimes", "AnnualCounts"] as const) {
      for (const row of summary.filter((candidate) => candidate.measure === measure)) {
        const sorted = results
          .map((result) => result[measure][row.group][Number(row.year) - 2020])
          .toSorted((a, b) => a - b);
        expect([row.p25, row.p50, row.p75].map(Number)).toEqual(sorted.slice(1, 4));
      }
    }
    const months = results.flatMap((result) => result.SeasonalityResults.Vaccines.Time.slice(0, 12));
    const pooled = readCsv(location, "tables/Mean_AnnualTask.csv").find((row) => row.Task_ID === "Vaccines")!;
    expect(Number(pooled.MeanHrs)).toBeCloseTo(months.reduce((sum, minutes) => sum + minutes) / 60 / 60, 9);
  });
});

describe("a run's folder", () => {
  it("is never overwritten, and may be moved", async () => {
    const { location } = await run(EXAMPLE, { trials: 2, out: scratch() });
    const before = hashesOf(location);
    await expect(run(EXAMPLE, { trials: 3, out: location })).rejects.toThrow(InputError);
    expect(hashesOf(location)).toEqual(before);

    const moved = join(scratch(), "elsewhere");
    const second = await trial(location, 2);
    cpSync(location, moved, { recursive: true });
    rmSync(location, { recursive: true });
    expect(await trial(moved, 2)).toEqual(second);
  });

  it("keeps the inputs as they were, with their hashes", async () => {
    const { location, record } = await run(EXAMPLE, { trials: 2, out: scratch() });
    expect(record.inputs).toHaveLength(readdirSync(EXAMPLE).filter((name) => name !== "ReadMe.csv").length);
    for (const { path, sha256 } of [...record.inputs, ...record.outputs]) expect(hashOf(location, path)).toBe(sha256);
    expect(hashOf(location, "inputs/workforce/TotalPop.csv")).toBe(hashOf(EXAMPLE, "TotalPop.csv"));
  });

  it("is mended by `resume --repair`, and by nothing else", async () => {
    const { location } = await run(EXAMPLE, { trials: 2, keep: "full", out: scratch() });
    const whole = hashesOf(location);
    rmSync(join(location, "trials/0/1-2.bin"));
    for (const path of ["summary.csv", "full/1/2.json.gz"]) writeFileSync(join(location, path), "edited");
    await resume(location);
    expect(readFileSync(join(location, "summary.csv"), "utf8")).toBe("edited");
    expect((await carecast(["resume", location, "--repair"])).code).toBe(0);
    expect(hashesOf(location)).toEqual(whole);
  });

  it("opens after its record has been given other line ends, but not another seed", async () => {
    const { location } = await run(EXAMPLE, { trials: 2, out: scratch() });
    const text = readFileSync(join(location, "run.json"), "utf8");
    writeFileSync(join(location, "run.json"), text.replaceAll("\n", "\r\n"));
    expect((await status(location)).status).toBe("complete");
    writeFileSync(join(location, "run.json"), text.replace('"seed": 12345', '"seed": 12344'));
    await expect(trial(location, 1)).rejects.toThrow(/run.json .* is damaged/);
  });

  it("is refused clearly when it comes from a newer format, or its record is damaged", async () => {
    const { location } = await run(EXAMPLE, { trials: 2, out: scratch() });
    writeFileSync(join(location, "run.json"), JSON.stringify({ ...readJson(location, "run.json"), formatVersion: 2 }));
    await expect(status(location)).rejects.toThrow(/format version 2.*Update Carecast/);
    writeFileSync(join(location, "run.json"), '{"formatVersion": 1');
    await expect(status(location)).rejects.toThrow(/run.json .* is damaged/);
  });
});

describe("a run that is cut short", () => {
  const trials = 8000;
  const options = { trials, scenarios: ["ScaleUp"] };
  const command = (out: string) => ["run", EXAMPLE, "--trials", String(trials), "--scenario", "ScaleUp", "--out", out];
  let unbroken: Record<string, string>;
  beforeAll(async () => {
    unbroken = hashesOf((await run(EXAMPLE, { ...options, out: scratch() })).location);
  });

  async function aStoppedRun() {
    const out = scratch();
    const controller = new AbortController();
    const onProgress = ({ done }: { done: number }) => void (done > 0 && controller.abort());
    await expect(run(EXAMPLE, { ...options, out, signal: controller.signal, onProgress })).rejects.toThrow(
      RunStoppedError,
    );
    return out;
  }

  it.each(["SIGINT", "SIGKILL"] as const)("ends with the same files after %s and `resume`", async (signal) => {
    const out = scratch();
    const { child, ended } = startCarecast([...command(out), "--workers", "1"]);
    while (!existsSync(join(out, "trials"))) await sleep(2);
    child.kill(signal);
    const { stderr } = await ended;
    expect(stderr.includes(`carecast resume ${out}`)).toBe(signal === "SIGINT");
    const stopped = await status(out);
    expect(stopped.status).toBe("stopped");

    const starts: number[] = [];
    await resume(out, { onProgress: ({ done }) => starts.push(done) });
    expect(starts[0]).toBe(stopped.trialsDone);
    expect(starts[0]).toBeGreaterThan(0);
    expect(hashesOf(out)).toEqual(unbroken);
  });

  it("reports a file that cannot be written, and can be resumed", async () => {
    const out = scratch();
    const limited = start("bash", [
      "-c",
      'trap "" XFSZ; ulimit -f 1000; exec "$@"',
      "bash",
      process.execPath,
      CLI,
      ...command(out),
    ]);
    const { code, stderr } = await limited.ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/larger than this system allows.*carecast resume/);
    expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);
    expect((await carecast(["resume", out])).code).toBe(0);
    expect(hashesOf(out)).toEqual(unbroken);
  });

  it("can be cancelled from another process", async () => {
    const out = scratch();
    const { ended } = startCarecast(["run", EXAMPLE, "--trials", "1000000", "--workers", "1", "--out", out]);
    while (!existsSync(join(out, "trials"))) await sleep(10);
    expect((await status(out)).status).toBe("running");
    expect((await cancel(out)).status).toBe("stopped");
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining("The run was stopped") });
  });

  it("comes to no harm from two `resume`s at once", async () => {
    const out = await aStoppedRun();
    const both = await Promise.all([carecast(["resume", out]), carecast(["resume", out, "--workers", "1"])]);
    expect(both.map(({ code, stderr }) => code || stderr || 0)).toEqual([0, 0]);
    expect(hashesOf(out)).toEqual(unbroken);
  });

  /** Completes a run with workers that exit before the jobs for which `dies`, an expression of `jobs`, holds. */
  async function withDyingWorkers(out: string, dies: string, atStart = "") {
    const worker = join(scratch(), "worker.mjs");
    const real = JSON.stringify(pathToFileURL(join(ROOT, "dist/worker.js")).href);
    writeFileSync(
      worker,
      `import perform from ${real}; ${atStart}; let jobs = 0; export default (job) => (jobs++, ${dies} ? process.exit(1) : perform(job));`,
    );
    const pool = new WorkerPool(out, 2, worker);
    return complete(await Run.open(new FolderStore(out)), pool).finally(() => pool.close());
  }

  it("replaces workers that die", async () => {
    const out = await aStoppedRun();
    await withDyingWorkers(out, "jobs === 6");
    expect(hashOf(out, "summary.csv")).toBe(unbroken["summary.csv"]);
  });

  it.each(["process.exit(1)", "throw new Error('broken')"])("stops when workers cannot start (%s)", async (failure) => {
    await expect(withDyingWorkers(await aStoppedRun(), "false", failure)).rejects.toThrow(/A worker stopped 3 times/);
  });

  it("stops when workers keep dying, and can be resumed", async () => {
    const out = await aStoppedRun();
    await expect(withDyingWorkers(out, "true")).rejects.toThrow(/A worker stopped 3 times/);
    await resume(out);
    expect(hashesOf(out)).toEqual(unbroken);
    expect(JSON.parse(readFileSync(join(out, "run.json"), "utf8")).status).toBe("complete");
  });
});
