// An ingest form's sheet Model Parameters: where each calibrated parameter goes, and between which bounds it lies.
import { InputError, type Place } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import { readFlag } from "../../../input/numbers.js";
import type { Problems } from "../../../input/problems.js";
import type { Form } from "../../kit/fitting.js";
import { type Block, type FormBook, openForm, type Page, UNCHOSEN } from "./pages.js";
import { nodeCellsIn } from "./site.js";

export interface FormParameter {
  name: string;
  /** Empty where the lab's script places it. */
  addresses: string[];
  /** False where the column `dynamic` says that the calibration held it fixed. */
  isCalibrated: boolean;
  at: Place;
}

/** As much of a form as places parameters. No fault in its other cells keeps that from being read. */
export interface IngestForm {
  path: string;
  /** In row order, which is the order in which they are applied. */
  parameters: FormParameter[];
  /** The names of its nodes. */
  places: string[];
  /** By name, the number of each node that has one. */
  nodeIds: Map<string, number>;
}

async function parametersIn(book: FormBook): Promise<{ page: Page; names: Block }> {
  const [page] = await book.pages(/^modelparameters$/);
  const names = page?.down("name");
  if (names) return { page, names };
  throw new InputError({
    at: { file: book.file },
    problem: "This is not an ingest form: it has no sheet Model Parameters with the column name.",
    remedy: "Give the form that the calibration used.",
  });
}

export async function readIngestForm(files: InputFiles, path: string): Promise<IngestForm> {
  const book = await openForm(files, path);
  const { page, names } = await parametersIn(book);
  const [destination, dynamic] = ["map_to", "dynamic"].map((name) => page.down(name)?.columns[0]);
  const parameters = page
    .rowsIn(names)
    .map((row) => ({
      name: page.field(row, names.columns[0]).text,
      addresses: page
        .field(row, destination)
        .text.split(/[\s,;]+/)
        .filter((address) => address !== "" && address !== UNCHOSEN),
      isCalibrated: readFlag(page.field(row, dynamic).text) !== false,
      at: page.field(row, destination).at,
    }))
    .filter(({ name }) => name !== "");
  const [site] = await book.pages(/^site$/);
  const nodes = (site ? nodeCellsIn(site) : []).filter(({ name }) => name.text !== "");
  return {
    path,
    parameters,
    places: nodes.map(({ name }) => name.text),
    nodeIds: new Map(nodes.flatMap(({ name, id }) => (Number(id.text) > 0 ? [[name.text, Number(id.text)]] : []))),
  };
}

export async function readRanges(book: FormBook, problems: Problems): Promise<Pick<Form, "ranges" | "fixed">> {
  const { page, names } = await parametersIn(book);
  const columns = ["name", "dynamic", "initial_value", "min", "max"].map((name) => {
    const block = page.down(name);
    if (!block) throw page.lacks(name);
    return block.columns[0];
  });
  const found: Pick<Form, "ranges" | "fixed"> = { ranges: [], fixed: [] };
  const seen = new Map<string, { numbers: string; at: Place }>();
  for (const row of page.rowsIn({ ...names, rows: [names.rows[0], Infinity] })) {
    const fields = columns.map((column) => page.field(row, column));
    const [{ text: name, at }, dynamic, initial, min, max] = fields;
    if (row > names.rows[1]) {
      if (fields.every(({ text }) => text !== ""))
        problems.warning(at, `"${name}" is below the range named name, so it is not read.`, "Extend the ranges.");
      continue;
    }
    // A menu may be left on a row that is not in use.
    if (fields.every((field) => field === dynamic || field.text === "")) continue;
    if (!fields[0].isFilled("The parameter's name", problems)) continue;
    const numbers = String(fields.map(({ text }) => text));
    const earlier = seen.get(name);
    if (earlier && earlier.numbers !== numbers)
      problems.error(at, `"${name}" is also in cell ${earlier.at.cell}, with other values.`, "Keep one of the rows.");
    if (earlier) continue;
    seen.set(name, { numbers, at });

    const isDynamic = readFlag(dynamic.text);
    if (isDynamic === undefined) {
      problems.error(dynamic.at, `It is not said whether "${name}" is dynamic.`, "Enter TRUE to fit it, or FALSE.");
      continue;
    }
    const start =
      isDynamic && initial.text === "" ? undefined : initial.number(`The initial value of "${name}"`, problems);
    if (!isDynamic) {
      if (start !== undefined) found.fixed.push({ name, value: start, at });
      continue;
    }
    const [low, high] = [min.number(`The min of "${name}"`, problems), max.number(`The max of "${name}"`, problems)];
    if (low === undefined || high === undefined) continue;
    if (low >= high) {
      problems.error(
        min.at,
        `The range of "${name}" is empty: its min is ${low} and its max ${high}.`,
        "Give a min below the max, or set dynamic to FALSE to hold it fixed.",
      );
      continue;
    }
    if (start !== undefined && (start < low || start > high))
      problems.warning(
        initial.at,
        `The initial value of "${name}" is ${start}, outside its range of ${low} to ${high}.`,
        "Check the range, since the fit stays within it.",
      );
    found.ranges.push({ name, low, high, ...(start !== undefined && { start }), at });
  }
  return found;
}
