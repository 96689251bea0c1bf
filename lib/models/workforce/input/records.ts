import { isError, type Place } from "../../../base/errors.js";
import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header } from "../../../input/header.js";
import { Problems } from "../../../input/problems.js";
import {
  columnLetters,
  fold,
  isDash,
  isFigure,
  placeIn,
  type Sheet,
  type SheetRow,
  showCell,
} from "../../../input/sheet.js";
import { brokenRule } from "../checks/ranges.js";
import type { Column, Schema } from "../basics/schema.js";
import type { AnyRow } from "../basics/sections.js";
import type { Row, Table } from "../basics/workbook.js";
import { applyUnits } from "./units.js";
import { reportUnreadColumns } from "./unread-columns.js";

export function emptyTable<R extends Row>(sheet: Sheet, header?: Header): Table<R> {
  const columns = [...(header?.columns ?? [])].map(([name, column]) => [name, columnLetters(column)]);
  return { file: sheet.file, sheet: sheet.name, columns: Object.fromEntries(columns), rows: [] };
}

export function reportSkippedRow(
  table: Table<Row>,
  sheet: Sheet,
  row: SheetRow,
  column: number,
  name: string,
  problems: Problems,
): void {
  const at = placeIn(sheet, row, column);
  if (row.unavailable?.has(column)) (table.unavailableKeys ??= []).push(at.cell!);
  else {
    problems.warning(
      at,
      `This row is left out, because ${name} is blank.`,
      `Fill in ${name} if the row should count.`,
      "skipped-row",
    );
  }
}

export function reportHiddenRow(sheet: Sheet, row: SheetRow, column: number, problems: Problems): void {
  if (!row.isHidden) return;
  problems.warning(
    placeIn(sheet, row, column),
    `The row of "${showCell(row.cells[column])}" is hidden or filtered out, but it still counts, as in PACE-HRH.`,
    "Show the row, and delete it if it should not count.",
    "hidden-row",
  );
}

/** Clears a dash, which stands for a blank. Where a blank means 1, its author may have meant 0. */
export function clearDash(
  sheet: Sheet,
  row: SheetRow,
  column: number,
  name: string,
  blank: unknown,
  problems: Problems,
): void {
  if (blank === undefined || !isDash(row.cells[column])) return;
  row.cells[column] = undefined;
  if (blank !== 1) return;
  problems.warning(
    placeIn(sheet, row, column),
    `${name} is a dash, which is read as blank and so as 1.`,
    "Enter 0 if none is meant, or else 1.",
    "dash",
  );
}

/** For a record that is one cell of a wide sheet. */
export function markUnavailable(row: SheetRow, column: number, field: string): Pick<Row, "unavailable"> {
  return row.unavailable?.has(column) ? { unavailable: [field] } : {};
}

/** How to speak of a cell that must not be empty. */
export function emptiness(row: SheetRow, column: number): string {
  return row.unavailable?.has(column) ? "shows #N/A, so it is blank" : "is blank";
}

/** Tells the rows that the run does not use, by what their `key` column shows. */
export interface Idle {
  key: string;
  is(name: string): boolean;
  /** Gives a function that hears of each idle row with figures, given the names of all the rows. */
  reporter?(listed: ReadonlySet<string>): (name: string, at: Place, row: SheetRow) => void;
}

/**
 * Reads a sheet with one record in each row. A cell that cannot be read is reported and becomes NaN or its blank
 * value, so that the rest of the record can still be checked. An idle row is kept for overrides to reach if it is
 * sound, and is otherwise dropped in silence.
 */
