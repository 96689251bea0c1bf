import { type Problems, suggest } from "../../../input/problems.js";
import { groupBy } from "../../group-by.js";
import { ALL, range } from "../../layout.js";
import { MOST_ROLES } from "../basics/schema.js";
import {
  type Allocation,
  type AllocationTable,
  placeOf,
  type Role,
  type ScenarioTables,
  type Table,
  UNASSIGNED,
  type Workbook,
} from "../basics/workbook.js";
import { isBlank, isUnavailable } from "./blanks.js";
import { brief } from "./ranges.js";
import { takesNoTime } from "./task-figures.js";
import { quoted, spanOf } from "./wording.js";

export function checkRoles(workbook: Workbook, tables: ScenarioTables, problems: Problems): void {
  const { tasks, allocations, roles, scenario } = tables;
  const [firstYear, lastYear] = workbook.settings.years;
  if (workbook.roles && roles.length <= 10 * MOST_ROLES) checkRoleRows(workbook.roles, roles, lastYear, problems);
  if (!tasks || !allocations) return;

  const at = { file: allocations.file, sheet: allocations.sheet, cell: "A1" };
  const names = new Set([
    ...allocations.periods.flatMap((period) => period.roles),
    ...roles.map((role) => role.RoleID),
  ]);
  if (names.size > MOST_ROLES)
    problems.error(at, `There are ${names.size} roles, and the limit is ${MOST_ROLES}.`, "Combine some.");
  for (const name of [ALL, UNASSIGNED].filter((reserved) => names.has(reserved))) {
    problems.error(at, `A role is called "${name}", which results use for a total.`, "Give the role another name.");
  }
  if (allocations.periods[0].startYear > firstYear) {
    problems.warning(
      at,
      `No work is allocated before ${allocations.periods[0].startYear}, so until then it is unassigned.`,
      `Start the years in ${allocations.periods[0].startYear}, or add columns that start in ${firstYear}.`,
      "late-cadres",
    );
  }

  for (const { startYear } of allocations.periods.slice(1).filter((period) => period.startYear > lastYear)) {
    const cell = allocations.rows.find(({ StartYear }) => StartYear === startYear);
    problems.note(
      cell ? placeOf(allocations, cell, "Percent") : at,
      `The columns from ${startYear} are not used, because the last year is ${lastYear}.`,
      "Check their year, or report more years.",
      "unused-period",
    );
  }

  const byTask = groupBy(allocations.rows, (cell) => cell.Indicator);
  const working = tasks.rows.filter((task) => task.Indicator && !takesNoTime(task));
  for (const task of working.filter(({ Indicator }) => !byTask.has(Indicator))) {
    problems.warning(
      placeOf(tasks, task, "Indicator"),
      `The task ${quoted(task)} is missing from the ${allocations.sheet} sheet, so its hours are unassigned.`,
      "Add a row for it there.",
      "unassigned-task",
    );
  }
  const periodOf = (year: number): number | undefined =>
    allocations.periods.findLast(({ startYear }) => startYear <= year)?.startYear;
  const years = range(lastYear - firstYear + 1, firstYear);
  const inForce = new Set(years.map(periodOf));
  const cells = [...new Set(working.map((task) => task.Indicator))]
    .flatMap((task) => byTask.get(task) ?? [])
    .filter((cell) => inForce.has(cell.StartYear));
  checkTotals(allocations, cells, problems);

  const given = cells.filter((cell) => cell.Percent > 0);
  if (!workbook.roles || given.length === 0) return;
  if (roles.length > 0) {
    checkRolesInPost(workbook, allocations, given, tables, problems);
    if (cells.some((cell) => Number.isNaN(cell.Percent))) return;
    const atWork = new Set(given.map(({ StartYear, Role }) => `${StartYear}/${Role}`));
    for (const role of roles) {
      const idle = years.filter(
        (year) => periodOf(year) !== undefined && !atWork.has(`${periodOf(year)}/${role.RoleID}`),
      );
      checkIdleOverhead(workbook.roles, role, idle, problems);
    }
  } else {
    problems.warning(
      placeOf(workbook.scenarios, scenario, "UniqueID"),
      `The scenario ${scenario.UniqueID} has no rows in the ${workbook.roles.sheet} sheet, so its staff have no overhead.`,
      "Add a row there for each of its roles.",
      "no-roles",
    );
  }
}

function checkRoleRows(table: Table<Role>, roles: readonly Role[], lastYear: number, problems: Problems): void {
  for (const [index, role] of roles.entries()) {
    const twin = roles.slice(0, index).find((other) => other.RoleID === role.RoleID && overlaps(role, other));
    if (twin && role.RoleID !== "") {
      problems.warning(
        placeOf(table, role, "RoleID"),
        `The role "${role.RoleID}" is also in row ${twin.row} for some of the same years, so both overheads are counted, as in PACE-HRH.`,
        "Check its ScenarioID, RoleID and years, or remove one row.",
        "repeated-role",
      );
    }
    const at = placeOf(table, role, "StartYear");
    const start = role.StartYear ?? -Infinity;
    if (startsAfterItEnds(role))
      problems.error(at, `The role ${role.RoleID} starts after it ends.`, "Correct StartYear or EndYear.");
    else if (start > lastYear) {
      problems.warning(
        at,
        `The role ${role.RoleID} starts in ${start}, after the last year, ${lastYear}.`,
        "Check StartYear, or report more years.",
        "late-role",
      );
    }
    const overhead = placeOf(table, role, "OverheadHoursPerWeek");
    if (isBlank(role, "OverheadHoursPerWeek"))
      problems.warning(
        overhead,
        `OverheadHoursPerWeek is blank, so the role "${role.RoleID}" has no overhead.`,
        "Enter its hours, or 0 if that is meant.",
        "no-overhead",
      );
    else if (role.OverheadHoursPerWeek > 168) {
      problems.warning(
        overhead,
        `The role "${role.RoleID}" has ${brief(role.OverheadHoursPerWeek)} hours of overhead in every week, which is more than a week has.`,
        "Enter hours a week, not minutes, and not hours a year.",
        "unlikely-overhead",
      );
    }
  }
}

