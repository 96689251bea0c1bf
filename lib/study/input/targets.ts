// A table of observations: measure, group, year, value and sd.
import { InputError } from "../../base/errors.js";
import type { Target } from "../../fit/terms.js";
import { readFlag } from "../../input/numbers.js";
import { type Problems, suggest } from "../../input/problems.js";
import { fold, type Sheet, showCell } from "../../input/sheet.js";
import { type Entry, isRemarks, readTable, ROW_NUMBERS, type Table } from "../../models/kit/table.js";
import { ALL } from "../../models/layout.js";
import { keyOf, nameOf } from "../calibration/observing.js";

const COLUMNS = ["measure", "group", "year", "month", "value", "sd", "low", "high", "sample", "weight", "held_out"];
const MOST_TARGETS = 5000;
const WIDTH_OF_95_PERCENT = 2 * 1.96;

/** Gives a row's cell in a column, unless that is absent or blank. */
export type Cells = (column: string) => Entry | undefined;

const isHeader = (names: string[]): boolean => ["measure", "value"].every((one) => names.map(fold).includes(one));

export const holdsTargets = ({ rows }: Sheet): boolean =>
  rows.some(({ cells }) => isHeader(Array.from(cells, showCell)));

export function tableOfTargets(sheet: Sheet, problems: Problems): { table: Table; rows: Cells[] } {
  const table = readTable(
    sheet,
    { wanted: "measure, group, year, value and sd", isHeader, allowsBlanks: true },
    problems,
  );
  const names = table.header.map(({ text }) => fold(text));
  for (const { text, at } of table.header.filter((one, index) => names.indexOf(fold(one.text)) < index))
    problems.error(at, `The column "${text}" is given twice.`, "Keep one.");
  const rows = table.rows
    .filter((row) => row.some(({ text }) => text !== ""))
    .map((row): Cells => (column) => {
      const entry = row[names.indexOf(fold(column))];
      return entry?.text ? entry : undefined;
    });
  return { table, rows };
}

export function readTargets(sheet: Sheet, problems: Problems): Target[] {
  const { table, rows } = tableOfTargets(sheet, problems);
  const has = (column: string): boolean => table.header.some(({ text }) => fold(text) === column);
  for (const { text, at } of table.header)
    if (!COLUMNS.map(fold).includes(fold(text)) && !isRemarks(text) && text !== ROW_NUMBERS)
      problems.warning(
        at,
        `The column "${text}" is not used.`,
        `${suggest(text, COLUMNS)}A sex, age or place belongs in group, as summary.csv has it.`,
      );
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError([...problems.all, { level: "error", at: { file: sheet.file }, problem, remedy }]);
  };
  if (!has("year")) refuse("There is no column year.", "Give a header with measure, group, year, value and sd.");
  if (!has("sd") && !has("sample") && !(has("low") && has("high")))
    refuse(
      "Nothing says how certain the values are.",
      "Add a column sd; or low and high, for a 95 % interval; or sample.",
    );
  if (rows.length > MOST_TARGETS)
    refuse(`There are ${rows.length} targets, and the limit is ${MOST_TARGETS}.`, "Add up small groups.");

  const targets = rows.flatMap((cells) => targetIn(cells, table, problems) ?? []);
  const seen = new Set<string>();
  for (const target of targets) {
    const key = keyOf(target, target);
    if (seen.has(key))
      problems.warning(
        target.at,
        `${nameOf(target)} is given again, and counts as a second, independent observation.`,
        "If it is the same one, remove a row.",
      );
    seen.add(key);
  }
  return targets;
}

function targetIn(cells: Cells, table: Table, problems: Problems): Target | undefined {
  const number = (column: string): number | undefined => cells(column) && table.numberOf(cells(column)!);
  const { at } = COLUMNS.map(cells).find(Boolean) ?? { at: undefined };
  if (!at) return undefined;
  const require = (column: string, isSound: boolean, remedy: string): void => {
    if (!isSound) problems.error(cells(column)!.at, `${cells(column)!.text} cannot be the ${column}.`, remedy);
  };
  const blank = ["measure", "year", "value"].find((column) => !cells(column));
  if (blank) return void problems.error(at, `This row has no ${blank}.`, "Fill it in, or remove the row.");

  const [year, value, month, weight = 1] = [number("year")!, number("value")!, number("month"), number("weight")];
  require("year", Number.isInteger(year), "Give a whole year. A survey over two belongs to that of its middle.");
  require("month", month === undefined || (Number.isInteger(month) && month >= 1 && month <= 12), "Give 1 to 12.");
  require("weight", weight >= 0, "Give 0 or more. 1 is the default.");
  const isHeldOut = cells("held_out") && readFlag(cells("held_out")!.text);
  require("held_out", !cells("held_out") || isHeldOut !== undefined, "Give yes or no.");

  const [sd, low, high, sample] = ["sd", "low", "high", "sample"].map(number);
  const hasInterval = low !== undefined || high !== undefined;
  if (
    [sd !== undefined, hasInterval, sample !== undefined].filter(Boolean).length !== 1 ||
    (low === undefined) !== (high === undefined)
  )
    return void problems.error(
      at,
      "This row does not give its error in just one way.",
      "Give sd; or low and high; or sample.",
    );
  if (hasInterval && !(low! <= value && value <= high! && low! < high!))
    problems.error(
      at,
      `The interval from ${low} to ${high} does not hold the value ${value}.`,
      "Check the three numbers.",
    );
  if (sd !== undefined) require("sd", sd > 0, "Give a number above 0. Even a count is known only to its square root.");
  if (sample !== undefined) {
    require("sample", sample > 0, "Give the survey's effective sample size.");
    require("value", value >= 0 && value <= 1, "With a sample, give a share, such as 0.12 or 12%.");
  }

  const isPercent = (column: string): boolean => String(table.valueOf(cells(column)!)).endsWith("%");
  if (sd !== undefined && isPercent("sd") !== isPercent("value") && (isPercent("sd") ? Math.abs(value) > 1 : sd > 0.1))
    problems.error(
      cells("sd")!.at,
      "Only one of the value and its sd is in per cent, so the sd could be read in two ways.",
      "Give the sd in the value's own units, and not as a share of it.",
    );

  const group = cells("group")?.text ?? ALL;
  const [, sex, age] = /^(Male|Female)(?: (\d+-\d+|\d+\+))?$/.exec(group) ?? [];
  return {
    measure: cells("measure")!.text,
    group: fold(group) === ALL ? ALL : group,
    year,
    month,
    value,
    sd: hasInterval ? (high! - low!) / WIDTH_OF_95_PERCENT : sd,
    sample,
    weight,
    use: isHeldOut ? "held out" : "fitted",
    sex,
    age,
    at,
  };
}
