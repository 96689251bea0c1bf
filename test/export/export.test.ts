import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { read, utils } from "@e965/xlsx";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { beforeAll, describe, expect, it } from "vitest";
import { type ExportOptions, exportRun } from "../../lib/api/export.js";
import { run } from "../../lib/api/run.js";
import { InputError } from "../../lib/base/errors.js";
import { parquetBytes } from "../../lib/export/parquet.js";
import type { Row, Table } from "../../lib/export/table.js";
import { xlsxBytes } from "../../lib/export/xlsx.js";
import { openXlsx } from "../../lib/input/xlsx-sheets.js";
import { range } from "../../lib/models/layout.js";
import { LINKED, runStudy, YEARLY_VISIT } from "../study/support.js";
import { readCsv, scratch } from "../support/files.js";
import { aWorkbook, setCells } from "../support/workbooks.js";

const NAMES = ['=ጤና, "santé"', "2030"];
const TRIALS = 4;
let folder: string;

beforeAll(async () => {
  const workbook = aWorkbook(({ Scenarios }) => {
    setCells(Scenarios, "TodaysCoverage", { UniqueID: NAMES[0] });
    setCells(Scenarios, "ScaleUp", { UniqueID: NAMES[1] });
  });
  folder = (await run(workbook, { out: scratch(), trials: TRIALS, workers: 1, years: [2020, 2022] })).location;
});

async function exported(name: string, options: ExportOptions = {}, from = folder) {
  const out = join(scratch(), name);
  await exportRun(from, { out, ...options });
  return out;
}

function aTable(columns: string[], batches: Row[][]): Table {
  async function* each() {
    yield* batches;
  }
  return { name: "made", columns: () => Promise.resolve(columns), batches: each() };
}

const bufferOf = (bytes: Uint8Array) => Uint8Array.from(bytes).buffer;
const readParquet = (path: string) => parquetReadObjects({ file: bufferOf(readFileSync(path)) });
const total = (rows: Record<string, string>[], column: string) =>
  rows.reduce((sum, row) => sum + Number(row[column]), 0);

async function sheetRows(bytes: Uint8Array, name: string) {
  const book = await openXlsx(bytes, "export.xlsx");
  return (await book.load([name]))[0]!.rows.map(({ cells }) => cells);
}

function expectMeansOfSummary(rows: Record<string, string>[], summary: Record<string, string>[]) {
  const keyOf = (row: Record<string, string>) =>
    [row.point, row.scenario, row.measure, row.group, row.year, row.month].join("|");
  const sums = new Map<string, number>();
  for (const row of rows) sums.set(keyOf(row), (sums.get(keyOf(row)) ?? 0) + Number(row.value));
  expect([...sums.keys()].toSorted()).toEqual(summary.map(keyOf).toSorted());
  expect(sums.size).toBeGreaterThan(0);
  for (const row of summary) expect(sums.get(keyOf(row))! / Number(row.n)).toBeCloseTo(Number(row.mean), 4);
}

describe("a summary", () => {
  it("is summary.csv itself as CSV, in a file or in pieces", async () => {
    const stored = readFileSync(join(folder, "summary.csv"), "utf8");
    expect(readFileSync(await exported("a.csv"), "utf8")).toBe(stored);
    const pieces: string[] = [];
    await exportRun(folder, { onText: (text) => void pieces.push(text) });
    expect(pieces.join("")).toBe(stored);
  });

  it("keeps names as text and numbers exact in Parquet", async () => {
    const rows = await readParquet(await exported("a.parquet"));
    expect([...new Set(rows.map(({ scenario }) => scenario))]).toEqual(NAMES);
    expect(rows.map(({ mean }) => mean)).toEqual(readCsv(folder, "summary.csv").map(({ mean }) => Number(mean)));
    expect(rows[0]).toMatchObject({ point: 0, year: 2020, month: null, n: TRIALS });
  });

  it.each(NAMES)("has a sheet for each table in xlsx, narrowed to %s", async (scenario) => {
    const bytes = readFileSync(await exported("a.xlsx", { scenario }));
    expect((await sheetRows(bytes, "summary"))[1].slice(0, 2)).toEqual([0, scenario]);
    expect((await sheetRows(bytes, "quantiles"))[1].slice(0, 2)).toEqual([0, scenario]);
    const totals = (await sheetRows(bytes, "Mean_Total")).slice(1);
    expect(totals.map((cells) => cells.slice(0, 2))).toEqual(range(3, 2020).map((year) => [scenario, year]));
  });
});

