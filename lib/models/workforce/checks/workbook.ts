import type { Problems } from "../../../input/problems.js";
import { tablesOf, type Workbook } from "../basics/workbook.js";
import { checkCoverage, checkCoverageCalendar } from "./coverage.js";
import { inUse } from "./in-use.js";
import { checkLabels } from "./labels.js";
import { checkBands, checkPopulation } from "./population.js";
import { checkRanges, checkUnique } from "./ranges.js";
import { checkRoles } from "./roles.js";
import { checkScenario } from "./scenario.js";
import { checkSeasonality } from "./seasonality.js";
import { checkTasks } from "./tasks.js";
import { warnOfUnavailable } from "./unavailable.js";
import { checkLimits, checkVariation } from "./variation.js";

/** Checks values and cross-references. A value that is unreadable or out of range is NaN here, and is passed over. */
export function checkWorkbook(given: Workbook, problems: Problems): void {
  const workbook = checkRanges(given, problems);
  warnOfUnavailable(workbook, problems);
  checkUnique(workbook.scenarios, workbook.scenarios.rows, "UniqueID", "scenario", problems);
  if (workbook.population) checkPopulation(workbook.population, workbook.settings, problems);
  const { labels, stochastic } = inUse(workbook);
  if (labels) checkLabels(labels, problems);
  if (workbook.limits) checkLimits(workbook.limits, problems);
  if (stochastic) checkVariation(stochastic, problems);
  for (const rates of workbook.rates) checkBands(rates, problems);
  for (const tasks of workbook.tasks) checkTasks(tasks, workbook.labels, problems);
  for (const coverage of workbook.coverage) checkCoverage(coverage, workbook.settings.years, problems);
  for (const scenario of workbook.scenarios.rows) {
    const tables = tablesOf(workbook, scenario);
    checkScenario(workbook, tables, problems);
    checkCoverageCalendar(tables, workbook.settings.years, problems);
    checkSeasonality(workbook, tables, problems);
    checkRoles(workbook, tables, problems);
  }
}
