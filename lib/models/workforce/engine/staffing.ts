import { range } from "../../layout.js";
import { groupBy, type Role, type ScenarioTables, type Settings } from "../workbook.js";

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
  hoursPerWorker: number;
}

export function staffingOf(tables: ScenarioTables, settings: Settings): Staffing {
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
      const role = tables.roles.find(({ RoleID }) => RoleID === id);
      return years.map((year) => (role ? overheadHours(role, year, scenario.WeeksPerYr) : 0));
    }),
    hoursPerWorker: scenario.WeeksPerYr * scenario.HrsPerWeek * scenario.MaxUtilization,
  };
}

export function overheadHours(role: Role, year: number, weeksPerYear: number): number {
  return year >= (role.StartYear ?? year) && year <= (role.EndYear ?? year)
    ? role.OverheadHoursPerWeek * weeksPerYear
    : 0;
}