describe("per-trial values", () => {
  it("have PACE-HRH's columns, and months that add up to the summary's years", async () => {
    const out = await exported("a.csv", { perTrial: true, scenario: "2030" });
    expect(readFileSync(out, "utf8")).toMatch(
      /^Task_ID,Scenario_ID,Trial_num,Run_num,Year,Month,Num_services,Service_time,Health_benefit\nANC,2030,1,1,2020,1,[\d.]+,[\d.]+,NA\n/,
    );
    const months = readCsv(out).filter(({ Task_ID, Year }) => Task_ID === "FP" && Year === "2021");
    expect(months).toHaveLength(12 * TRIALS);
    const summary = readCsv(folder, "summary.csv").filter(
      ({ scenario, group, year }) => scenario === "2030" && group === "FP" && year === "2021",
    );
    for (const [column, name] of Object.entries({ Num_services: "AnnualCounts", Service_time: "AnnualTimes" })) {
      const mean = Number(summary.find(({ measure }) => measure === name)!.mean);
      // Each month is rounded to a whole number.
      expect(Math.abs(total(months, column) / TRIALS - mean)).toBeLessThanOrEqual(6);
    }
  });

  it("average to the summary for one measure", async () => {
    const measure = "AnnualTimes";
    const rows = readCsv(await exported("a.csv", { perTrial: true, measure }));
    expectMeansOfSummary(rows, readCsv(await exported("b.csv", { measure })));
  });

  it("are a long table for a campaign, and by task for a linked run", async () => {
    const files = { "campaign.json": YEARLY_VISIT };
    const { campaign, trials, set } = LINKED;
    const alone = await runStudy({ campaign, trials, set }, files);
    const rows = readCsv(await exported("a.csv", { perTrial: true }, alone.location));
    expectMeansOfSummary(rows, alone.csv("summary.csv"));

    const linked = await runStudy(LINKED, files);
    const tests = readCsv(await exported("a.csv", { perTrial: true }, linked.location)).filter(
      ({ Task_ID, Year }) => Task_ID === "HIVTest" && Year === "2020",
    );
    expect(total(tests, "Num_services") / trials).toBeCloseTo(
      linked.means({ measure: "AnnualCounts", group: "HIVTest" })[0],
      4,
    );
  });
});

describe("the writers", () => {
  it("cut Parquet into row groups", async () => {
    const rows = range(100_002).map((trial) => [trial, trial > 100_000 ? 0.5 : 1]);
    const pieces: Uint8Array[] = [];
    for await (const piece of parquetBytes(aTable(["trial", "value"], [rows]))) pieces.push(piece);
    const file = bufferOf(Buffer.concat(pieces));
    expect(parquetMetadata(file).row_groups).toHaveLength(2);
    expect(await parquetReadObjects({ file, rowStart: 100_001 })).toEqual([{ trial: 100_001, value: 0.5 }]);
  });

  it("keep NaN and infinity out of a workbook's numbers", async () => {
    const bytes = await buffer(xlsxBytes([aTable(["a", "b", "c"], [[[Number.NaN, Infinity, 1.5]]])]));
    expect((await sheetRows(bytes, "made"))[1]).toEqual([undefined, "Infinity", 1.5]);
  });

  it("keep any text whole in a workbook", async () => {
    const texts = [" <b>&amp;</b> ", "a\u001B[31m", "_x0041_", "two\nlines", "+1", "-a", "@a", "😀"];
    const bytes = await buffer(xlsxBytes([aTable(["a"], [texts.map((text) => [text])])]));
    expect(utils.sheet_to_json(read(bytes).Sheets.made)).toEqual(texts.map((a) => ({ a })));
  });

  it("give out a workbook's first rows before asking for its last", async () => {
    let [batchesRead, bytes] = [0, 0];
    async function* batches() {
      for (; batchesRead < 1000; batchesRead++) yield range(1000).map((row) => [Math.sqrt(1000 * batchesRead + row)]);
    }
    for await (const piece of xlsxBytes([{ ...aTable(["a"], []), batches: batches() }])) {
      if ((bytes += piece.length) > 100_000) break;
    }
    expect(batchesRead).toBeLessThan(20);
  });

  it("refuse a sheet that Excel cannot hold", async () => {
    const rows = range(1_048_576).map((value) => [value]);
    await expect(buffer(xlsxBytes([aTable(["a"], [rows])]))).rejects.toThrow(/Excel's limit.*CSV or Parquet/);
  });
});

describe("a failed export", () => {
  it("replaces a file only when told to", async () => {
    const out = join(scratch(), "a.csv");
    writeFileSync(out, "mine");
    await expect(exportRun(folder, { out })).rejects.toThrow(/exists already/);
    await expect(exportRun(folder, { out, force: true, measure: "none" })).rejects.toThrow(InputError);
    expect(readFileSync(out, "utf8")).toBe("mine");
    await exportRun(folder, { out, force: true });
    expect(readFileSync(out, "utf8")).toMatch(/^point,/);
  });

  it.each<[string, ExportOptions, RegExp]>([
    ["a.txt", {}, /does not tell the format/],
    ["a.csv", { format: "xlsx" }, /would not open/],
    ["a.csv", { scenario: "none" }, /no scenario/],
    ["a.csv", { point: 1 }, /no point/],
    ["a.xlsx", { measure: "AnualTimes" }, /AnnualTimes/],
    ["a.parquet", { perTrial: true, measure: "none" }, /no measure/],
    ["a.csv", { signal: AbortSignal.abort(new Error("Stopped")) }, /Stopped/],
  ])("leaves nothing of %s with %j", async (name, options, message) => {
    const into = scratch();
    await expect(exportRun(folder, { out: join(into, name), ...options })).rejects.toThrow(message);
    expect(readdirSync(into)).toEqual([]);
  });

  it("names what is damaged in the run", async () => {
    const copy = scratch();
    cpSync(folder, copy, { recursive: true });
    writeFileSync(join(copy, "summary.csv"), readFileSync(join(copy, "summary.csv"), "utf8").replace("2020", "2019"));
    rmSync(join(copy, "trials"), { recursive: true });
    await expect(exported("a.csv", {}, copy)).rejects.toThrow(/summary.csv .* does not match its hash.*--repair/);
    await expect(exported("a.csv", { perTrial: true, measure: "AnnualTimes" }, copy)).rejects.toThrow(/carecast pull/);
  });
});
