import { InputError } from "../../../errors.js";
import type { InputFiles } from "../../../input/files.js";
import { type Problems, suggest } from "../../../input/problems.js";
import type { Sheet } from "../../../input/sheet.js";
import type { ModelOptions } from "../../model.js";
import * as schema from "../schema.js";
import { placeOf, type Row, type Scenario, type Table, type Task, type Workbook } from "../workbook.js";
import { Sheets } from "./book.js";
import { readAllocations } from "./cadre-sheet.js";
import { readCoverage } from "./coverage-sheet.js";
import { readCurves } from "./curves-sheet.js";
import { readPopulation } from "./population-sheet.js";
import { readRecords } from "./records.js";
import { settingsFrom } from "./settings.js";

const DEFAULT_SHEETS = {
  sheet_TaskValues: "TaskValues",
  sheet_PopValues: "PopValues",
  sheet_SeasonalityCurves: "SeasonalityCurves",
  sheet_Cadre: "TaskCadres",
  sheet_Coverage: "CoverageRates",
} as const;
type SheetField = keyof typeof DEFAULT_SHEETS;
const SHEET_FIELDS = Object.keys(DEFAULT_SHEETS) as SheetField[];

/** Reads the chosen scenarios and the sheets that they use. Other sheets are left alone, faults and all. */
export async function read(
  files: InputFiles,
  path: string,
  options: ModelOptions,
  problems: Problems,
): Promise<Workbook> {
  const settings = settingsFrom(options, problems);
  const years = settings.years[1] - settings.years[0] + 1;
  if (!(years >= 1 && years <= schema.MOST_YEARS)) throw new InputError(problems.all);

  const sheets = await Sheets.open(files, path, problems);
  const names = {
    scenarios: sheets.require("Scenarios"),
    population: sheets.require(settings.populationSheet),
    labels: sheets.require("Lookup"),
    offsets: sheets.require("SeasonalityOffsets"),
    stochastic: settings.stochastic ? sheets.require("StochasticParameters") : undefined,
    limits: sheets.optional("ChangeRateLimits"),
    roles: sheets.optional("CadreRoles"),
  };
  await sheets.load(Object.values(names));
  const records = <R extends Row>(name: string | undefined, columns: schema.Schema<R>): Table<R> | undefined => {
    const sheet = sheets.get(name);
    return sheet && readRecords(sheet, columns, problems);
  };

  const scenarios = records<Scenario>(names.scenarios, schema.SCENARIO) ?? {
    file: sheets.file,
    sheet: "Scenarios",
    columns: {},
    rows: [],
  };
  if (scenarios.columns.UniqueID) scenarios.rows = chosenScenarios(scenarios, options.scenarios, problems);
  for (const scenario of scenarios.rows) resolveSheetNames(scenarios, scenario, sheets);
  await sheets.load(scenarios.rows.flatMap((scenario) => SHEET_FIELDS.map((field) => scenario[field] || undefined)));
  warnOfYearFilter(sheets, problems);

  /** Reads each sheet that a column of the Scenarios sheet names, once, for the scenarios that use it. */
  const eachSheet = <T>(field: SheetField, readSheet: (sheet: Sheet, users: Scenario[]) => T | undefined): T[] =>
    [...new Set(scenarios.rows.map((scenario) => scenario[field]))].flatMap((name) => {
      const sheet = sheets.get(name);
      return (
        (sheet &&
          readSheet(
            sheet,
            scenarios.rows.filter((scenario) => scenario[field] === name),
          )) ??
        []
      );
    });

  const tasks = eachSheet("sheet_TaskValues", (sheet) =>
    withinTaskLimit(readRecords<Task>(sheet, schema.TASK, problems), problems),
  );
  const tasksOf = (users: Scenario[]): string[] => {
    const used = tasks.filter(({ sheet }) => users.some((scenario) => scenario.sheet_TaskValues === sheet));
    return [...new Set(used.flatMap(({ rows }) => rows.map((task) => task.Indicator)))];
  };
  const offsets = records(names.offsets, schema.OFFSETS);
  const roles = records(names.roles, schema.ROLE);
  const population = sheets.get(names.population);
  return {
    settings,
    scenarios,
    population: population && readPopulation(population, problems),
    labels: records(names.labels, schema.LABEL),
    limits: records(names.limits, schema.LIMIT),
    stochastic: records(names.stochastic, schema.STOCHASTIC),
    offsets,
    roles,
    tasks,
    rates: eachSheet("sheet_PopValues", (sheet) => readRecords(sheet, schema.BAND, problems)),
    curves: eachSheet("sheet_SeasonalityCurves", (sheet) =>
      readCurves(sheet, offsets?.rows.map((row) => row.Curve) ?? [], problems),
    ),
    coverage: eachSheet("sheet_Coverage", (sheet, users) => readCoverage(sheet, tasksOf(users), years, problems)),
    allocations: eachSheet("sheet_Cadre", (sheet, users) =>
      readAllocations(sheet, tasksOf(users), roles?.rows.map((role) => role.RoleID) ?? [], problems),
    ),
  };
}

function chosenScenarios(
  table: Table<Scenario>,
  wanted: readonly string[] | undefined,
  problems: Problems,
): Scenario[] {
  const ids = table.rows.map((scenario) => scenario.UniqueID);
  if (ids.length === 0) {
    problems.error(
      { file: table.file, sheet: table.sheet, cell: "A2" },
      "There are no scenarios.",
      "Add a row with a UniqueID.",
    );
  }
  if (ids.length > schema.MOST_SCENARIOS) {
    problems.error(
      placeOf(table, table.rows[schema.MOST_SCENARIOS], "UniqueID"),
      `There are ${ids.length} scenarios, and the limit is ${schema.MOST_SCENARIOS}.`,
      "Split them between workbooks.",
    );
    return [];
  }
  if (ids.length === 0 || !wanted?.length) return table.rows;
  for (const id of wanted.filter((candidate) => !ids.includes(candidate))) {
    problems.error(
      { option: "--scenario" },
      `There is no scenario "${id}".`,
      `${suggest(id, ids)}The workbook has ${ids.join(", ")}.`,
    );
  }
  return table.rows.filter((scenario) => wanted.includes(scenario.UniqueID));
}

/** Replaces each sheet name by the one in the file, or by "" if there is none. */
function resolveSheetNames(table: Table<Scenario>, scenario: Scenario, sheets: Sheets): void {
  for (const field of SHEET_FIELDS) {
    if (scenario.unreadable?.includes(field)) continue;
    const name = scenario[field] || DEFAULT_SHEETS[field];
    // Workbooks from before 2023 know nothing of coverage.
    const isOptional = table.columns[field] === undefined;
    scenario[field] = (isOptional ? sheets.find(name) : sheets.require(name, placeOf(table, scenario, field))) ?? "";
  }
}

function withinTaskLimit(table: Table<Task> | undefined, problems: Problems): Table<Task> | undefined {
  if (!table || table.rows.length <= schema.MOST_TASKS) return table;
  problems.error(
    placeOf(table, table.rows[schema.MOST_TASKS], "Indicator"),
    `There are ${table.rows.length} tasks, and the limit is ${schema.MOST_TASKS}.`,
    "Combine tasks, or split them between scenarios.",
  );
  return undefined;
}

function warnOfYearFilter(sheets: Sheets, problems: Problems): void {
  const sheet = sheets.find("Task_Year_Filter");
  if (sheet === undefined) return;
  problems.warning(
    { file: sheets.file, sheet, cell: "A1" },
    "This sheet is not read, so its tasks count in every year.",
    "To limit overhead to some years, move it to a CadreRoles sheet.",
  );
}
