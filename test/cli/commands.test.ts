import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { printable } from "../../lib/cli/terminal.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, readCsv, readJson, scratch } from "../support/files.js";
import { aWorkbook, setCells } from "../support/workbooks.js";

describe("a new user's first commands", () => {
  const cwd = scratch();
  let first: Awaited<ReturnType<typeof carecast>>;
  let id: string;
  beforeAll(async () => {
    await carecast(["init"], { cwd });
    first = await carecast(["run", "model_inputs.xlsx", "--trials", "20"], { cwd });
    [id] = readdirSync(join(cwd, "runs"));
  });

  it("print staff by year as summary.csv has it, and say where the files are", () => {
    const staff = readCsv(cwd, "runs", id, "summary.csv").find(
      (row) => row.measure === "Staff" && row.group === "all",
    )!;
    const [mean, low, high] = [staff.mean, staff.p05, staff.p95].map((value) => Number(value).toFixed(1));
    expect(first.code).toBe(0);
    expect(first.stdout).toContain(`2020   ${mean} (${low}–${high})`);
    expect(first.stdout).toContain(`Files are in runs/${id}`);
    expect(first.stderr).not.toMatch(/warning/);
  });

  it("write the columns that scripts rely on", () => {
    const [header] = readFileSync(join(cwd, "runs", id, "summary.csv"), "utf8").split("\n");
    expect(header).toBe("point,scenario,measure,group,year,month,n,mean,sd,p05,p25,p50,p75,p95,mean_low,mean_high");
    expect(readJson(cwd, "runs", id, "run.json")).toMatchObject({
      formatVersion: 1,
      status: "complete",
      seed: 12345,
      trials: 20,
    });
  });

  it("find the run by its id", async () => {
    expect((await carecast(["list"], { cwd })).stdout).toMatch(new RegExp(`${id} +complete +40 of 40`));
    expect(JSON.parse((await carecast(["status", id, "--json"], { cwd })).stdout)).toMatchObject({
      status: "complete",
      trialsDone: 40,
    });
    const trial = JSON.parse((await carecast(["trial", id, "3", "--scenario", "ScaleUp"], { cwd })).stdout);
    expect(trial.Config).toMatchObject({ scenario: "ScaleUp", trial: 3 });
    expect((await carecast(["resume", id], { cwd })).stdout).toBe(first.stdout);
  });

  it.each([
    [["init"], /will not be overwritten/],
    [["trial", "ID", "21"], /from 1 to 20/],
    [["trial", "ID", "1", "--scenario", "scaleup"], /nearest is "ScaleUp"/],
    [["status", "nothing"], /no run here/],
  ])("refuse %j", async (args, message) => {
    const { code, stderr } = await carecast(
      args.map((arg) => (arg === "ID" ? id : arg)),
      { cwd },
    );
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

it("passes every option to the run, and prints only JSON with --json", async () => {
  const options =
    "--trials 2 --seed 9 --scenario ScaleUp --years 2024-2026 --rounding late --no-stochastic --corrections --keep full";
  const args = [
    "run",
    EXAMPLE,
    ...options.split(" "),
    "--set",
    "scenario/BaselinePop=1000",
    "--workers",
    "1",
    "--json",
    "--out",
    scratch(),
  ];
  const { location, record } = JSON.parse((await carecast(args)).stdout);
  expect(record).toMatchObject({ trials: 2, seed: 9, scenarios: ["ScaleUp"] });
  expect(record.settings).toMatchObject({
    years: [2024, 2026],
    rounding: "late",
    stochastic: false,
    corrections: true,
    keep: "full",
  });
  const population = readCsv(location, "summary.csv").find((row) => row.measure === "Population")!;
  expect(Math.abs(Number(population.mean) - 1000)).toBeLessThan(20);
});

describe("bad input", () => {
  it("gives every problem at once, exit 2, no stack trace, and no files", async () => {
    const cwd = scratch();
    const workbook = aWorkbook((sheets) => {
      setCells(sheets.Scenarios, "ScaleUp", { MaxUtilization: 85 });
      setCells(sheets.TaskValues, "PNC", { MinsPerContact: "ten\u001B[2J" });
    });
    const { code, stdout, stderr } = await carecast(["run", workbook], { cwd });
    expect([code, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
    expect(stderr).toMatch(/sheet Scenarios, cell D3: MaxUtilization is 85.*\n +Enter 0.85 for 85%/);
    expect(stderr).toMatch(/sheet TaskValues, cell L4/);
    expect(stderr).not.toMatch(/\n +at /);
    expect(stderr).not.toContain("\u001B");

    const validated = await carecast(["validate", workbook, "--json"]);
    expect([validated.code, JSON.parse(validated.stdout).problems.length]).toEqual([2, 2]);
  });

  it.each([
    "--trials 0",
    "--trials 1.5",
    "--seed x",
    "--years 2040-2020",
    "--rounding up",
    "--workers 0",
    "--set scenario/Nothing=1",
    "--scenario Missing",
    "--unknown",
  ])("refuses %s as a usage error", async (option) => {
    const cwd = scratch();
    const { code, stderr } = await carecast(["run", EXAMPLE, ...option.split(" ")], { cwd });
    expect([code, readdirSync(cwd)]).toEqual([2, []]);
    expect(stderr).toContain(option.split(" ")[0]);
  });
});

it("shows control characters instead of obeying them", () => {
  expect(printable("a\u001B[31m\nb ጤና")).toBe(String.raw`a\u001b[31m\nb ጤና`);
});
