// The labs' ingest form: a workbook whose named ranges say where each calibrated parameter goes.
import { posix } from "node:path";
import { InputError, type Place } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import { readFlag } from "../../../input/numbers.js";
import { fold, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import { type NamedRange, openXlsx } from "../../../input/xlsx-sheets.js";

export interface FormParameter {
  name: string;
  /** Empty where the lab's script places it. */
  addresses: string[];
  /** False where the column `dynamic` says that the calibration held it fixed. */
  isCalibrated: boolean;
  at: Place;
}

export interface IngestForm {
  path: string;
  /** In row order, which is the order in which they are applied. */
  parameters: FormParameter[];
  /** The names of its nodes. */
  places: string[];
}

const UNFILLED = ["", "--select--"];

export async function readIngestForm(files: InputFiles, path: string): Promise<IngestForm> {
  const file = posix.basename(path);
  const book = await openXlsx(await files.read(path), file);
  const load = async (wanted: string): Promise<Sheet | undefined> =>
    (await book.load(book.sheetNames.filter((name) => fold(name) === fold(wanted))))[0];
  const rangeIn = (sheet: Sheet | undefined, name: string): NamedRange | undefined =>
    sheet && (book.ranges.find((one) => one.sheet === sheet.name && one.name === name) ?? underHeader(sheet, name));

  const sheet = await load("Model Parameters");
  const [names, destinations] = [rangeIn(sheet, "name"), rangeIn(sheet, "map_to")];
  if (!sheet || !names || !destinations)
    throw new InputError({
      at: { file },
      problem: "This is not an ingest form: it has no sheet Model Parameters with the columns name and map_to.",
      remedy: "Give the form that the calibration used.",
    });
  const dynamic = rangeIn(sheet, "dynamic");
  const parameters = sheet.rows
    .filter(({ number }) => number >= names.rows[0] && number <= names.rows[1])
    .map((row) => ({
      name: showCell(row.cells[names.columns[0]]),
      addresses: showCell(row.cells[destinations.columns[0]])
        .split(/[\s,;]+/)
        .filter((address) => !UNFILLED.includes(address)),
      isCalibrated: !dynamic || readFlag(showCell(row.cells[dynamic.columns[0]])) !== false,
      at: placeIn(sheet, row, destinations.columns[0]),
    }))
    .filter(({ name }) => !UNFILLED.includes(name));

  const site = await load("Site");
  const nodes = rangeIn(site, "site_node_names");
  const cells = nodes && site!.rows.find(({ number }) => number === nodes.rows[0])?.cells;
  const places = Array.from(cells?.slice(nodes!.columns[0], nodes!.columns[1] + 1) ?? [], showCell);
  return { path, parameters, places: places.filter((name) => !UNFILLED.includes(name)) };
}

/** For a form that has lost its names, as one does when its sheets are copied to another workbook. */
function underHeader(sheet: Sheet, name: string): NamedRange | undefined {
  for (const { number, cells } of sheet.rows) {
    const column = cells.findIndex((cell) => fold(showCell(cell)) === fold(name));
    if (column >= 0) return { name, sheet: sheet.name, rows: [number + 1, Infinity], columns: [column, column] };
  }
  return undefined;
}
