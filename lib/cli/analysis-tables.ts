// Shows a run's analysis files as tables on a terminal.
import type { RunResult } from "../api/run.js";
import type { CsvValue } from "../input/csv-line.js";
import { ANALYSIS } from "../run/format/record.js";
import { firstRows, type StoredRow } from "../run/format/stored-table.js";
import { FolderStore } from "../store/folder-store.js";
import { figure, tabulate } from "./terminal.js";

const MOST_ROWS = 25;

export type Columns = Record<string, (row: StoredRow) => CsvValue>;

export const shown = (cell: CsvValue): string => (cell === undefined ? "" : figure(Number(cell)));

/** A bare name is one of the analyses. */
const pathOf = (name: string): string => (name.includes("/") ? name : ANALYSIS + name);

/** None if the run has no such file. */
export async function analysisRows(
  { location, record }: RunResult,
  name: string,
  most: number,
  keeps?: (row: StoredRow) => boolean,
): Promise<{ rows: StoredRow[]; isCut: boolean }> {
  const file = record.outputs.find(({ path }) => path === pathOf(name));
  return file ? firstRows(new FolderStore(location), file, most, keeps) : { rows: [], isCut: false };
}

/** The first of `columns` is text, and any that is empty throughout is left out. */
export async function section(
  result: RunResult,
  name: string,
  title: string,
  columns: Columns,
  keeps?: (row: StoredRow) => boolean,
): Promise<string[]> {
  const { rows, isCut } = await analysisRows(result, name, MOST_ROWS, keeps);
  if (rows.length === 0) return [];
  const filled = Object.entries<Columns[string]>({ Scenario: (row) => row.scenario, ...columns })
    .map(([header, cell]) => [header, ...rows.map((row) => String(cell(row) ?? ""))])
    .filter((cells) => cells.slice(1).some(Boolean));
  const table = filled[0].map((_, row) => filled.map((cells) => cells[row]));
  return [
    title,
    "",
    ...tabulate(table, (column) => column > 1),
    ...(isCut ? [`… and more in ${pathOf(name)}`] : []),
    "",
  ];
}
