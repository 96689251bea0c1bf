import { CellReader } from "../../../input/cells.js";
import type { Header } from "../../../input/header.js";
import { Problems } from "../../../input/problems.js";
import { isFigure, placeIn, type Sheet, type SheetRow, showCell } from "../../../input/sheet.js";
import type { Row, Table } from "../basics/workbook.js";
import { reportHiddenRow, reportSkippedRow } from "./records.js";
import { type KnownTasks, strayTaskReporter } from "./stray-rows.js";

/** What a sheet with one row for each task holds. */
export interface TaskSheet {
  sheet: Sheet;
  header: Header;
  /** Its number columns. */
  figures: readonly number[];
  /** What befalls a task that has no row. */
  effect: string;
}

/** The rows of the tasks that use the sheet. */
export function rowsByTask(
  table: Table<Row>,
  { sheet, header, figures, effect }: TaskSheet,
  tasks: KnownTasks,
  problems: Problems,
): Map<string, SheetRow> {
  const keyColumn = header.columns.get("Indicator")!;
  const wanted = new Set(tasks.own.map((task) => task.Indicator));
  const listed = new Set(header.body.map((row) => showCell(row.cells[keyColumn])));
  // Once every task has its row, one without a readable name is no task's. Formulas are often filled down too far.
  const isComplete = [...wanted].every((task) => listed.has(task));
  const cells = new CellReader(sheet, isComplete ? new Problems() : problems);
  const reportStray = strayTaskReporter(tasks, listed, effect, problems);
  const found = new Map<string, SheetRow>();
  for (const row of header.body) {
    const task = cells.name(row, keyColumn, "Indicator");
    const at = placeIn(sheet, row, keyColumn);
    const filled = figures.filter((column) => isFigure(row.cells[column]));
    if (task === null && !isComplete && filled.some((column) => Number(showCell(row.cells[column])) !== 0))
      reportSkippedRow(table, sheet, row, keyColumn, "Indicator", problems);
    if (task === null || task === undefined) continue;

    const earlier = found.get(task);
    if (!wanted.has(task)) {
      if (filled.length > 0 && !/^(grand |sub-?)?totals?:?$/i.test(task)) reportStray(task, at, row);
    } else if (!earlier) {
      found.set(task, row);
      if (filled.length > 0) reportHiddenRow(sheet, row, keyColumn, problems);
    } else if (figures.some((column) => showCell(row.cells[column]) !== showCell(earlier.cells[column]))) {
      problems.error(
        at,
        `The task ${task} is also in row ${earlier.number}, with other figures.`,
        "Keep one row for each task.",
      );
    }
  }
  return found;
}
