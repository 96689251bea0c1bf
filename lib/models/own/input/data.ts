// The files that a model names under `data`. They are read once, so that a trial opens nothing.
import { posix } from "node:path";
import { InputError, type Place } from "../../../base/errors.js";
import { decodeText, GARBLED, garbledLine } from "../../../input/decode.js";
import type { InputFiles } from "../../../input/files.js";
import { readJsonDocument } from "../../../input/json-document.js";
import type { Json } from "../../../input/located.js";
import { readNumber } from "../../../input/numbers.js";
import type { Problems } from "../../../input/problems.js";
import { findNamed } from "../../../input/saved-copies.js";
import { placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import { readYamlDocument } from "../../../input/yaml-document.js";
import { type Entry, readTable, sheetIn, type Table } from "../../kit/table.js";

export interface DataFile {
  key: string;
  /** A workbook's sheet follows a #. */
  file: string;
  at: Place;
}

const NO_VALUE = /^(|NA|#?N\/A|NaN|NULL)$/i;
const TOTAL = /^(grand |sub-?)?tota(ls?|ux):?$/i;

export async function readData(
  named: readonly DataFile[],
  files: InputFiles,
  model: string,
  problems: Problems,
): Promise<Record<string, Json>> {
  const data: [string, Json][] = [];
  for (const { key, file, at } of named) {
    const [, name = file, sheet] = /^(.*\.(?:xls[xmb]?|ods))#(.+)$/i.exec(file) ?? [];
    await problems.attempt(async () => {
      const path = await findNamed(files, model, { name, at }, problems);
      if (path === undefined)
        throw new InputError({ at, problem: `There is no "${name}".`, remedy: "Names start from the model's folder." });
      data.push([key, await contentsOf(files, path, sheet, problems)]);
    });
  }
  problems.throwIfErrors();
  return Object.fromEntries(data);
}

async function contentsOf(
  files: InputFiles,
  path: string,
  name: string | undefined,
  problems: Problems,
): Promise<Json> {
  const [bytes, file] = [await files.read(path), posix.basename(path)];
  if (/\.(csv|tsv|xls[xmb]?|ods)$/i.test(file)) return rowsOf(await sheetIn(files, path, problems, { name }), problems);
  if (/\.jsonc?$/i.test(file)) return readJsonDocument(bytes, file, problems).value;
  if (/\.ya?ml$/i.test(file)) return readYamlDocument(bytes, file, problems).value;
  const text = decodeText(bytes);
  const line = garbledLine(bytes);
  if (line !== undefined || text.includes("\0"))
    problems.error({ file, line }, GARBLED, "Give a table, JSON, YAML or text in UTF-8.");
  return text;
}

/** The header is the first row that is more than a title. It may hold numbers, such as years. */
function rowsOf(sheet: Sheet, problems: Problems): Json[] {
  const filled = (cells: readonly unknown[]): number =>
    cells.filter((cell) => cell !== undefined && cell !== "").length;
  const isOneColumn = sheet.rows.every(({ cells }) => filled(cells) === 1);
  const isHeader = (names: string[]): boolean => isOneColumn || filled(names.slice(1)) > 0;
  const table = readTable(sheet, { wanted: "names", isHeader, isUsed: () => true, allowsBlanks: true }, problems);
  for (const row of sheet.rows.filter(({ number }) => number < table.header[0].row))
    problems.note(
      placeIn(sheet, row, 0),
      `"${showCell(row.cells.find(Boolean))}" is taken for a title.`,
      "It is not read.",
    );
  if (table.header.every((entry) => figureIn(entry) !== undefined))
    problems.warning(
      table.header[0].at,
      "This row of numbers is taken for the columns' names.",
      "If it is data, add a header.",
    );

  warnOfLastRow(table, problems);

  const columns = table.header.map((_, column) =>
    columnOf(
      table,
      table.rows.map((row) => row[column]),
      problems,
    ),
  );
  return table.rows.map((_, row) =>
    Object.fromEntries(
      table.header.flatMap(({ text }, column) =>
        columns[column][row] === undefined ? [] : [[text, columns[column][row]]],
      ),
    ),
  );
}

/** Only the model's author knows whether a total or a footnote is wanted. */
function warnOfLastRow({ header, rows }: Table, problems: Problems): void {
  const filledIn = (row: readonly Entry[]): Entry[] => row.filter(({ text }) => text !== "");
  const last = filledIn(rows.at(-1)!);
  const isFootnote =
    last.length === 1 && header.length > 1 && rows.slice(0, -1).every((row) => filledIn(row).length > 1);
  const label = isFootnote && rows.length > 1 ? last[0] : last.find(({ text }) => TOTAL.test(text));
  if (label)
    problems.warning(
      label.at,
      `The model is given this last row, "${label.text}", like any other.`,
      "If it is a total or a note, remove it.",
    );
}

/** A code such as 007 is no figure. */
function figureIn({ cell, text }: Entry): unknown {
  if (typeof cell === "number") return cell;
  return /^0\d/.test(text) ? undefined : readNumber(text, undefined, true);
}

/** A column has one type, so that a slip in one cell cannot turn a sum into joined text unnoticed. */
function columnOf(table: Table, entries: readonly Entry[], problems: Problems): (Json | undefined)[] {
  const given = entries.filter(({ text }) => !NO_VALUE.test(text));
  for (const { cell, text, at } of given)
    if (typeof cell === "object" && cell.kind !== "percent" && cell.kind !== "date")
      problems.error(at, `This cell holds the ${cell.kind} ${text}.`, "Enter the value itself, or clear it.");
  const words = given.filter((entry) => figureIn(entry) === undefined);
  const isFlags = given.every(({ text }) => /^(true|false)$/i.test(text));
  if (isFlags || words.length === 0) {
    const blank = entries.find(({ text }) => NO_VALUE.test(text));
    if (blank && given.length > 0)
      problems.note(blank.at, "This has no value, so the model is given undefined.", "If it means 0, write that.");
    const valueOf = (entry: Entry): Json => (isFlags ? /^t/i.test(entry.text) : table.numberOf(entry));
    return entries.map((entry) => (NO_VALUE.test(entry.text) ? undefined : valueOf(entry)));
  }
  const slip = words.find(({ text }) => !/^0\d+$/.test(text));
  if (slip && 2 * words.length <= given.length)
    problems.warning(
      slip.at,
      `"${slip.text}" is not a number, so the model is given this whole column as text.`,
      "If the column is of numbers, correct or clear this cell.",
    );
  return entries.map(({ text }) => text || undefined);
}
