// A run's own CSV files as tables, with numbers and text told apart again.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import Papa from "papaparse";
import { InputError } from "../errors.js";
import { type CsvValue, unguarded } from "../input/csv-line.js";
import { type FileDigest, SUMMARY } from "../run/record.js";
import type { Run } from "../run/run.js";
import type { Store } from "../store/store.js";
import { type Row, type Selection, type Table, typeOf, unknownMeasure } from "./table.js";

const BYTES_AT_ONCE = 1_000_000;

/** The summary, and then the run's other tables. None is read until it is asked for. */
export function summaryTables({ store, record }: Run, selection: Selection): Table[] {
  const summary = record.outputs.find(({ path }) => path === SUMMARY);
  if (!summary) throw damaged(store, SUMMARY);
  const others = record.outputs.filter((file) => file !== summary && file.path.endsWith(".csv"));
  return [summary, ...others].map((file) => ({
    name: posix.basename(file.path, ".csv"),
    columns: async () => {
      for await (const [header] of storedRows(store, file)) return header;
      throw damaged(store, file.path);
    },
    batches: selectedRows(store, file, selection),
  }));
}

async function* selectedRows(store: Store, file: FileDigest, selection: Selection): AsyncGenerator<Row[]> {
  const { scenario, point, measure } = selection;
  const wanted = new Map(Object.entries({ scenario, Scenario_ID: scenario, point, measure }));
  const measures = new Set<string>();
  let header: string[] | undefined;
  for await (const lines of storedRows(store, file)) {
    const columns = (header ??= lines.shift()!);
    const areText = columns.map((column) => typeOf(column) === "text");
    const required = columns.map((column) => wanted.get(column));
    const rows = lines.map((cells) => cells.map((cell, index) => valueOf(cell, areText[index])));
    if (file.path === SUMMARY) for (const cells of lines) measures.add(cells[columns.indexOf("measure")]);
    yield rows.filter((row) => required.every((value, index) => value === undefined || value === row[index]));
  }
  if (file.path === SUMMARY && measure !== undefined && !measures.has(measure)) throw unknownMeasure(measure, measures);
}

function valueOf(cell: string, isText: boolean): CsvValue {
  if (cell === "") return undefined;
  if (!isText && String(Number(cell)) === cell) return Number(cell);
  // Only CSV needs the apostrophe that guards against formulas, and its writer puts it back.
  return unguarded(cell);
}

/** Batches that are never empty. The file's hash is checked after the last. */
async function* storedRows(store: Store, { path, bytes, sha256 }: FileDigest): AsyncGenerator<string[][]> {
  const hash = createHash("sha256");
  const decoder = new TextDecoder();
  const buffer = new Uint8Array(Math.min(bytes, BYTES_AT_ONCE));
  let pending = "";
  for (let offset = 0; offset < bytes;) {
    const count = await store.readInto(path, offset, buffer);
    if (!count) throw damaged(store, path);
    offset += count;
    hash.update(buffer.subarray(0, count));
    pending += decoder.decode(buffer.subarray(0, count), { stream: true });
    const end = endOfWholeRows(pending);
    const { data } = Papa.parse<string[]>(pending.slice(0, end), {
      delimiter: ",",
      newline: "\n",
      skipEmptyLines: true,
    });
    pending = pending.slice(end);
    if (data.length > 0) yield data;
  }
  if (hash.digest("hex") !== sha256) throw damaged(store, path);
}

/** A line break between quotation marks is part of a name. */
function endOfWholeRows(text: string): number {
  let end = 0;
  let isQuoted = false;
  for (const { 0: mark, index } of text.matchAll(/["\n]/g)) {
    if (mark === '"') isQuoted = !isQuoted;
    else if (!isQuoted) end = index + 1;
  }
  return end;
}

function damaged(store: Store, path: string): InputError {
  return new InputError({
    at: { file: store.location },
    problem: `${path} is missing, or has changed since the run wrote it.`,
    remedy: "Restore it from a copy, or run the input again.",
  });
}