/** Overhead alone makes a role need staff. `idle` holds the years in which the cadre sheet gives it nothing. */
function checkIdleOverhead(table: Table<Role>, role: Role, idle: readonly number[], problems: Problems): void {
  const years = idle.filter((year) => isInPost(role, year));
  if (years.length === 0 || !(role.OverheadHoursPerWeek > 0) || role.RoleID === "") return;
  problems[isBlank(role, "StartYear") ? "warning" : "note"](
    placeOf(table, role, "StartYear"),
    `The role "${role.RoleID}" is given no work in ${spanOf(years)}, but its overhead still counts towards the staff needed.`,
    "Check its RoleID, StartYear and EndYear against the cadre sheet.",
    "idle-role",
  );
}

function overlaps(one: Role, other: Role): boolean {
  return (
    (one.StartYear ?? -Infinity) <= (other.EndYear ?? Infinity) &&
    (other.StartYear ?? -Infinity) <= (one.EndYear ?? Infinity)
  );
}

function isInPost(role: Role, year: number): boolean {
  return year >= (role.StartYear ?? year) && year <= (role.EndYear ?? year);
}

function startsAfterItEnds(role: Role): boolean {
  return (role.StartYear ?? -Infinity) > (role.EndYear ?? Infinity);
}

function checkTotals(table: AllocationTable, cells: readonly Allocation[], problems: Problems): void {
  for (const shares of groupBy(cells, (cell) => `${cell.StartYear}/${cell.Indicator}`).values()) {
    const total = shares.reduce((sum, cell) => sum + cell.Percent, 0);
    if (!(Math.abs(total - 100) > 1e-6) || shares.some((cell) => isUnavailable(cell, "Percent"))) continue;
    const cell = shares.find(({ changed }) => changed) ?? shares[0];
    const at = placeOf(table, cell, "Percent");
    const problem = `The roles for "${cell.Indicator}" from ${cell.StartYear} add up to ${brief(total)}%, not 100%.`;
    if (Math.abs(total - 1) < 0.02)
      problems.warning(
        at,
        problem,
        "The rest is reported as unassigned. Enter percentages, not shares: 70 for 0.7.",
        "shares-for-percentages",
      );
    else {
      problems[Math.abs(total - 100) < 0.5 ? "minor" : "warning"](
        at,
        problem,
        total < 100
          ? "The rest is reported as unassigned. Give it to a role if one does it."
          : "The excess is counted too. Lower the percentages.",
        total < 100 ? "under-allocated" : "over-allocated",
      );
    }
  }
}

function checkRolesInPost(
  workbook: Workbook,
  table: AllocationTable,
  given: readonly Allocation[],
  { roles, scenario }: ScenarioTables,
  problems: Problems,
): void {
  const [firstYear, lastYear] = workbook.settings.years;
  const missing = new Set<string>();
  for (const [cell] of groupBy(given, ({ StartYear, Role }) => `${StartYear}/${Role}`).values()) {
    const at = placeOf(table, cell, "Percent");
    const own = roles.filter(({ RoleID }) => RoleID === cell.Role);
    const next = table.periods.find(({ startYear }) => startYear > cell.StartYear)?.startYear ?? Infinity;
    const from = Math.max(cell.StartYear, firstYear);
    const to = Math.min(next - 1, lastYear);
    const outside = range(Math.max(0, to - from + 1), from).filter((year) => !own.some((role) => isInPost(role, year)));
    if (own.length === 0) {
      // A row whose RoleID could not be read may be this role's.
      if (roles.some(({ RoleID }) => RoleID === "")) continue;
      if (from > to || missing.has(cell.Role)) continue;
      missing.add(cell.Role);
      problems.warning(
        at,
        `The role "${cell.Role}" is given work, but it is missing from the ${workbook.roles?.sheet} sheet for the scenario ${scenario.UniqueID}. Its work is counted, with no overhead.`,
        `${suggest(
          cell.Role,
          roles.map(({ RoleID }) => RoleID),
        )}Add a row for it there, or correct the name.`,
        "role-missing",
      );
    } else if (
      outside.length > 0 &&
      !own.some((role) => startsAfterItEnds(role) || Number.isNaN((role.StartYear ?? 0) + (role.EndYear ?? 0)))
    ) {
      problems.warning(
        at,
        `The role "${cell.Role}" is given work in ${spanOf(outside)}, outside its years in the scenario ${scenario.UniqueID}.`,
        `The work is counted. Correct its years in the ${workbook.roles?.sheet} sheet, or give the work to another role.`,
        "role-years",
      );
    }
  }
}
