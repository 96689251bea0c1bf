import { CellReader } from "../../../input/cells.js";
import { findHeader } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { columnLetters, fold, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import type { Coverage, Table } from "../workbook.js";
import { emptyTable } from "./records.js";
import { rowsByTask } from "./task-rows.js";

/** Gives a record for every task and reported year, so that an override can reach those that the sheet leaves at 1. */
export function readCoverage(
  sheet: Sheet,
  tasks: readonly string[],
  years: number,
  problems: Problems,
): Table<Coverage> | undefined {
  const header = findHeader(sheet, ["Indicator"], [], problems);
  if (!header) return undefined;

  const columnOfYear = new Map<number, number>();
  header.row.cells.forEach((cell, column) => {
    const title = fold(showCell(cell));
    const at = placeIn(sheet, header.row, column);
    if (/^(year)?\d{4}$/.test(title)) {
      problems.error(
        at,
        `The column "${showCell(cell)}" names a calendar year.`,
        'Name the columns "Year 0", "Year 1", …, from the first reported year.',
      );
    } else if (/^year\d+$/.test(title)) {
      const year = Number(title.slice("year".length));
      if (columnOfYear.has(year))
        problems.error(at, `There are two columns for Year ${year}.`, "Rename or remove one.");
      columnOfYear.set(year, column);
    }
  });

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
