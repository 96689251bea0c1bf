import Papa from "papaparse";
import { InputError } from "../errors.js";
import { decodeText } from "./decode.js";
import { decimalMarkOf } from "./numbers.js";
import { type Sheet, textsIn, tidyText } from "./sheet.js";

const DELIMITERS = ["\t", ";", ",", "|"];
const MOST_CSV_BYTES = 10_000_000;

/** Reads a CSV file in any usual encoding, with commas, semicolons, tabs or bars between its cells. */
export function readCsvSheet(bytes: Uint8Array, file: string, name: string): Sheet {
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
  const delimiter = declared?.[1] ?? likeliestDelimiter(text);

  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const unclosed = errors.find((error) => error.code === "MissingQuotes");
  if (unclosed) {
    throw new InputError({
      at: { file, line: (unclosed.row ?? 0) + 1 },
      problem: "A quotation mark opens here and is never closed.",
      remedy: "Close it, or save the file again if it was cut off.",
    });
  }
  const rows = data
    .map((cells, index) => ({ number: index + 1, cells: cells.map((cell) => tidyText(unwrap(cell))) }))
    .filter((row) => row.cells.some((cell) => cell !== undefined));
  const mark = decimalMarkOf(textsIn(rows));
  return { file, name, rows, decimalMark: mark === "mixed" ? undefined : mark, pointByDefault: delimiter !== ";" };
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
