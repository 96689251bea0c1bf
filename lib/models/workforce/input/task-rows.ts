import { CellReader } from "../../../input/cells.js";
import type { Header } from "../../../input/header.js";
import { meantName, type Problems } from "../../../input/problems.js";
import { isFigure, placeIn, type Sheet, type SheetRow, showCell } from "../../../input/sheet.js";
import { warnOfSkippedRow } from "./records.js";

/** The rows of a sheet with one row for each task, keeping only those of `tasks`. `figures` are its number columns. */
export function rowsByTask(
  sheet: Sheet,
  header: Header,
  figures: readonly number[],
  tasks: readonly string[],
  problems: Problems,
): Map<string, SheetRow> {
  const cells = new CellReader(sheet, problems);
  const keyColumn = header.columns.get("Indicator")!;
  const wanted = new Set(tasks);
  const listed = new Set(header.body.map((row) => showCell(row.cells[keyColumn])));
  const unlisted = tasks.filter((task) => !listed.has(task));
  const found = new Map<string, SheetRow>();
  for (const row of header.body) {
    const task = cells.name(row, keyColumn, "Indicator");
    const at = placeIn(sheet, row, keyColumn);
    const holdsFigures = figures.some(
      (column) => isFigure(row.cells[column]) && Number(showCell(row.cells[column])) !== 0,
    );
    if (task === null && holdsFigures) warnOfSkippedRow(sheet, row, keyColumn, "Indicator", problems);
    if (task === null || task === undefined) continue;

    const earlier = found.get(task);
    if (!wanted.has(task)) {
      const meant = meantName(task, unlisted);
      if (meant !== undefined) {
        problems.warning(
          at,
          `This row is not used, because no task is called "${task}".`,
          `If "${meant}" is meant, spell it so.`,
        );
      }
    } else if (!earlier) {
      found.set(task, row);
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
