import { CellReader } from "../../../input/cells.js";
import { findHeader, type Header } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { columnLetters, fold, isFigure, placeIn, type Sheet, type SheetRow, showCell } from "../../../input/sheet.js";
import type { Column, Schema } from "../schema.js";
import type { Row, Table } from "../workbook.js";

export function emptyTable<R extends Row>(sheet: Sheet, header?: Header): Table<R> {
  const columns = [...(header?.columns ?? [])].map(([name, column]) => [name, columnLetters(column)]);
  return { file: sheet.file, sheet: sheet.name, columns: Object.fromEntries(columns), rows: [] };
}

export function warnOfSkippedRow(sheet: Sheet, row: SheetRow, column: number, name: string, problems: Problems): void {
  problems.warning(
    placeIn(sheet, row, column),
    `This row holds figures, but it is left out because ${name} is blank.`,
    `Fill in ${name} if the row should count.`,
  );
}

/**
 * Reads a sheet with one record in each row. A cell that cannot be read is reported and becomes NaN or its blank
 * value, so that the rest of the record can still be checked.
 */
export function readRecords<R extends Row>(sheet: Sheet, schema: Schema<R>, problems: Problems): Table<R> | undefined {
  const fields: [string, Column][] = Object.entries(schema);
  const named = (optional: boolean): string[] =>
    fields.filter(([, column]) => !!column.optional === optional).map(([name]) => name);
  const header = findHeader(sheet, named(false), named(true), problems);
  if (!header || !named(false).every((name) => header.columns.has(name))) return undefined;

  const cells = new CellReader(sheet, problems);
  const table = emptyTable<R>(sheet, header);
  const columnOf = (name: string): number => header.columns.get(name) ?? -1;
  for (const row of header.body) {
    const blankKey = fields.find(([name, column]) => column.skipsRow && row.cells[columnOf(name)] === undefined);
    if (blankKey) {
      const holdsFigures = fields.some(
        ([name, column]) => column.type === "number" && isFigure(row.cells[columnOf(name)]),
      );
      if (holdsFigures) warnOfSkippedRow(sheet, row, columnOf(blankKey[0]), blankKey[0], problems);
    } else if (!isNoteOrTotal(row, header, fields)) {
      const values = fields.map(([name, column]): [string, unknown] => [
        name,
        readField(cells, row, columnOf(name), name, column, problems),
      ]);
      const unreadable = values
        .filter(([name, value]) => value === "" && row.cells[columnOf(name)] !== undefined)
        .map(([name]) => name);
      table.rows.push({
        row: row.number,
        ...(unreadable.length > 0 && { unreadable }),
        ...Object.fromEntries(values),
      } as R);
    }
  }
  return table;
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
    problems.error(at, `${name} is blank.`, column.type === "flag" ? "Enter TRUE or FALSE." : "Enter a number.");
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
