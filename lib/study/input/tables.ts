// The CSV files that a study names: listed points, and catchments.
import { posix } from "node:path";
import { InputError, type Place } from "../../errors.js";
import { readCsvSheet } from "../../input/csv-sheet.js";
import { asPercentage, readNumber } from "../../input/numbers.js";
import type { Problems } from "../../input/problems.js";
import { fold, placeIn, showCell } from "../../input/sheet.js";
import type { InputValue } from "../../models/model.js";
import type { Axis, ListedPoint, Sweep } from "../sweep.js";

interface Entry {
  text: string;
  at: Place;
}

interface Table {
  header: Entry[];
  rows: Entry[][];
  /** A number if it reads as one. */
  valueOf(entry: Entry): InputValue;
}

/** The header is the first row that `isHeader` accepts. No cell under it may be blank. */
function readTable(
  bytes: Uint8Array,
  path: string,
  isHeader: (names: string[]) => boolean,
  wanted: string,
  isUsed: (name: string) => boolean,
  problems: Problems,
): Table {
  const file = posix.basename(path);
  const sheet = readCsvSheet(bytes, file, file);
  const entries = (row: (typeof sheet.rows)[number], width: number): Entry[] =>
    Array.from({ length: width }, (_, column) => ({
      text: showCell(row.cells[column]),
      at: { ...placeIn(sheet, row, column), sheet: undefined },
    }));
  const first = sheet.rows.findIndex(({ cells }) => isHeader(cells.map(showCell)));
  if (first < 0 || first === sheet.rows.length - 1)
    throw new InputError({
      at: { file },
      problem: first < 0 ? "There is no header row." : "There are no rows under the header.",
      remedy: `Give a header with ${wanted}, and rows under it.`,
    });
  const width = sheet.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const [header, ...rows] = sheet.rows.slice(first).map((row) => entries(row, width));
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
  const used = (row: Entry[]): Entry[] =>
    row.filter((_, column) => header[column].text !== "" && isUsed(header[column].text));
  // In a file of one column, a blank cell is a blank line.
  const gap =
    width === 1
      ? sheet.rows.findIndex(({ number }, index) => index > first && number > sheet.rows[index - 1].number + 1)
      : -1;
  const blanks = [
    ...rows
      .flatMap(used)
      .filter(({ text }) => text === "")
      .map(({ at }) => at),
    ...(gap < 0 ? [] : [{ file, cell: `A${sheet.rows[gap].number - 1}` }]),
  ];
  for (const at of blanks)
    problems.error(at, "This cell is blank, which is never taken for 0.", "Fill it in, or remove the row.");
  const mark = sheet.decimalMark === "mixed" ? undefined : sheet.decimalMark;
  // As in a workbook: Excel writes semicolons or tabs where the comma is the decimal mark.
  const pointByDefault = sheet.delimiter === "," && sheet.decimalMark !== "mixed";
  return {
    header: used(header),
    rows: rows.map(used).filter((row) => row.every(({ text }) => text !== "")),
    valueOf({ text, at }) {
      const reading = readNumber(text, mark, pointByDefault);
      if (reading === "ambiguous")
        problems.error(at, `"${text}" could be read in two ways.`, "Write it without a thousands separator.");
      // A percentage stays one, since some inputs are held in per cent and others as shares.
      return typeof reading !== "object" ? text : reading.isPercent ? `${asPercentage(reading.value)}%` : reading.value;
    },
  };
}

const isRemarks = (name: string): boolean => /^(notes?|comments?|remarks?|source)$/i.test(name);

function numberIn(table: Table, entry: Entry, problems: Problems): number {
  const reading = readNumber(String(table.valueOf(entry)), ".", true);
  if (typeof reading === "object") return reading.value;
  problems.error(entry.at, `"${entry.text}" is not a number.`, "Give one, such as 1250.5.");
  return 1;
}

/** It has the form of points.csv, so a run's points can be run again. */
export function readPoints(bytes: Uint8Array, path: string, problems: Problems): Sweep {
  const isUsed = (name: string): boolean => !isRemarks(name) && !["point", "name"].includes(fold(name));
  const table = readTable(
    bytes,
    path,
    (names) => names.some((name) => /^\w+\//.test(name)),
    "a PATH for each column",
    isUsed,
    problems,
  );
  const axes = table.header.map(({ text, at }): Axis => {
    const bare = text.replace(/\s*\(scale\)$/i, "");
    return { path: bare, scales: bare !== text, at };
  });
  const rows = table.rows.map((row) => ({
    values: row.map((entry, axis) => (axes[axis].scales ? numberIn(table, entry, problems) : table.valueOf(entry))),
    places: row.map(({ at }) => at),
  }));
  return { kind: "list", axes, rows };
}

/** `population` says which input a catchment's people go to, and how many people a value of 1 there stands for. */
export function readCatchments(
  bytes: Uint8Array,
  path: string,
  population: { path: string; unit: number },
  roles: readonly string[],
  problems: Problems,
): Sweep {
  const KEYS = ["name", "population"];
  const table = readTable(
    bytes,
    path,
    (names) => KEYS.every((key) => names.map(fold).includes(key)),
    "name, population and a column for each role",
    (name) => !isRemarks(name),
    problems,
  );
  const [nameColumn, peopleColumn] = KEYS.map((key) => table.header.findIndex(({ text }) => fold(text) === key));
  const figures = (row: Entry[]): Entry[] => [
    row[peopleColumn],
    ...row.filter((_, column) => column !== nameColumn && column !== peopleColumn),
  ];
  const roleOf = (header: string): string =>
    roles.includes(header) ? header : (roles.find((role) => fold(role) === fold(header)) ?? header);
  const axes = figures(table.header).map(({ text, at }, index): Axis => ({
    path: index === 0 ? population.path : `staff/${roleOf(text)}`,
    scales: false,
    at,
  }));
  const names = new Set<string>();
  const rows = table.rows.map((row): ListedPoint => {
    const { text: name, at } = row[nameColumn];
    if (names.has(name))
      problems.error(
        at,
        `"${name}" is listed twice, and would be counted twice.`,
        "Keep one row, or give each its own name.",
      );
    if (/^(grand )?totals?$/i.test(name))
      problems.error(at, "A row of totals would be counted as another place.", "Remove it.");
    names.add(name);
    const [people, ...staff] = figures(row).map((entry) => numberIn(table, entry, problems));
    return { name, values: [people / population.unit, ...staff], places: figures(row).map((entry) => entry.at) };
  });
  return { kind: "catchments", axes, rows };
}
