import Papa from "papaparse";
import { InputError, type Place } from "../base/errors.js";
import { decodeText, GARBLED, garbledLine } from "./decode.js";
import { decimalMarkOf } from "./numbers.js";
import {
  isFigure,
  MOST_CELLS,
  MOST_ROWS,
  oversizeSheet,
  placeIn,
  type Sheet,
  type SheetRow,
  textsIn,
  tidyText,
} from "./sheet.js";

const DELIMITERS = ["\t", ";", ",", "|"];
const MOST_CSV_BYTES = 10_000_000;
const CHARACTERS_SAMPLED = 50_000;

/** Reads a CSV file in any usual encoding, with commas, semicolons, tabs or bars between its cells. */
export function readCsvSheet(bytes: Uint8Array, file: string, name: string, mostRows = MOST_ROWS): Sheet {
  if (bytes.length > MOST_CSV_BYTES) {
    throw new InputError({
      at: { file },
      problem: `The file has ${Math.ceil(bytes.length / 1e6)} MB, and the limit for CSV is ${MOST_CSV_BYTES / 1e6} MB.`,
      remedy: "Save a copy with only the rows and columns that the model reads.",
    });
  }
  const whole = decodeText(bytes);
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  const text = declared ? whole.slice(declared[0].length) : whole;
  const delimiter = declared?.[1] ?? likeliestDelimiter(text.slice(0, CHARACTERS_SAMPLED));
  if (countOf("\n", text) + countOf(delimiter, text) > MOST_CELLS) throw oversizeSheet({ file }, mostRows);
  const line = garbledLine(bytes);
  if (line !== undefined) {
    throw new InputError({
      at: { file, line },
      problem: GARBLED,
      remedy: 'Save the file as "CSV UTF-8".',
    });
  }

  const rows = rowsOf(text, delimiter, file);
  if (rows.length > mostRows) throw oversizeSheet({ file }, mostRows);
  const sheet = { file, name, rows, decimalMark: decimalMarkOf(textsIn(rows)), delimiter };
  if (!text.endsWith("\n")) checkLastRow(sheet);
  return sheet;
}

function rowsOf(text: string, delimiter: string, file: string): SheetRow[] {
  const rows: SheetRow[] = [];
  let number = 0;
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      number++;
      // The parser would run on to the next quotation mark, and swallow the rows between.
      if (errors.some((error) => error.type === "Quotes"))
        throw quoteError(text.slice(start).split("\n", 1)[0], delimiter, { file, line: number });
      start = meta.cursor;
      const cells = data.map((cell) => tidyText(unwrap(cell)));
      if (cells.some((cell) => cell !== undefined)) rows.push({ number, cells });
    },
  });
  return rows;
}

function quoteError(line: string, delimiter: string, at: Place): InputError {
  const stray = [...line.matchAll(/"(?:[^"]|"")*"(?!")/g)]
    .filter(({ index }) => index === 0 || line[index - 1] === delimiter)
    .map((cell) => ({ cell: cell[0], rest: line.slice(cell.index + cell[0].length).split(delimiter)[0] }))
    .find(({ rest }) => rest.trim() !== "");
  // Where the quoted text ends in a separator, its second mark more likely opens the next cell.
  if (!stray || stray.cell.endsWith(`${delimiter}"`))
    return new InputError({
      at,
      problem: "A quotation mark opens a cell here and is not closed at the cell's end.",
      remedy: "Close it, or save the file again if it was cut off.",
    });
  return new InputError({
    at,
    problem: `The cell ${stray.cell.slice(0, 60)} has ${stray.rest.slice(0, 20)} after its closing quotation mark.`,
    remedy: "Remove that, or move it inside. A quotation mark within a cell is written twice.",
  });
}

/** The cells that a cut-off row has lost would otherwise pass for blanks. */
function checkLastRow(sheet: Sheet): void {
  const last = sheet.rows.at(-1);
  const before = sheet.rows.slice(-4, -1).map(({ cells }) => cells.length);
  if (!last || new Set(before).size !== 1 || last.cells.length >= before[0] || !last.cells.some(isFigure)) return;
  throw new InputError({
    at: placeIn(sheet, last, last.cells.length - 1),
    problem: "The file stops in the middle of this row, so it seems to be cut off.",
    remedy: "Copy or save it again. If the row is whole, end it with a line break.",
  });
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Undoes `="1-4"`, which keeps Excel from making a date, and quotes that follow a space. */
function unwrap(cell: string): string {
  return /^(?:=|\s+)"([^"]*)"\s*$/.exec(cell)?.[1] ?? cell;
}

/** A header row is words, so the delimiter is the one that splits some early row into the most cells with letters. */
function likeliestDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview: 50, skipEmptyLines: "greedy" });
    const split = data.filter((cells) => cells.length > 1);
    const words = Math.max(0, ...split.map((cells) => cells.filter((cell) => /\p{L}/u.test(cell)).length));
    return words * split.length;
  });
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : ",";
}
