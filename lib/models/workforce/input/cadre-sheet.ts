import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { columnLetters, fold, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import { MOST_ROLES } from "../schema.js";
import type { Allocation, AllocationTable } from "../workbook.js";
import { emptyTable, isFigure } from "./records.js";
import { rowsByTask } from "./task-rows.js";

interface RoleColumn {
  column: number;
  startYear: number;
  role: string;
}

const NOT_ROLES = new Set(["", "total", "unassigned", "indicator", "commonname"]);

/** Reads the share of each task that each role does. `roleIds` gives the proper spelling of known roles. */
export function readAllocations(
  sheet: Sheet,
  tasks: readonly string[],
  roleIds: readonly string[],
  problems: Problems,
): AllocationTable | undefined {
  const header = findHeader(sheet, ["Indicator"], [], problems);
  if (!header) return undefined;
  const columns = roleColumns(sheet, header, roleIds, problems);
  if (!columns) return undefined;

  const cells = new CellReader(sheet, problems);
  const table = emptyTable<Allocation>(sheet);
  for (const [task, row] of rowsByTask(
    sheet,
    header,
    columns.map(({ column }) => column),
    tasks,
    problems,
  )) {
    for (const { column, startYear, role } of columns) {
      const percent = cells.number(row, column, `The percentage for ${role}`, true);
      table.rows.push({
        row: row.number,
        column: columnLetters(column),
        Indicator: task,
        StartYear: startYear,
        Role: role,
        Percent: percent === null ? 0 : (percent ?? NaN),
      });
    }
  }
  const startYears = [...new Set(allColumns(sheet, header).map(({ startYear }) => startYear))].toSorted(
    (a, b) => a - b,
  );
  const rolesFrom = (year: number): string[] =>
    columns.filter(({ startYear }) => startYear === year).map(({ role }) => role);
  return { ...table, periods: startYears.map((startYear) => ({ startYear, roles: rolesFrom(startYear) })) };
}

/** Every column under a start year, Total and Unassigned too: a period may have nothing else. */
function allColumns(sheet: Sheet, header: Header): RoleColumn[] {
  const above = sheet.rows[sheet.rows.indexOf(header.row) - 1]?.cells ?? [];
  const found: RoleColumn[] = [];
  let mergedYear: number | undefined;
  for (let column = 0; column < header.row.cells.length; column++) {
    const title = showCell(header.row.cells[column]);
    const year = /^(?:startyear)?(\d{4})$/.exec(fold(showCell(above[column])))?.[1];
    if (above[column] !== undefined) mergedYear = year === undefined ? undefined : Number(year);
    // A year in merged cells is saved only in the first. A column of text beyond them is a note.
    const isUnderYear = year !== undefined || header.body.some((row) => isFigure(row.cells[column]));
    const older = /^(\d{2}|\d{4})\s*_\s*(.+)$/.exec(title);
    if (mergedYear !== undefined && isUnderYear) found.push({ column, startYear: mergedYear, role: title });
    else if (older) found.push({ column, startYear: Number(older[1].padStart(4, "20")), role: older[2] });
  }
  return found;
}

function roleColumns(
  sheet: Sheet,
  header: Header,
  roleIds: readonly string[],
  problems: Problems,
): RoleColumn[] | undefined {
  const all = allColumns(sheet, header);
  const at = placeIn(sheet, header.row, header.columns.get("Indicator")!);
  if (all.length === 0) {
    problems.error(
      at,
      "No column has both a start year and a role.",
      'Put a year such as "StartYear2020" in the row above each role.',
    );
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
    } else {
      columns.push({ column, startYear, role });
    }
  }
  return columns;
}
