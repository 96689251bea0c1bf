// Reads back the CSV files that a run wrote, with numbers and text told apart again.
import Papa from "papaparse";
import { type CsvValue, unguarded } from "../../input/csv-line.js";
import type { Store } from "../../store/store.js";
import type { FileDigest } from "./record.js";
import { verifiedChunks } from "./verify.js";

export type StoredRow = Record<string, CsvValue>;

export interface RowBatch {
  columns: string[];
  rows: CsvValue[][];
}

const TEXT = new Set([
  ..."scenario measure group input name role within parameter strategy status sentence caution".split(" "),
  ..."Scenario_ID Task_ID Role_ID Run ClinicalCat ClinicalOrNon ServiceCat DeliveryModel Cadre".split(" "),
]);
const WHOLE = new Set("point trial draw year month n Trial_num Run_num Year Month".split(" "));

/** Goes by the name, since a scenario called 2030 or a task called 007 is still text. */
export function typeOf(column: string): "text" | "whole" | "number" {
  if (TEXT.has(column)) return "text";
  return WHOLE.has(column) ? "whole" : "number";
}

/** The file's hash is checked after the last batch. */
export async function* storedBatches(store: Store, file: FileDigest): AsyncGenerator<RowBatch> {
  const decoder = new TextDecoder();
  let columns: string[] | undefined;
  let pending = "";
  for await (const chunk of verifiedChunks(store, file)) {
    pending += decoder.decode(chunk, { stream: true });
    const end = endOfWholeRows(pending);
    const batch = batchOf(pending.slice(0, end), columns);
    pending = pending.slice(end);
    columns = batch?.columns;
    if (batch) yield batch;
  }
}

/** Of some whole rows. Without `known`, the first is the header. */
export function batchOf(text: string, known?: string[]): RowBatch | undefined {
  const { data } = Papa.parse<string[]>(text, { delimiter: ",", newline: "\n", skipEmptyLines: true });
  const columns = known ?? data.shift()?.map(unguarded);
  if (!columns) return undefined;
  const areText = columns.map((column) => typeOf(column) === "text");
  return { columns, rows: data.map((cells) => cells.map((cell, index) => valueOf(cell, areText[index]))) };
}

/** The first rows that `keeps` accepts, and whether it accepts more. */
export async function firstRows(
  store: Store,
  file: FileDigest,
  most: number,
  keeps: (row: StoredRow) => boolean = () => true,
): Promise<{ rows: StoredRow[]; isCut: boolean }> {
  const kept: StoredRow[] = [];
  for await (const { columns, rows } of storedBatches(store, file)) {
    for (let index = 0; index < rows.length && kept.length <= most; index++) {
      const row = Object.fromEntries(columns.map((column, at) => [column, rows[index][at]]));
      if (keeps(row)) kept.push(row);
    }
  }
  return { rows: kept.slice(0, most), isCut: kept.length > most };
}

function valueOf(cell: string, isText: boolean): CsvValue {
  if (cell === "") return undefined;
  return !isText && String(Number(cell)) === cell ? Number(cell) : unguarded(cell);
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
