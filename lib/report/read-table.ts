// Reads back the CSV files that a run wrote, for the report and for the terminal.
import Papa from "papaparse";
import type { Cell, Row } from "./payload.js";

/** A larger file is not read at all, since it would be held in memory whole. */
export const MOST_TABLE_BYTES = 64e6;
const TEXT_COLUMNS = new Set(["scenario", "measure", "group", "role", "input", "name"]);

export interface Table {
  rows: Row[];
  /** Whether more rows were wanted than there was room for. */
  isCut: boolean;
}

/** The first rows that `keeps` accepts. */
export function readTable(bytes: Uint8Array, mostRows: number, keeps: (row: Row) => boolean = () => true): Table {
  const table: Table = { rows: [], isCut: false };
  let header: string[] | undefined;
  Papa.parse<string[]>(new TextDecoder().decode(bytes), {
    delimiter: ",",
    newline: "\n",
    skipEmptyLines: true,
    step({ data }, parser) {
      // Undoes the apostrophe that guards against formulas.
      const cells = data.map((cell) => cell.replace(/^'(?=[=+\-@\t\r].)/s, ""));
      if (!header) return void (header = cells);
      const row = Object.fromEntries(header.map((column, index) => [column, cellOf(column, cells[index])]));
      if (!keeps(row)) return;
      table.isCut = table.rows.length === mostRows;
      if (table.isCut) parser.abort();
      else table.rows.push(row);
    },
  });
  return table;
}

function cellOf(column: string, text: string): Cell {
  if (text === "") return null;
  return TEXT_COLUMNS.has(column) || !Number.isFinite(Number(text)) ? text : Number(text);
}
