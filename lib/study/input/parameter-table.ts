// Reads a study's parameter sets.
import { posix } from "node:path";
import { isError } from "../../base/errors.js";
import { Problems } from "../../input/problems.js";
import { columnLetters, fold } from "../../input/sheet.js";
import { fileNamed, warnOfNoRows } from "../../models/kit/reading.js";
import type { ColumnGuide, Placed } from "../../models/kit/table-rules.js";
import type { InputValue, Override } from "../../models/model.js";
import { overridesFrom } from "../../models/options.js";
import { inputValueOf } from "../../models/paths.js";
import { MOST_SEED, type ParameterRow, type ParameterSets } from "../basics/parameter-sets.js";
import { checkDestinations, type Destination, mapColumns, reportUnmapped } from "./parameter-mappings.js";
import { type Entry, isRemarks, readTable, ROW_NUMBERS, sheetIn, type Table } from "../../models/kit/table.js";
import { type Paths, tableRules } from "./study-reading.js";

const SEED = "runnumber";
/** The first of these that a table has names its rows. */
const IDS = ["parameterizationid", "tpi", fold(ROW_NUMBERS)];
/** They tell where a row came from. A likelihood is not a weight: the rows were already drawn by it. */
const PROVENANCE = ["likelihood", "iterationnumber", "simid", "point", "name"];

/** Whether a column says something about its row, and is no parameter. */
export const isBookkeeping = (name: string): boolean =>
  isRemarks(name) || [SEED, ...IDS, ...PROVENANCE].includes(fold(name));

/** `earlier` is the study's `set`. Undefined if the study has no parameter sets. */
export async function readParameterSets(
  paths: Paths,
  earlier: readonly Override[],
): Promise<ParameterSets | undefined> {
  const { reading } = paths;
  const { root, files, problems } = reading;
  const path = await pathOfTable(paths);
  if (path === undefined) {
    if (root.child("parameters").isGiven) warnOfNoRows(root.child("parameters").at, problems);
    return undefined;
  }
  const isParameter = (name: string): boolean => (paths.named(name) ?? name) !== name;
  const isUsed = (name: string): boolean =>
    Object.hasOwn(reading.study.parameters ?? {}, name) ||
    isParameter(name) ||
    (!isRemarks(name) && !PROVENANCE.includes(fold(name)));
  const table = readTable(
    await sheetIn(files, path, problems),
    { wanted: "a name or a PATH for each column", isUsed },
    problems,
  );
  const header = table.header.filter(({ text }) => ![SEED, ...IDS].includes(fold(text)));

  const guide = await guideTo(header, paths);
  const mapped = mapColumns(header, guide, paths, problems);
  reportUnmapped(mapped, guide, problems);
  checkDestinations(mapped.destinations, earlier, paths, problems);
  guide?.review?.({
    unplaced: mapped.unmapped.map(({ text }) => text),
    given: [...mapped.destinations, ...earlier, ...overridesFrom(reading.options)],
    targetsOf: (change) => paths.targetsOf(change, new Problems()),
  });
  const rows = rowsOf(table, mapped.destinations, problems);
  problems.throwIfErrors();

  const { file, sheet } = table.header[0]?.at ?? { file: posix.basename(path) };
  const destinations = mapped.destinations.map(({ path: to, scales, column }) => ({
    path: to,
    scales,
    column: columnLetters(header.find(({ text }) => text === column)!.column),
  }));
  return { file: file!, sheet, destinations, rows };
}

async function pathOfTable({ reading, inputs }: Paths): Promise<string | undefined> {
  const { study, root } = reading;
  if (study.parameterSets !== undefined)
    return study.parameterSets === "none" ? undefined : fileNamed(reading, root.child("parameterSets"));
  return tableRules(reading)
    .find((rules) => "findParameterSets" in rules)
    ?.findParameterSets?.(inputs);
}

export async function guideTo(header: readonly Entry[], paths: Paths): Promise<ColumnGuide | undefined> {
  return tableRules(paths.reading)
    .find((rules) => "guideFor" in rules)
    ?.guideFor?.(header, paths.inputs, (one) => tryOut(one, header, paths));
}

function tryOut(guide: ColumnGuide, header: readonly Entry[], paths: Paths): Placed {
  const found = new Problems();
  const { destinations, unmapped } = mapColumns(header, guide, paths, new Problems());
  const columns = destinations.map((one) => ({ column: one.column, targets: paths.targetsOf(one, found) }));
  return { columns, faults: unmapped.length + found.all.filter(isError).length };
}

function rowsOf(table: Table, destinations: readonly Destination[], problems: Problems): ParameterRow[] {
  const indexOf = new Map(table.header.map(({ text }, index) => [text, index]));
  const column = (name: string): number => table.header.findIndex(({ text }) => fold(text) === name);
  const seeds = column(SEED) < 0 ? undefined : table.rows.map((row) => seedIn(table, row[column(SEED)], problems));
  const ids = idsIn(
    table,
    IDS.map(column).find((index) => index >= 0),
    problems,
  );
  return table.rows.map((row, index) => {
    const entryOf = (name: string): Entry => row[indexOf.get(name)!];
    const values = destinations.map((destination): InputValue => {
      if (!destination.formula) return table.valueFor(destination, entryOf(destination.column));
      const value = destination.formula.evaluate((name) => table.numberOf(entryOf(name)));
      if (![value].flat(9).every((part) => typeof part !== "number" || Number.isFinite(part)))
        problems.error(
          { ...entryOf(destination.column).at, path: destination.path },
          "The formula gives no number for this value.",
          "Check for a division by 0, or the logarithm of 0 or less.",
        );
      return inputValueOf(value as InputValue);
    });
    return { id: ids[index], seed: seeds?.[index], number: row[0].row, values };
  });
}

function seedIn(table: Table, entry: Entry, problems: Problems): number {
  const seed = table.numberOf(entry);
  if (!Number.isInteger(seed) || seed < 0 || seed >= MOST_SEED)
    problems.error(
      entry.at,
      `${entry.text} cannot be a row's seed.`,
      `Give a whole number from 0 to ${MOST_SEED - 1}.`,
    );
  return seed;
}

/** Reports are named by these, so no two may be alike. */
function idsIn(table: Table, column: number | undefined, problems: Problems): number[] {
  const positions = table.rows.map((_, index) => index + 1);
  if (column === undefined) return positions;
  const ids = table.rows.map((row) => Number(row[column].text));
  if (new Set(ids).size === ids.length && ids.every((id) => Number.isSafeInteger(id) && id >= 0)) return ids;
  problems.minor(
    table.header[column].at,
    "These ids are not whole numbers that all differ, so reports are named by the rows' positions, from 1.",
    "Give each row a number of its own.",
  );
  return positions;
}

/** The rows that are run. They count equally, so the trials should take each as often as any other. */
export function rowsFor(sets: ParameterSets, trials: number | undefined, problems: Problems): ParameterSets {
  const { length } = sets.rows;
  const at = { file: sets.file };
  if (trials === undefined || !(trials >= 1) || trials % length === 0) return sets;
  if (trials < length)
    problems.warning(
      at,
      `Only the first ${trials} of the ${length} rows are run. A calibration lists its best rows first, so they may not stand for the rest.`,
      "Leave out the number of trials to run every row.",
    );
  else
    problems.warning(
      at,
      `${trials} trials are not a multiple of the ${length} rows, so the first ${trials % length} count once more than the rest.`,
      `Give ${length * Math.floor(trials / length)} or ${length * Math.ceil(trials / length)} trials.`,
    );
  return { ...sets, rows: sets.rows.slice(0, trials) };
}
