// Finds the header of a list of places, under any title and over one row or two, and the headings among its rows.
import { InputError } from "../../base/errors.js";
import type { Problems } from "../../input/problems.js";
import {
  type Cell,
  columnLetters,
  fold,
  isFigure,
  placeIn,
  type Sheet,
  type SheetRow,
  showCell,
} from "../../input/sheet.js";
import type { PlacesChoice } from "./place-columns.js";
import { isPopulation } from "./place-words.js";
import { readTable, type Table } from "../../models/kit/table.js";

const MOST_WORDS_OVER_COLUMNS = 4;
const HEADINGS = "Group";

const filledIn = ({ cells }: SheetRow): number[] => cells.flatMap((cell, column) => (cell === undefined ? [] : column));
const isYear = (cell: Cell): boolean => /^(19|20)\d\d$/.test(showCell(cell));
/** A dash says nothing. */
const textOf = (cell: Cell): string =>
  /[\p{L}\d#%]/u.test(showCell(cell)) ? showCell(cell).replaceAll(/\s*\n\s*/g, " ") : "";

/** -1 if there is none. */
export function placesHeaderIn({ rows }: Sheet, { population }: PlacesChoice): number {
  const isPeople = (text: string): boolean => (population ? fold(text) === fold(population) : isPopulation(text));
  const candidates = rows.flatMap((row, index) => {
    const column = row.cells.findIndex((cell) => typeof cell === "string" && isPeople(cell));
    if (column < 0 || filledIn(row).length < 2) return [];
    return {
      index,
      hasFigures: rows.slice(index + 1, index + 6).some(({ cells }) => /\d/.test(showCell(cells[column]))),
    };
  });
  return (candidates.find(({ hasFigures }) => hasFigures) ?? candidates.at(0))?.index ?? -1;
}

/** `titles` are the texts above the header. */
export function placesTable(sheet: Sheet, choice: PlacesChoice, problems: Problems): Table & { titles: string[] } {
  const found = placesHeaderIn(sheet, choice);
  if (found < 0)
    throw new InputError({
      at: { file: sheet.file },
      problem: `No header row has a column for the places' names and one called "${choice.population ?? "population"}".`,
      remedy: "Head the columns so, or name yours in the study: `catchments: { file: …, name: …, population: … }`.",
    });
  const [above, main, below] = [-1, 0, 1].map((step): SheetRow | undefined => sheet.rows[found + step]);
  const first = found - Number(above !== undefined && isUpperHeader(above, main!));
  const last = found + Number(below !== undefined && isLowerHeader(main!, below));
  const rows = sheet.rows.slice(last + 1);
  const width = sheet.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const cells = joined(sheet.rows.slice(first, last + 1), width).map((text, column) => {
    // In a CSV file, values under no header are a sign of a comma inside a number.
    const isUnnamed = text === "" && !sheet.delimiter && rows.some((row) => row.cells[column] !== undefined);
    return isUnnamed ? `(column ${columnLetters(column)})` : text || undefined;
  });
  const whole = withHeadingsAsColumn({ ...sheet, rows: [{ number: main!.number, cells }, ...rows] }, problems);
  const table = readTable(whole, { wanted: "name and population", isHeader: () => true, allowsBlanks: true }, problems);
  return { ...table, titles: sheet.rows.slice(0, first).flatMap((row) => row.cells.map(showCell)) };
}

/** A few words over some of the columns, such as "Vacant posts". A title begins in the first. */
function isUpperHeader(row: SheetRow, main: SheetRow): boolean {
  const isShort = (column: number): boolean =>
    showCell(row.cells[column]).split(/\s+/).length <= MOST_WORDS_OVER_COLUMNS;
  return row.number === main.number - 1 && filledIn(row)[0] > filledIn(main)[0] && filledIn(row).every(isShort);
}

/** Words or years, under a header whose first cell is merged over both rows. */
function isLowerHeader(main: SheetRow, row: SheetRow): boolean {
  const filled = filledIn(row);
  const isUnderPeople = isPopulation(showCell(main.cells[filled[0]]));
  const isWords = row.cells.every((cell) => !isFigure(cell) || isYear(cell));
  // A place of 2000 people is no year.
  const isPlace = row.cells.filter(isYear).length === 1 && !isUnderPeople;
  return filled[0] > filledIn(main)[0] && isWords && !isPlace && (filled.length > 1 || isUnderPeople);
}

/** Each column's words from top to bottom. A merged cell has its text in its first column alone. */
function joined(rows: readonly SheetRow[], width: number): string[] {
  let lower = Array.from({ length: width }, (_, column) => textOf(rows.at(-1)!.cells[column]));
  for (const { cells } of rows.slice(0, -1).toReversed()) {
    let over = "";
    lower = lower.map((text, column) => {
      over = textOf(cells[column]) || (text === "" ? "" : over);
      return text.includes("/") ? text : `${over} ${text}`.trim();
    });
  }
  return lower;
}

/** A list may give each region a row to itself, with its places under it. */
function withHeadingsAsColumn(sheet: Sheet, problems: Problems): Sheet {
  const [header, ...rows] = sheet.rows;
  const [column] = rows.length > 0 ? filledIn(rows[0]) : [];
  const end = rows.findLastIndex((row) => filledIn(row).length > 1);
  const isHeading = (row: SheetRow, index: number): boolean => index < end && filledIn(row).join() === String(column);
  // Where the places leave that column blank, it is a column of groups already.
  if (end < 0 || !isHeading(rows[0], 0) || rows[1].cells[column] === undefined) return sheet;
  problems.warning(
    placeIn(sheet, rows[0], column),
    `These have no figures, and are read as the headings of groups: ${rows
      .filter(isHeading)
      .map(({ cells }) => showCell(cells[column]))
      .join(", ")}.`,
    "If one is a place, give its population.",
  );
  let heading: Cell;
  const padded = ({ cells }: SheetRow, last: Cell): Cell[] => [...header.cells.map((_, at) => cells[at]), last];
  const places = rows.flatMap((row, index) => {
    if (isHeading(row, index)) heading = row.cells[column];
    return isHeading(row, index) ? [] : { ...row, cells: padded(row, index <= end ? heading : undefined) };
  });
  return { ...sheet, rows: [{ ...header, cells: padded(header, HEADINGS) }, ...places] };
}
