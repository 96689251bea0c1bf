import type { Problems } from "../../../input/problems.js";
import { tablesOf, type Workbook } from "../workbook.js";
import { checkCoverage } from "./coverage.js";
import { checkBands, checkLabels, checkPopulation } from "./population.js";
import { checkRanges, checkUnique } from "./ranges.js";
import { checkRoles } from "./roles.js";
import { checkSeasonality } from "./seasonality.js";
import { checkTasks } from "./tasks.js";
import { checkLimits, checkVariation } from "./variation.js";

/** Checks values and cross-references. A value that is unreadable or out of range is NaN here, and is passed over. */
export function checkWorkbook(given: Workbook, problems: Problems): void {
  const workbook = checkRanges(given, problems);
  checkUnique(workbook.scenarios, workbook.scenarios.rows, "UniqueID", "scenario", problems);
  if (workbook.population) checkPopulation(workbook.population, problems);
  if (workbook.labels) checkLabels(workbook.labels, problems);
  if (workbook.limits) checkLimits(workbook.limits, problems);
  if (workbook.stochastic) checkVariation(workbook.stochastic, problems);
  for (const rates of workbook.rates) checkBands(rates, problems);
  for (const tasks of workbook.tasks) checkTasks(tasks, workbook.labels, problems);
  for (const coverage of workbook.coverage) checkCoverage(coverage, problems);
  for (const scenario of workbook.scenarios.rows) {
    const tables = tablesOf(workbook, scenario);
    checkSeasonality(workbook, tables, problems);
    checkRoles(workbook, tables, problems);
  }
}
