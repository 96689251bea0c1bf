import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { widthOf } from "../../lib/models/layout.js";
import type { WorkforceTrial } from "../../lib/models/workforce/engine/result.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { EXAMPLE, scratch } from "./files.js";

export type Sheets = Record<string, string[][]>;

export function exampleSheets(): Sheets {
  const parse = (file: string) =>
    Papa.parse<string[]>(readFileSync(join(EXAMPLE, file), "utf8"), { skipEmptyLines: true }).data;
  return Object.fromEntries(readdirSync(EXAMPLE).map((file) => [file.replace(".csv", ""), parse(file)]));
}

/** Sets cells in the row whose first cell is `key`, by the names in the header row. */
export function setCells(sheet: string[][], key: string, cells: Record<string, string | number>) {
  const row = sheet.find(([first]) => first === key)!;
  for (const [name, value] of Object.entries(cells)) row[sheet[0].indexOf(name)] = String(value);
}

/** The example workbook as a folder of CSV files, after some edits. */
export function aWorkbook(edit: (sheets: Sheets) => void = () => {}) {
  const sheets = exampleSheets();
  edit(sheets);
  const folder = join(scratch(), "workbook");
  mkdirSync(folder);
  for (const [name, rows] of Object.entries(sheets))
    writeFileSync(join(folder, `${name}.csv`), `${Papa.unparse(rows)}\r\n`);
  return folder;
}

/** The first scenario of an input, to be simulated without a run. */
export async function simulate<Result = WorkforceTrial>(input: string, options: PlanOptions = {}) {
  const { model, prepared, options: used } = await prepare(diskSource, diskPath(input), options);
  const simulation = model.simulation(prepared, model.scenarios(prepared)[0], used.seed);
  const values = new Float64Array(widthOf(simulation.stored));
  return {
    simulation,
    result: (trial = 1) => simulation.describeTrial(trial, values, {}) as Result,
    /** The first stored series of a measure and group, in one trial. */
    measure(measure: string, group = "all", trial = 1) {
      simulation.runTrial(trial, values);
      const index = simulation.stored.findIndex((series) => series.measure === measure && series.group === group);
      const first = widthOf(simulation.stored.slice(0, index));
      return [...values.subarray(first, first + simulation.stored[index].periods.length)];
    },
  };
}
