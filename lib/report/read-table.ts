import type { RunRecord } from "../run/record.js";
import type { Store } from "../store/store.js";
import { type Cell, rounded, type Row } from "./payload.js";

const MOST_BYTES = 64e6;
const MOST_ROWS = 5000;
const TEXT_COLUMNS = new Set(["scenario", "measure", "group", "role", "input", "name"]);

/** The first rows that `keeps` accepts of one of the run's own CSV files. None if it is absent or too large. */
export async function readTable(
  store: Store,
  record: RunRecord,
  key: string,
  keeps: (row: Row) => boolean = () => true,
): Promise<Row[]> {
  if (!record.outputs.some(({ path, bytes }) => path === key && bytes <= MOST_BYTES)) return [];
  const text = new TextDecoder().decode(await store.get(key));
  const rows: Row[] = [];
  let header: string[] | undefined;
  let cells: string[] = [];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
    // Undoes the apostrophe that guards against formulas.
    cells.push((quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=+\-@\t\r].)/s, ""));
    if (end === ",") continue;
    if (header) {
      const row = Object.fromEntries(header.map((column, index) => [column, cellOf(column, cells[index])]));
      if (keeps(row) && rows.push(row) === MOST_ROWS) break;
    }
    header ??= cells;
    cells = [];
  }
  return rows;
}

function cellOf(column: string, text: string): Cell {
  if (text === "") return null;
  return TEXT_COLUMNS.has(column) || !Number.isFinite(Number(text)) ? text : rounded(Number(text));
}
