// A run's own decision, and `value` on a run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { beforeAll, expect, it } from "vitest";
import { exportRun, run, value } from "../../lib/index.js";
import { carecast } from "../support/cli.js";
import { hashesOf, readCsv, scratch } from "../support/files.js";
import { aPricedStudy, PRICES } from "./priced-study.js";

const SENTENCE = "At USD 50 for a DALY averted, choose vaccine: it is the best in 100% of the 40 draws.";
const ran = async (more: object) => run(aPricedStudy(more), { out: scratch(), workers: 1 });

function aPriceFile(changes: object) {
  const file = join(scratch(), "prices.json");
  writeFileSync(file, JSON.stringify({ economics: { ...PRICES, ...changes } }));
  return file;
}

let folder: string;
let printed: string;
beforeAll(async () => {
  folder = scratch();
  printed = (await carecast(["run", aPricedStudy(), "--out", folder, "--workers", "1"])).stdout;
});

it("prints the sentence and the frontier, and writes the tables", () => {
  expect(printed).toContain(`${SENTENCE}\n`);
  expect(printed).toMatch(/\nvaccine +frontier +[\d,]+ +[\d,]+ +10 +10 to 10\n/);
  expect(printed).toContain(
    "Against today, vaccine averts 20 infections and 200 DALYs, and costs USD 2,000 more: USD 10 for",
  );
  const table = (name: string) => readCsv(folder, `analysis/${name}.csv`);
  expect(table("decision")).toMatchObject([{ point: "0", threshold: "50", evpi: "0", sentence: SENTENCE }]);
  expect(table("icers")[1]).toMatchObject({
    strategy: "vaccine",
    status: "ND",
    extra_cost: "2000",
    dalys_averted: "200",
  });
  expect(table("averted")).toMatchObject([
    { measure: "infections", averted: "20", cost_of_each: "100" },
    { measure: "dalys", averted: "200", cost_of_each: "10" },
  ]);
  expect(table("net_benefit")[1]).toMatchObject({ incremental_nmb: "8000", chance_best: "1", expected_loss: "0" });
  expect(table("acceptability").filter(({ threshold }) => threshold === "10")).toMatchObject([
    { strategy: "today", chance_best: "0.5", on_frontier: "1" },
    { strategy: "vaccine", chance_best: "0.5", on_frontier: "1" },
  ]);
  expect(table("budget").map(({ extra_cost }) => extra_cost)).toEqual(["0", "0", "1000", "1000"]);
});

it("gives the same from the run and from its table of draws, and exports the tables", async () => {
  const { icers, benefits, sentence } = await value(folder);
  expect(sentence).toBe(SENTENCE);
  expect(await value(join(folder, "analysis/draws.csv"), { threshold: 50 })).toMatchObject({
    icers,
    benefits,
    problems: [],
  });
  const out = join(scratch(), "run.xlsx");
  await exportRun(folder, { out });
  expect(XLSX.read(readFileSync(out)).SheetNames).toContain("icers");
});

it("takes new prices and writes their page, without touching the run", async () => {
  const before = hashesOf(folder);
  const out = join(scratch(), "dearer.html");
  const { choice, icers, page } = await value(folder, { economics: aPriceFile({ measures: { Doses: 60 } }), out });
  expect([choice, icers[1].icer, page]).toEqual([["today"], 60, out]);
  expect(readFileSync(out, "utf8")).toContain("choose today");
  await expect(value(folder, { out: join(folder, "report.html") })).rejects.toThrow("a run's own report");
  expect(hashesOf(folder)).toEqual(before);
});

it("asks for prices where the study gave none", async () => {
  const { location, record } = await ran({ economics: undefined });
  expect(record.outputs.map(({ path }) => path)).not.toContain("analysis/icers.csv");
  await expect(value(location)).rejects.toThrow("This run's input gave no prices");
  expect((await value(location, { economics: aPriceFile({}) })).sentence).toBe(SENTENCE);
});

it("decides at each point of a sweep", async () => {
  const { location } = await ran({ sweep: { grid: { "parameters/harm": [10, 1] } } });
  expect(readCsv(location, "analysis/icers.csv").map(({ point, icer }) => `${point} ${icer}`)).toEqual([
    "0 ",
    "0 10",
    "1 ",
    "1 100",
  ]);
  for (const source of [location, join(location, "analysis/draws.csv")])
    expect((await value(source, { point: 1, threshold: 50 })).choice).toEqual(["today"]);
});

it("keeps the trials, and warns, when a price turns out to name nothing", async () => {
  const { record } = await ran({ economics: { ...PRICES, measures: { Dozes: 12 } } });
  expect(record.status).toBe("complete");
  expect(record.warnings).toMatchObject([{ level: "warning", problem: expect.stringMatching(/^No decision .*Dozes/) }]);
});