export function readRecords<R extends Row>(
  sheet: Sheet,
  schema: Schema<R>,
  problems: Problems,
  idle?: Idle,
): Table<R> | undefined {
  const fields: [string, Column][] = Object.entries(schema);
  const named = (optional: boolean): string[] =>
    fields.filter(([, column]) => !!column.optional === optional).map(([name]) => name);
  const header = findHeader(sheet, named(false), named(true), problems);
  if (!header || !named(false).every((name) => header.columns.has(name))) return undefined;

  // Labels sit among other lists, and count only where a task names them.
  const isList = "Relevant Population Labels" in schema;
  const table = emptyTable<R>(sheet, header);
  const columnOf = (name: string): number => header.columns.get(name) ?? -1;
  const numbers = fields.filter(([name, column]) => column.type === "number" && header.columns.has(name));
  for (const [name, column] of numbers) applyUnits(sheet, header, [columnOf(name)], column, problems);
  const keyColumn = columnOf(idle?.key ?? named(false)[0]);
  const reportIdle = idle?.reporter?.(new Set(header.body.map(({ cells }) => showCell(cells[keyColumn]))));
  for (const row of header.body) {
    const key = idle ? showCell(row.cells[keyColumn]) : "";
    const isIdle = key !== "" && idle!.is(key);
    const heard = isIdle || row.cells[keyColumn] === undefined ? new Problems() : problems;
    for (const [name, { blank }] of numbers) clearDash(sheet, row, columnOf(name), name, blank, heard);
    const holdsFigures = numbers.some(([name]) => isFigure(row.cells[columnOf(name)]));
    const blankKey = fields.find(([name, column]) => column.skipsRow && row.cells[columnOf(name)] === undefined);
    if (blankKey) {
      const isFilled = fields.filter(([name]) => row.cells[columnOf(name)] !== undefined).length > 1;
      if (!isIdle && (holdsFigures || (key !== "" && isFilled) || (key !== "" && row.unavailable)))
        reportSkippedRow(table, sheet, row, columnOf(blankKey[0]), blankKey[0], problems);
    } else if (!isNoteOrTotal(row, header, fields)) {
      if (isIdle) reportIdle?.(key, placeIn(sheet, row, keyColumn), row);
      else if (holdsFigures && !isList) reportHiddenRow(sheet, row, keyColumn, problems);
      const record = readRecord(sheet, row, header, fields, heard);
      const isInRange = ([name, column]: [string, Column]): boolean =>
        typeof record[name] !== "number" || brokenRule(record[name], column, 0) === undefined;
      if (!isIdle || (!heard.all.some(isError) && fields.every(isInRange))) table.rows.push(record as R);
    }
  }
  const lacking = fields.filter(([name, column]) => column.type === "number" && !header.columns.has(name));
  if (!isList)
    reportUnreadColumns(
      sheet,
      header,
      header.columns.values(),
      problems,
      lacking.slice(0, 1).map(([name]) => name),
    );
  return table;
}

function readRecord(
  sheet: Sheet,
  row: SheetRow,
  header: Header,
  fields: readonly [string, Column][],
  problems: Problems,
): AnyRow {
  const cells = new CellReader(sheet, problems);
  const record: AnyRow = { row: row.number };
  for (const [name, column] of fields) {
    const index = header.columns.get(name) ?? -1;
    record[name] = readField(cells, row, index, name, column, problems);
    if (record[name] === "" && row.cells[index] !== undefined) (record.unreadable ??= []).push(name);
    if (row.unavailable?.has(index) && column.type !== "description") (record.unavailable ??= []).push(name);
    else if (column.type === "number" && row.cells[index] === undefined) (record.blank ??= []).push(name);
  }
  return record;
}

/** What people type under a table: a remark in one cell with nothing beside it, or "Total" beside sums. */
function isNoteOrTotal(row: SheetRow, header: Header, fields: readonly [string, Column][]): boolean {
  const filled = fields.filter(([name]) => row.cells[header.columns.get(name) ?? -1] !== undefined);
  const [first, ...rest] = filled.map(([name]) => row.cells[header.columns.get(name)!]);
  if (rest.length === 0) return /\s|:$|^notes?$|^\P{L}*$/iu.test(showCell(first)) && !isFigure(first);
  return (
    /^(grand |sub-?)?totals?:?$/i.test(showCell(first)) && filled.slice(1).every(([, { type }]) => type === "number")
  );
}

function readField(
  cells: CellReader,
  row: SheetRow,
  index: number,
  name: string,
  column: Column,
  problems: Problems,
): unknown {
  const at = placeIn(cells.sheet, row, Math.max(0, index));
  const value = column.type === "description" ? cells.description(row, index) : cells[column.type](row, index, name);
  if (value === null && column.blank !== undefined) return column.blank;
  if (value === null)
    problems.error(
      at,
      `${name} ${emptiness(row, index)}.`,
      column.type === "flag" ? "Enter TRUE or FALSE." : "Enter a number.",
    );
  if (value === null || value === undefined)
    return { number: NaN, flag: false, name: "", description: "" }[column.type];
  if (!column.choices) return value;

  const choices = Object.entries(column.choices);
  const choice = choices.find(([proper, others]) =>
    [proper, ...others].some((spelling) => fold(spelling) === fold(String(value))),
  );
  if (!choice) problems.error(at, `${name} is "${value}".`, `Enter ${choices.map(([proper]) => proper).join(" or ")}.`);
  return choice?.[0] ?? "";
}
