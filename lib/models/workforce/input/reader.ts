import { InputError, isError } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import { type Problems, suggest } from "../../../input/problems.js";
import { fold, type Sheet, showCell } from "../../../input/sheet.js";
import type { ModelOptions } from "../../model.js";
import type { WorkforceOptions } from "../basics/options.js";
import * as schema from "../basics/schema.js";
import {
  isAddedOn,
  placeOf,
  type Row,
  type Scenario,
  type Table,
  type Task,
  type Workbook,
} from "../basics/workbook.js";
import { Sheets } from "./book.js";
import { readAllocations } from "./cadre-sheet.js";
import { readCoverage } from "./coverage-sheet.js";
import { readCurves } from "./curves-sheet.js";
import { readPopulation } from "./population-sheet.js";
import { type Idle, readRecords } from "./records.js";
import { settingsFrom } from "./settings.js";
import { type KnownTasks, reportStrayRole, reportStrayVariation, strayTaskReporter } from "./stray-rows.js";
import { reportSpareSheets, reportUsualSheet, spareSheets } from "./unread-sheets.js";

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
  options: ModelOptions & WorkforceOptions,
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
    limits: sheets.find("ChangeRateLimits"),
    roles: sheets.find("CadreRoles"),
  };
  await sheets.load(Object.values(names));
  const records = <R extends Row>(
    name: string | undefined,
    columns: schema.Schema<R>,
    idle?: Idle,
  ): Table<R> | undefined => {
    const sheet = sheets.get(name);
    return sheet && readRecords(sheet, columns, problems, idle);
  };

  const wanted = options.scenarios ?? [];
  const unchosen = wanted.length > 0 ? allBut("UniqueID", wanted) : undefined;
  const scenarios = records<Scenario>(names.scenarios, schema.SCENARIO, unchosen) ?? {
    file: sheets.file,
    sheet: "Scenarios",
    columns: {},
    rows: [],
  };
  const taskSheets = scenarios.rows.map((scenario) => scenario.sheet_TaskValues);
  if (scenarios.columns.UniqueID) scenarios.rows = chosenScenarios(scenarios, options.scenarios, problems);
  for (const scenario of scenarios.rows) resolveSheetNames(scenarios, scenario, sheets, problems);
  await sheets.load(scenarios.rows.flatMap((scenario) => SHEET_FIELDS.map((field) => scenario[field] || undefined)));
  // While a sheet is missing, the error has already offered the spare one that may be meant.
  if (!problems.all.some(isError))
    reportSpareSheets(sheets, spareSheets(sheets, sheets.get(names.scenarios)), scenarios, problems);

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
  const allTasks = tasks.flatMap(({ rows }) => rows);
  const running = new Set(allTasks.map((task) => task.Indicator));
  const onScenarios = new Set(sheets.get(names.scenarios)?.rows.flatMap(({ cells }) => cells.map(showCell)));
  const hasOthers =
    tasks.length < new Set(scenarios.rows.map((scenario) => scenario.sheet_TaskValues)).size ||
    taskSheets.some((name) => sheets.unloaded.includes(sheets.find(name || DEFAULT_SHEETS.sheet_TaskValues)!)) ||
    sheets.unloaded.some((name) => /^(tasks?[\s_-]*values|tv_)/i.test(name));
  const tasksOf = (users: Scenario[]): KnownTasks => {
    const used = tasks.filter(({ sheet }) => users.some((scenario) => scenario.sheet_TaskValues === sheet));
    return { own: used.flatMap(({ rows }) => rows), running, hasOthers };
  };
  const offsets = records(names.offsets, schema.OFFSETS, {
    ...allBut("Task", [...running]),
    reporter: (listed) =>
      strayTaskReporter(tasksOf(scenarios.rows), listed, "is spread evenly over the year", problems),
  });
  const usedCurves = offsets?.rows.filter((row) => running.has(row.Task)).map((row) => row.Curve) ?? [];
  const ids = scenarios.rows.map((scenario) => scenario.UniqueID);
  const roles = records(names.roles, schema.ROLE, {
    ...allBut("ScenarioID", ids),
    reporter: () => (name, at) => reportStrayRole(name, at, ids, onScenarios, problems),
  });
  const population = sheets.get(names.population);
  return {
    settings,
    scenarios,
    population: population && readPopulation(population, problems),
    labels: records(names.labels, schema.LABEL, idleLabels(sheets.get(names.labels), allTasks)),
    limits: records(names.limits, schema.LIMIT),
    stochastic: records(names.stochastic, schema.STOCHASTIC, {
      key: "Value",
      is: (name) => !schema.VARIATION_ROWS.some((row) => fold(row) === fold(name)),
      reporter: () => (name, at) => reportStrayVariation(name, at, problems),
    }),
    offsets,
    roles,
    tasks,
    rates: eachSheet("sheet_PopValues", (sheet) => readRecords(sheet, schema.BAND, problems)),
    curves: eachSheet("sheet_SeasonalityCurves", (sheet) => readCurves(sheet, usedCurves, problems)),
    coverage: eachSheet("sheet_Coverage", (sheet, users) =>
      readCoverage(sheet, tasksOf(users), settings.years, problems),
    ),
    allocations: eachSheet("sheet_Cadre", (sheet, users) =>
      readAllocations(sheet, tasksOf(users), roles?.rows.map((role) => role.RoleID) ?? [], problems),
    ),
  };
}

function allBut(key: string, names: readonly string[]): Idle {
  const used = new Set(names);
  return { key, is: (name) => !used.has(name) };
}

/** While a task's label is nowhere on the sheet, any faulty row may be the one that was meant. */
function idleLabels(sheet: Sheet | undefined, tasks: readonly Task[]): Idle | undefined {
  const used = tasks.filter((task) => !isAddedOn(task)).map((task) => task.RelevantPop);
  const shown = new Set(sheet?.rows.flatMap(({ cells }) => cells.map(showCell)));
  return used.every((label) => shown.has(label)) ? allBut("Relevant Population Labels", used) : undefined;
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
function resolveSheetNames(table: Table<Scenario>, scenario: Scenario, sheets: Sheets, problems: Problems): void {
  for (const field of SHEET_FIELDS) {
    if (scenario.unreadable?.includes(field)) continue;
    const name = scenario[field] || DEFAULT_SHEETS[field];
    if (!scenario[field] && sheets.find(name)) reportUsualSheet(sheets, table, scenario, field, name, problems);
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
