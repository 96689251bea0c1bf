import type { Model } from "../model.js";
import { checkWorkbook } from "./checks/workbook.js";
import { WorkforceSimulation } from "./engine/simulation.js";
import { front } from "./front.js";
import { workbookValues } from "./basics/input-values.js";
import type { WorkforceOptions } from "./basics/options.js";
import { overrideWorkbook } from "./override.js";
import { isWorkbook, TAKES } from "./basics/recognise.js";
import type { Workbook } from "./basics/workbook.js";

export const workforce: Model<Workbook, WorkforceOptions> = {
  name: "workforce",
  resultsVersion: 1,
  takes: TAKES,
  options: Object.keys(front.options),
  recognises: isWorkbook,
  loadReader: () => import("./input/reader.js"),
  override: overrideWorkbook,
  inputValues: workbookValues,
  check: checkWorkbook,
  scenarios: (workbook) => workbook.scenarios.rows.map((scenario) => scenario.UniqueID),
  settings: (workbook) => workbook.settings,
  simulation: (workbook, scenario, seed) => new WorkforceSimulation(workbook, scenario, seed),
};
