import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { init, run, trial, validate } from "../../lib/index.js";
import { carecast } from "../support/cli.js";
import { readCsv, readJson, ROOT, scratch } from "../support/files.js";

const COUNTRY = join(ROOT, "examples/country");

type Rows = ReturnType<typeof readCsv>;
const summaryOf = async (input: string, trials: number) =>
  readCsv((await run(input, { trials, out: scratch() })).location, "summary.csv");
const meanOf = (rows: Rows, measure: string, group: string, year: number) =>
  Number(rows.find((row) => row.measure === measure && row.group === group && row.year === String(year))!.mean);

describe("init", () => {
  it.each([
    ["campaign", "campaign.json"],
    ["country", "country"],
    ["calibration", "calibration/study.yaml"],
  ])("writes the %s example, which has no problems, and never overwrites it", async (example, input) => {
    const cwd = scratch();
    expect((await carecast(["init", "--example", example], { cwd })).stdout).toContain(`carecast run ${input}\n`);
    expect(await validate(join(cwd, input))).toEqual([]);
    const again = await carecast(["init", "--example", example], { cwd });
    expect([again.code, again.stderr]).toEqual([2, expect.stringMatching(/will not be overwritten/)]);
  });

  it.each([
    [".", { example: "country", csv: true }, /cannot be written as CSV/],
    ["a.xlsx", { example: "campaign" }, /cannot be written as a workbook/],
    [".", { example: "city" as "country" }, /no example "city"/],
  ] as const)("refuses %s with %j, and writes nothing", async (target, options, message) => {
    const folder = scratch();
    await expect(init(join(folder, target), options)).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });
});

it("runs the campaign example alone, says what it assumed, and meets its target", async () => {
  const { location, record } = await run(join(ROOT, "examples/campaign"), { trials: 1, out: scratch() });
  expect(record.assumptions![0]).toMatch(/2000 people in one node\. Its births, deaths and partnerships follow/);
  expect(meanOf(readCsv(location, "summary.csv"), "TrackedCoverage", "MaleCircumcision", 2031)).toBeCloseTo(0.6, 1);
  const events = await trial<string>(location, 1, { events: true });
  for (const name of ["TestedForHIV", "StartedART", "Circumcised"]) expect(events).toContain(`,${name},`);
});

describe("the country example", () => {
  const TRIALS = 6;
  let baseline: Rows;
  beforeAll(async () => void (baseline = await summaryOf(COUNTRY, TRIALS)));

  it.each([
    ["Prevalence", "all", 2005, 0.05, 0.3],
    ["Cascade", "Diagnosed", 2024, 0.75, 0.99],
    ["Cascade", "OnART", 2024, 0.65, 0.97],
    ["TrackedCoverage", "MaleCircumcision", 2024, 0.4, 0.5],
  ])("has a plausible %s (%s) in %i", (measure, group, year, low, high) => {
    expect(meanOf(baseline, measure, group, year)).toBeGreaterThan(low);
    expect(meanOf(baseline, measure, group, year)).toBeLessThan(high);
  });

  it("gives the same results until 2025 as a campaign that differs from then, and other results afterwards", async () => {
    const folder = scratch();
    cpSync(COUNTRY, folder, { recursive: true });
    const campaign = readJson(folder, "campaign.json");
    const outreach = campaign.Events.find((event: { Start_Year: number }) => event.Start_Year === 2025);
    // One event changes, and a new one comes first in the file, which moves all the others.
    campaign.Events.unshift(structuredClone(outreach));
    campaign.Events[0].Event_Coordinator_Config.Property_Restrictions = ["Risk:Low"];
    outreach.Event_Coordinator_Config.Demographic_Coverage = 0.9;
    writeFileSync(join(folder, "campaign.json"), JSON.stringify(campaign));

    const changed = await summaryOf(folder, TRIALS);
    const before = (rows: Rows) => rows.filter(({ year }) => Number(year) < 2025);
    expect(before(baseline).length).toBeGreaterThan(1000);
    expect(before(changed)).toEqual(before(baseline));
    for (const year of [2025, 2030])
      expect(meanOf(changed, "Events", "TestedForHIV", year)).toBeGreaterThan(
        1.5 * meanOf(baseline, "Events", "TestedForHIV", year),
      );
  });
});
