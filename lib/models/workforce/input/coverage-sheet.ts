import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header, splitTitle } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { columnLetters, fold, isFigure, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import { range } from "../../layout.js";
import { COVERAGE } from "../basics/schema.js";
import type { Coverage, CoverageTable, Settings } from "../basics/workbook.js";
import { clearDash, emptyTable, markUnavailable } from "./records.js";
import type { KnownTasks } from "./stray-rows.js";
import { rowsByTask } from "./task-rows.js";
import { applyUnits } from "./units.js";
import { reportUnreadColumns } from "./unread-columns.js";

const NAME_THE_YEARS = 'Name the columns "Year 0", "Year 1", …, from the first reported year.';

/** Gives a record for every task and reported year, so that an override can reach those that the sheet leaves at 1. */
export function readCoverage(
  sheet: Sheet,
  tasks: KnownTasks,
  [firstYear, lastYear]: Settings["years"],
  problems: Problems,
): CoverageTable | undefined {
  const header = findHeader(sheet, ["Indicator"], [], problems);
  if (!header) return undefined;

  if (header.body.length === 0)
    problems.note(
      placeIn(sheet, header.row, 0),
      "The sheet has no rows, so every task has full coverage.",
      "Add a row for each task that has less.",
    );
  const columnOfYear = yearColumns(sheet, header, problems);
  const figures = [...columnOfYear.values()];
  applyUnits(sheet, header, figures, COVERAGE.Coverage, problems);
  if (figures.length > 0) reportUnreadColumns(sheet, header, [...figures, ...header.columns.values()], problems);
  warnOfOtherCalendar(sheet, header, columnOfYear, firstYear, problems);

  const cells = new CellReader(sheet, problems);
  const years = range(lastYear - firstYear + 1);
  const table: CoverageTable = emptyTable<Coverage>(sheet);
  const rows = rowsByTask(table, { sheet, header, figures, effect: "has full coverage" }, tasks, problems);
  for (const task of new Set(tasks.own.map(({ Indicator }) => Indicator))) {
    const row = rows.get(task);
    const typed = new Set(
      figures
        .map((column) => row?.cells[column])
        .filter(isFigure)
        .map(showCell),
    );
    if (typed.size > 1) table.isTimed = true;
    for (const year of years) {
      const column = columnOfYear.get(year);
      const isBlank = typed.size > 0 && row!.cells[column ?? -1] === undefined;
      if (row) clearDash(sheet, row, column ?? -1, "Coverage", 1, problems);
      const value = row && column !== undefined ? cells.number(row, column, "Coverage") : null;
      table.rows.push({
        row: (row ?? header.row).number,
        column: columnLetters(column ?? header.row.cells.length),
        Indicator: task,
        Year: year,
        Coverage: value === null ? 1 : (value ?? NaN),
        ...(isBlank && { blank: ["Coverage"] }),
        ...(row && markUnavailable(row, column ?? -1, "Coverage")),
      });
    }
  }
  return { ...table, lacking: years.filter((year) => !columnOfYear.has(year)) };
}

/** A header such as "Year 0 (2023)" says which year its author had in mind. */
function warnOfOtherCalendar(
  sheet: Sheet,
  header: Header,
  columnOfYear: ReadonlyMap<number, number>,
  firstYear: number,
  problems: Problems,
): void {
  for (const [year, column] of columnOfYear) {
    const title = showCell(header.row.cells[column]);
    const meant = Number(/\b(19|20)\d\d\b/.exec(splitTitle(title).remark)?.[0] ?? firstYear + year);
    if (meant === firstYear + year) continue;
    problems.warning(
      placeIn(sheet, header.row, column),
      `The column "${title}" is used for ${firstYear + year}, because Year 0 is the first reported year.`,
      `Start the years in ${meant - year}, or move the figures.`,
      "coverage-calendar",
    );
    return;
  }
}

function yearColumns(sheet: Sheet, header: Header, problems: Problems): Map<number, number> {
  const keyColumn = header.columns.get("Indicator")!;
  const holdsFigures = (column: number): boolean => header.body.some((row) => isFigure(row.cells[column]));
  const plain = new Set(header.row.cells.map((cell) => fold(showCell(cell))));
  const unread: number[] = [];
  let calendarYear: number | undefined;
  const columnOfYear = new Map<number, number>();
  header.row.cells.forEach((cell, column) => {
    const title = fold(splitTitle(showCell(cell)).name);
    const at = placeIn(sheet, header.row, column);
    if (/^(year)?\d{4}$/.test(title)) {
      calendarYear ??= column;
    } else if (/^year\d+$/.test(title)) {
      const year = Number(title.slice("year".length));
      if (title !== fold(showCell(cell)) && plain.has(title)) return;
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
        "unread-column",
      );
    }
  }
  return columnOfYear;
}
