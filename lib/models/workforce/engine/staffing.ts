import { groupBy } from "../../group-by.js";
import { range } from "../../layout.js";
import { type Role, type ScenarioTables, type Settings, UNASSIGNED } from "../basics/workbook.js";
import { availableHours, type Extras } from "./extras.js";

/** Who does each task's hours, and each role's overhead. */
export interface Staffing {
  /** Every role on the cadre sheet or in CadreRoles, sorted. */
  roles: string[];
  rolesOnSheet: Set<string>;
  /** For each task, the roles that take a part. `role` is `roles.length` for the part that nobody is given. */
  shares: { role: number; byYear: Float64Array }[][];
  hasUnassigned: boolean;
  /** By role and then reported year. */
  overheadHours: number[][];
  /** By role, and then for unassigned work. */
  hoursPerWorker: number[];
}

export function staffingOf(tables: ScenarioTables, settings: Settings, { workingTimeOf }: Extras = {}): Staffing {
  const { scenario } = tables;
  const { periods, rows } = tables.allocations!;
  const years = range(settings.years[1] - settings.years[0] + 1, settings.years[0]);
  const rolesOnSheet = new Set(periods.flatMap((period) => period.roles));
  const roles = [...new Set([...rolesOnSheet, ...tables.roles.map((role) => role.RoleID)])].toSorted();
  const periodOfYear = years.map((year) => periods.findLast((period) => period.startYear <= year)?.startYear);
  const cellsOfTask = groupBy(rows, (cell) => cell.Indicator);

  const shares = tables.tasks!.rows.map((task) => {
    const byRole = roles.map(() => new Float64Array(years.length));
    for (const cell of cellsOfTask.get(task.Indicator) ?? []) {
      const byYear = byRole[roles.indexOf(cell.Role)];
      periodOfYear.forEach((period, year) => {
        if (period === cell.StartYear) byYear[year] = cell.Percent / 100;
      });
    }
    const unassigned = Float64Array.from(years, (_, year) => {
      const left = 1 - byRole.reduce((sum, byYear) => sum + byYear[year], 0);
      return left > 1e-8 ? left : 0;
    });
    return [...byRole, unassigned]
      .map((byYear, role) => ({ role, byYear }))
      .filter(({ byYear }) => byYear.some((share) => share > 0));
  });

  return {
    roles,
    rolesOnSheet,
    shares,
    hasUnassigned: shares.flat().some(({ role }) => role === roles.length),
    overheadHours: roles.map((id) => {
      const own = tables.roles.filter(({ RoleID }) => RoleID === id);
      return years.map((year) => own.reduce((sum, role) => sum + overheadHours(role, year, scenario.WeeksPerYr), 0));
    }),
    hoursPerWorker: [...roles, UNASSIGNED].map((role) => availableHours(scenario, workingTimeOf?.(role))),
  };
}

/** The roles that have tasks or overhead in some reported year. */
export function workingRoles({ roles, shares, overheadHours: overhead }: Staffing): string[] {
  const withTasks = new Set(shares.flat().map(({ role }) => role));
  return roles.filter((_, role) => withTasks.has(role) || overhead[role].some((hours) => hours > 0));
}

export function overheadHours(role: Role, year: number, weeksPerYear: number): number {
  return year >= (role.StartYear ?? year) && year <= (role.EndYear ?? year)
    ? role.OverheadHoursPerWeek * weeksPerYear
    : 0;
}
