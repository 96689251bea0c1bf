// A table that a study names, as CSV or as a workbook's sheet.
import { posix } from "node:path";
import { InputError, type Place } from "../../base/errors.js";
import { readCsvSheet } from "../../input/csv-sheet.js";
import type { InputFiles } from "../../input/files.js";
import { asPercentage, readNumber } from "../../input/numbers.js";
import type { Problems } from "../../input/problems.js";
import { type Cell, fold, isFigure, placeIn, type Sheet, type SheetRow, showCell } from "../../input/sheet.js";
import type { InputValue } from "../model.js";
import type { Axis } from "../paths.js";

export interface Entry {
  cell: Cell;
  text: string;
  at: Place;
  /** Its column from 0, and its row as a spreadsheet shows it. */
  column: number;
  row: number;
}

export interface Table {
  header: Entry[];
  rows: Entry[][];
  /** A number if it reads as one. */
  valueOf(entry: Entry): InputValue;
  numberOf(entry: Entry): number;
  valueFor(axis: Pick<Axis, "scales">, entry: Entry): InputValue;
}

interface Shape {
  /** What the header must have, to finish the sentence "Give a header with …". */
  wanted: string;
  isHeader?: (names: string[]) => boolean;
  isUsed?: (name: string) => boolean;
  /** Otherwise a blank cell is an error. */
  allowsBlanks?: boolean;
}

const MOST_COLUMNS = 1000;

/** The name that a first column without one is given. R and pandas write their row numbers there. */
export const ROW_NUMBERS = "(row numbers)";

export const isRemarks = (name: string): boolean => /^(notes?|comments?|remarks?|source|description)$/i.test(name);

/** A header is a PATH, or `PATH (scale)` for factors. */
export function axisOf({ text, at }: Pick<Entry, "text" | "at">): Axis {
  const path = text.replace(/\s*\(scale\)$/i, "");
  return { path, scales: path !== text, at };
}

/** Of a workbook: the sheet that is named, or else the first that `isMeant` accepts, or that holds anything. */
export async function sheetIn(
  files: InputFiles,
  path: string,
  problems: Problems,
  choice: { name?: string; isMeant?: (sheet: Sheet) => boolean; mostCsvRows?: number } = {},
): Promise<Sheet> {
  const { name, isMeant } = choice;
  const [bytes, file] = [await files.read(path), posix.basename(path)];
  const book =
    /\.(xls[xmb]?|ods)$/i.test(path) && (await (await import("../../input/xlsx-sheets.js")).openXlsx(bytes, file));
  const named = book && name !== undefined ? book.sheetNames.filter((one) => fold(one) === fold(name)) : undefined;
  if (name !== undefined && !named?.length)
    throw new InputError({
      at: { file },
      problem: `There is no sheet "${name}".`,
      remedy: book ? `It has ${book.sheetNames.join(", ")}.` : "A CSV file has no sheets: remove `sheet`.",
    });
  if (!book) return readCsvSheet(bytes, file, file, choice.mostCsvRows);
  const sheets = (await book.load(named ?? book.sheetNames)).filter((sheet) => sheet!.rows.length > 0) as Sheet[];
  const chosen = sheets.find(isMeant ?? Boolean) ?? sheets.at(0);
  const others = sheets.filter((sheet) => sheet !== chosen).map((sheet) => sheet.name);
  if (chosen && others.length > 0)
    problems.warning(
      { file, sheet: chosen.name },
      `Only this sheet is read, and not ${others.join(", ")}.`,
      "name" in choice ? "Name the one that is meant with `sheet`." : "If another is meant, move it to the front.",
    );
  return chosen ?? { file, name: book.sheetNames[0], rows: [], decimalMark: undefined };
}

/** A header is words, and fills more of its row than a title does. */
function headerRowOf({ rows }: Sheet): number {
  const filled = ({ cells }: SheetRow): number => cells.filter((cell) => cell !== undefined).length;
  const widest = rows.reduce((most, row) => Math.max(most, filled(row)), 0);
  return rows.findIndex((row) => 2 * filled(row) > widest && !row.cells.some(isFigure));
}

