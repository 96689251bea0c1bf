import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { columnLetters, fold, isFigure, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import type { Coverage, Table } from "../workbook.js";
import { emptyTable } from "./records.js";
import { rowsByTask } from "./task-rows.js";

const NAME_THE_YEARS = 'Name the columns "Year 0", "Year 1", …, from the first reported year.';

/** Gives a record for every task and reported year, so that an override can reach those that the sheet leaves at 1. */
export function readCoverage(
  sheet: Sheet,
  tasks: readonly string[],
  years: number,
  problems: Problems,
): Table<Coverage> | undefined {
  const header = findHeader(sheet, ["Indicator"], [], problems);
  if (!header) return undefined;

  const columnOfYear = yearColumns(sheet, header, problems);
  const cells = new CellReader(sheet, problems);
  const rows = rowsByTask(sheet, header, [...columnOfYear.values()], tasks, problems);
  const table = emptyTable<Coverage>(sheet);
  for (const task of tasks) {
    const row = rows.get(task);
    for (let year = 0; year < years; year++) {
      const column = columnOfYear.get(year);
      const value = row && column !== undefined ? cells.number(row, column, "Coverage") : null;
      table.rows.push({
        row: (row ?? header.row).number,
        column: columnLetters(column ?? header.row.cells.length),
        Indicator: task,
        Year: year,
        Coverage: value === null ? 1 : (value ?? NaN),
      });
    }
  }
  return table;
}

function yearColumns(sheet: Sheet, header: Header, problems: Problems): Map<number, number> {
  const keyColumn = header.columns.get("Indicator")!;
  const holdsFigures = (column: number): boolean => header.body.some((row) => isFigure(row.cells[column]));
  const unread: number[] = [];
  let calendarYear: number | undefined;
  const columnOfYear = new Map<number, number>();
  header.row.cells.forEach((cell, column) => {
    const title = fold(showCell(cell));
    const at = placeIn(sheet, header.row, column);
    if (/^(year)?\d{4}$/.test(title)) {
      calendarYear ??= column;
    } else if (/^year\d+$/.test(title)) {
      const year = Number(title.slice("year".length));
      if (columnOfYear.has(year))
        problems.error(at, `There are two columns for Year ${year}.`, "Rename or remove one.");
      columnOfYear.set(year, column);
    } else if (/^\p{L}{0,6}\.?\d{1,3}$/u.test(title) && holdsFigures(column)) {
      unread.push(column);
    }
  });
  if (calendarYear !== undefined) {
    problems.error(
      placeIn(sheet, header.row, calendarYear),
      `The column "${showCell(header.row.cells[calendarYear])}" names a calendar year.`,
      NAME_THE_YEARS,
    );
  } else if (
    columnOfYear.size === 0 &&
    header.row.cells.some((_, column) => column !== keyColumn && holdsFigures(column))
  ) {
    problems.error(placeIn(sheet, header.row, unread[0] ?? keyColumn), "No column is named as a year.", NAME_THE_YEARS);
  } else {
    for (const column of unread) {
      problems.warning(
        placeIn(sheet, header.row, column),
        `The column "${showCell(header.row.cells[column])}" is not read, and a year without a column has full coverage.`,
        NAME_THE_YEARS,
      );
    }
  }
  return columnOfYear;
}
