import { type Problems, suggest } from "../../../input/problems.js";
import { ALL } from "../../layout.js";
import { MOST_ROLES } from "../schema.js";
import {
  type Allocation,
  type AllocationTable,
  groupBy,
  placeOf,
  type Role,
  type ScenarioTables,
  type Table,
  UNASSIGNED,
  type Workbook,
} from "../workbook.js";
import { brief, checkUnique } from "./ranges.js";

export function checkRoles(workbook: Workbook, tables: ScenarioTables, problems: Problems): void {
  const { tasks, allocations, roles, scenario } = tables;
  const [firstYear, lastYear] = workbook.settings.years;
  if (workbook.roles) checkRoleRows(workbook.roles, roles, lastYear, problems);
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
      `Add columns that start in ${firstYear}.`,
    );
  }

  const byTask = groupBy(allocations.rows, (cell) => cell.Indicator);
  for (const task of tasks.rows.filter(({ Indicator }) => Indicator && !byTask.has(Indicator))) {
    problems.warning(
      placeOf(tasks, task, "Indicator"),
      `The task ${task.Indicator} is missing from the ${allocations.sheet} sheet, so its hours are unassigned.`,
      "Add a row for it there.",
    );
  }
  const cells = [...new Set(tasks.rows.map((task) => task.Indicator))].flatMap((task) => byTask.get(task) ?? []);
  checkTotals(allocations, cells, problems);

  const given = cells.filter((cell) => cell.Percent > 0);
  if (!workbook.roles || given.length === 0) return;
  if (roles.length > 0) checkRolesInPost(workbook, allocations, given, tables, problems);
  else {
    problems.warning(
      placeOf(workbook.scenarios, scenario, "UniqueID"),
      `The scenario ${scenario.UniqueID} has no rows in the ${workbook.roles.sheet} sheet, so its staff have no overhead.`,
      "Add a row there for each of its roles.",
    );
  }
}

function checkRoleRows(table: Table<Role>, roles: readonly Role[], lastYear: number, problems: Problems): void {
  checkUnique(table, roles, "RoleID", "role", problems);
  for (const role of roles) {
    const at = placeOf(table, role, "StartYear");
    const start = role.StartYear ?? -Infinity;
    if (startsAfterItEnds(role))
      problems.error(at, `The role ${role.RoleID} starts after it ends.`, "Correct StartYear or EndYear.");
    else if (start > lastYear) {
      problems.warning(
        at,
        `The role ${role.RoleID} starts in ${start}, after the last year, ${lastYear}.`,
        "Check StartYear, or report more years.",
      );
    }
  }
}

function startsAfterItEnds(role: Role): boolean {
  return (role.StartYear ?? -Infinity) > (role.EndYear ?? Infinity);
}

function checkTotals(table: AllocationTable, cells: readonly Allocation[], problems: Problems): void {
  for (const shares of groupBy(cells, (cell) => `${cell.StartYear}/${cell.Indicator}`).values()) {
    const total = shares.reduce((sum, cell) => sum + cell.Percent, 0);
    if (Math.abs(total - 100) > 1e-6) {
      const cell = shares.find(({ changed }) => changed) ?? shares[0];
      problems.warning(
        placeOf(table, cell, "Percent"),
        `The roles for ${cell.Indicator} from ${cell.StartYear} add up to ${brief(total)}%, not 100%.`,
        total < 100
          ? "The rest is reported as unassigned. Give it to a role if one does it."
          : "The excess is counted too. Lower the percentages.",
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
  for (const [cell] of groupBy(given, ({ StartYear, Role }) => `${StartYear}/${Role}`).values()) {
    const at = placeOf(table, cell, "Percent");
    const role = roles.find(({ RoleID }) => RoleID === cell.Role);
    const next = table.periods.find(({ startYear }) => startYear > cell.StartYear)?.startYear ?? Infinity;
    const from = Math.max(cell.StartYear, firstYear);
    const to = Math.min(next - 1, lastYear);
    if (!role) {
      // A row whose RoleID could not be read may be this role's.
      if (roles.some(({ RoleID }) => RoleID === "")) continue;
      problems.error(
        at,
        `The role ${cell.Role} is given work, but it is missing from the ${workbook.roles?.sheet} sheet for the scenario ${scenario.UniqueID}.`,
        `${suggest(
          cell.Role,
          roles.map(({ RoleID }) => RoleID),
        )}Add a row for it there, or correct the name.`,
      );
    } else if (
      from <= to &&
      !startsAfterItEnds(role) &&
      (from < (role.StartYear ?? from) || to > (role.EndYear ?? to))
    ) {
      problems.warning(
        at,
        `The role ${cell.Role} is given work from ${from} to ${to}, outside its years in the scenario ${scenario.UniqueID}.`,
        `The work is counted. Correct its years in the ${workbook.roles?.sheet} sheet, or give the work to another role.`,
      );
    }
  }
}