export function readTable(sheet: Sheet, shape: Shape, problems: Problems): Table {
  const { isHeader, isUsed = (name) => !isRemarks(name) } = shape;
  const { file } = sheet;
  const first = isHeader
    ? sheet.rows.findIndex(({ cells }) => isHeader(Array.from(cells, showCell)))
    : headerRowOf(sheet);
  if (first < 0 || first === sheet.rows.length - 1)
    throw new InputError({
      at: { file },
      problem: first < 0 ? "There is no header row." : "There are no rows under the header.",
      remedy: `Give a header with ${shape.wanted}, and rows under it.`,
    });
  const named = sheet.rows[first].cells.filter((cell) => cell !== undefined).length;
  if (named > MOST_COLUMNS)
    throw new InputError({
      at: { file },
      problem: `The header has ${named} columns, and the limit is ${MOST_COLUMNS}.`,
      remedy: "Keep only the columns that are used. A PATH with * names many values.",
    });
  const width = sheet.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const [header, ...rows] = sheet.rows.slice(first).map((row) =>
    Array.from({ length: width }, (_, column): Entry => {
      const at = { ...placeIn(sheet, row, column), sheet: sheet.delimiter ? undefined : sheet.name };
      return { cell: row.cells[column], text: showCell(row.cells[column]), at, column, row: row.number };
    }),
  );
  if (/^(|Unnamed: 0|\.\.\.1)$/.test(header[0].text) && rows.every(([{ text }]) => /^\d+$/.test(text)))
    header[0].text = ROW_NUMBERS;
  checkHeader(header, rows, problems);
  const isRead = header.map(({ text }) => text !== "" && (shape.isUsed || text !== ROW_NUMBERS) && isUsed(text));
  const used = (row: Entry[]): Entry[] => row.filter((_, column) => isRead[column]);
  if (shape.allowsBlanks) return { header: used(header), rows: rows.map(used), ...readersFor(sheet, problems) };

  // In a file of one column, a blank cell is a blank line.
  const gap = width === 1 ? rows.find(([{ row }], index) => row > (rows[index - 1] ?? header)[0].row + 1) : undefined;
  const blanks = [
    ...rows.flatMap(used).flatMap(({ text, at }) => (text === "" ? at : [])),
    ...(gap ? [{ ...gap[0].at, cell: `A${gap[0].row - 1}` }] : []),
  ];
  for (const at of blanks)
    problems.error(at, "This cell is blank, which is never taken for 0.", "Fill it in, or remove the row.");
  const whole = rows.map(used).filter((row) => row.every(({ text }) => text !== ""));
  return { header: used(header), rows: whole, ...readersFor(sheet, problems) };
}

function checkHeader(header: readonly Entry[], rows: readonly Entry[][], problems: Problems): void {
  header.forEach(({ text, at }, column) => {
    const stray = text === "" && rows.find((row) => row[column].text !== "");
    if (stray)
      problems.error(
        stray[column].at,
        "This value has no column header.",
        "Name the column, or check the row's separators.",
      );
    if (text !== "" && header.slice(0, column).some((other) => other.text === text))
      problems.error(at, `The column "${text}" is given twice.`, "Keep one.");
  });
}

function readersFor(sheet: Sheet, problems: Problems): Omit<Table, "header" | "rows"> {
  const mark = sheet.decimalMark === "mixed" ? undefined : sheet.decimalMark;
  // As in a workbook: Excel writes semicolons or tabs where the comma is the decimal mark.
  const pointByDefault = (sheet.delimiter ?? ",") === "," && sheet.decimalMark !== "mixed";
  const valueOf = ({ cell, text, at }: Entry): InputValue => {
    if (typeof cell === "number" || typeof cell === "boolean") return cell;
    // A percentage stays one, since some inputs are held in per cent and others as shares.
    if (typeof cell === "object" && cell.kind === "percent") return `${asPercentage(cell.fraction)}%`;
    if (typeof cell === "object")
      problems.error(at, `This cell holds the ${cell.kind} ${text}.`, "Enter the value itself, in the format General.");
    const reading = readNumber(text, mark, pointByDefault);
    if (reading === "ambiguous")
      problems.error(at, `"${text}" could be read in two ways.`, "Write it without a thousands separator.");
    return typeof reading !== "object" ? text : reading.isPercent ? `${asPercentage(reading.value)}%` : reading.value;
  };
  const numberOf = (entry: Entry): number => {
    const reading = readNumber(String(valueOf(entry)), ".", true);
    if (typeof reading === "object") return reading.value;
    problems.error(entry.at, `"${entry.text}" is not a number.`, "Give one, such as 1250.5.");
    return 1;
  };
  return { valueOf, numberOf, valueFor: ({ scales }, entry) => (scales ? numberOf(entry) : valueOf(entry)) };
}
