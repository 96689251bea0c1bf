import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header, ONE_TABLE, SECOND_TABLE, splitTitle } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { type Cell, columnLetters, fold, isFigure, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import { groupBy } from "../../group-by.js";
import { MOST_ROLES } from "../basics/schema.js";
import type { Allocation, AllocationTable } from "../basics/workbook.js";
import { clearDash, emptyTable, markUnavailable } from "./records.js";
import type { KnownTasks } from "./stray-rows.js";
import { rowsByTask } from "./task-rows.js";
import { PERCENT } from "./units.js";
import { reportUnreadColumns } from "./unread-columns.js";

interface RoleColumn {
  column: number;
  startYear: number;
  role: string;
}

const NOT_ROLES = new Set(["", "total", "unassigned"]);
const PUT_A_YEAR = 'Put a year such as "StartYear2020" in the row above each role.';

/** Reads the share of each task that each role does. `roleIds` gives the proper spelling of known roles. */
export function readAllocations(
  sheet: Sheet,
  tasks: KnownTasks,
  roleIds: readonly string[],
  problems: Problems,
): AllocationTable | undefined {
  const header = findHeader(sheet, ["Indicator"], [], problems);
  if (!header) return undefined;
  const columns = roleColumns(sheet, header, roleIds, problems);
  if (!columns) return undefined;

  const cells = new CellReader(sheet, problems);
  const table = emptyTable<Allocation>(sheet);
  const figures = columns.map(({ column }) => column);
  const dated = allColumns(sheet, header, roleIds);
  reportUnreadColumns(sheet, header, [...dated.map(({ column }) => column), ...header.columns.values()], problems);
  for (const [task, row] of rowsByTask(
    table,
    { sheet, header, figures, effect: "is given to no role" },
    tasks,
    problems,
  )) {
    for (const { column, startYear, role } of columns) {
      clearDash(sheet, row, column, role, 0, problems);
      const percent = cells.number(row, column, `The percentage for ${role}`, true);
      table.rows.push({
        row: row.number,
        column: columnLetters(column),
        Indicator: task,
        StartYear: startYear,
        Role: role,
        Percent: percent === null ? 0 : (percent ?? NaN),
        ...markUnavailable(row, column, "Percent"),
      });
    }
  }
  const startYears = [...new Set(dated.map(({ startYear }) => startYear))].toSorted((a, b) => a - b);
  const rolesFrom = (year: number): string[] =>
    columns.filter(({ startYear }) => startYear === year).map(({ role }) => role);
  return { ...table, periods: startYears.map((startYear) => ({ startYear, roles: rolesFrom(startYear) })) };
}

/** Every column under a start year, Total and Unassigned too: a period may have nothing else. */
function allColumns(sheet: Sheet, header: Header, roleIds: readonly string[]): RoleColumn[] {
  const above = sheet.rows[sheet.rows.indexOf(header.row) - 1]?.cells ?? [];
  const years = Array.from(above, yearIn);
  const given = years.filter((year) => year !== undefined);
  // A year in merged cells is saved only in the first. A sheet that repeats its years has merged none.
  const isMerged = new Set(given).size === given.length;
  const found: RoleColumn[] = [];
  let mergedYear: string | undefined;
  for (let column = 0; column < header.row.cells.length; column++) {
    const title = showCell(header.row.cells[column]);
    if (["indicator", "commonname"].includes(fold(splitTitle(title).name))) continue;
    if (above[column] !== undefined && isMerged) mergedYear = years[column];
    const year = years[column] ?? (holdsFigures(header, column) ? mergedYear : undefined);
    const older = /^(\d{2}|\d{4})\s*_\s*(.+)$/.exec(title);
    if (older && years[column] === undefined)
      found.push({ column, startYear: Number(older[1].padStart(4, "20")), role: older[2] });
    else if (year !== undefined) found.push({ column, startYear: Number(year), role: title });
  }
  return withoutRemarks(found, roleIds);
}

function yearIn(cell: Cell): string | undefined {
  return /^(?:startyear)?(\d{4})$/.exec(fold(splitTitle(showCell(cell)).name))?.[1];
}

/** Brackets may be part of a role's name, as they are in "Nurse (senior)" beside "Nurse (junior)". */
function withoutRemarks(columns: readonly RoleColumn[], roleIds: readonly string[]): RoleColumn[] {
  const known = new Set([...roleIds.map(fold), ...NOT_ROLES]);
  const bare = ({ role, startYear }: RoleColumn): string => `${startYear} ${fold(splitTitle(role).name)}`;
  const alike = groupBy(columns, bare);
  return columns.map((column) => {
    const { name, remark } = splitTitle(column.role);
    const isRemark =
      !known.has(fold(column.role)) &&
      alike.get(bare(column))!.length === 1 &&
      (known.has(fold(name)) || PERCENT.test(remark));
    return isRemark ? { ...column, role: name } : column;
  });
}

function holdsFigures(header: Header, column: number): boolean {
  return header.body.some((row) => isFigure(row.cells[column]));
}

/** Reports a known role's column that has no year, which would otherwise be taken for a note. */
function checkAllDated(
  sheet: Sheet,
  header: Header,
  dated: readonly RoleColumn[],
  roleIds: readonly string[],
  problems: Problems,
): boolean {
  const roles = new Set(
    [...roleIds, ...dated.map(({ role }) => role)].map(fold).filter((role) => !NOT_ROLES.has(role)),
  );
  const undated = header.row.cells.findIndex(
    (title, column) =>
      roles.has(fold(splitTitle(showCell(title)).name)) &&
      !dated.some((other) => other.column === column) &&
      holdsFigures(header, column),
  );
  if (undated < 0) return true;
  problems.error(
    placeIn(sheet, header.row, undated),
    `The column for ${showCell(header.row.cells[undated])} has no start year.`,
    PUT_A_YEAR,
  );
  return false;
}

function roleColumns(
  sheet: Sheet,
  header: Header,
  roleIds: readonly string[],
  problems: Problems,
): RoleColumn[] | undefined {
  const all = allColumns(sheet, header, roleIds);
  const at = placeIn(sheet, header.row, header.columns.get("Indicator")!);
  if (all.length === 0) {
    problems.error(at, "No column has both a start year and a role.", PUT_A_YEAR);
    return undefined;
  }
  if (all.length > 10 * MOST_ROLES) {
    problems.error(
      at,
      `There are ${all.length} role columns, and the limit is ${10 * MOST_ROLES}.`,
      "Remove those that are not needed.",
    );
    return undefined;
  }
  if (!checkAllDated(sheet, header, all, roleIds, problems)) return undefined;
  for (const row of header.body) {
    const redated = all.find(
      ({ column, startYear }) =>
        Number(yearIn(row.cells[column]) ?? startYear) !== startYear && !isFigure(row.cells[column]),
    );
    if (!redated) continue;
    problems.error(placeIn(sheet, row, redated.column), SECOND_TABLE, ONE_TABLE);
    return undefined;
  }

  const spellings = [...roleIds];
  const columns: RoleColumn[] = [];
  for (const { column, startYear, role: typed } of all.filter(({ role }) => !NOT_ROLES.has(fold(role)))) {
    const role = spellings.includes(typed) ? typed : (spellings.find((known) => fold(known) === fold(typed)) ?? typed);
    spellings.push(role);
    if (columns.some((earlier) => earlier.startYear === startYear && earlier.role === role)) {
      problems.error(
        placeIn(sheet, header.row, column),
        `There are two columns for ${role} from ${startYear}.`,
        "Remove one, or correct its year.",
      );
      return undefined;
    }
    columns.push({ column, startYear, role });
  }
  return columns;
}
