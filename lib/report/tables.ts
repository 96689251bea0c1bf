// The share of a run's own CSV files that fits in its report.
import { ALL_PLACES } from "../analysis/totals.js";
import type { CsvValue } from "../input/csv-line.js";
import { ANALYSIS, POINTS, type RunRecord } from "../run/record.js";
import { firstRows, type StoredRow } from "../run/stored-table.js";
import type { Store } from "../store/store.js";
import { type Cell, DETAILED_CASES, type Payload, rounded, type Row, type TableName } from "./payload.js";

const MOST_ROWS = 5000;

type Tables = Pick<Payload, TableName | "cutTables">;

const roundedCell = (cell: CsvValue): Cell => (typeof cell === "number" ? rounded(cell) : (cell ?? null));

export async function tablesOf(store: Store, { outputs }: RunRecord, focus: Payload["focus"]): Promise<Tables> {
  const cutTables: Tables["cutTables"] = [];
  const read = async (name: TableName, keeps?: (row: StoredRow) => boolean): Promise<Row[]> => {
    const path = name === "points" ? POINTS : `${ANALYSIS}${name}.csv`;
    const file = outputs.find((output) => output.path === path);
    if (!file) return [];
    const { rows, isCut } = await firstRows(store, file, MOST_ROWS, keeps);
    if (isCut) cutTables.push({ name, path });
    return rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, roundedCell(cell)])));
  };
  return {
    points: await read("points"),
    tornado: await read("tornado"),
    sobol: await read("sobol"),
    staffing: await read("staffing", ({ point }) => point === ALL_PLACES || Number(point) < DETAILED_CASES),
    totals: await read(
      "totals",
      ({ measure, group, month }) => measure === focus.measure && group === focus.group && month === undefined,
    ),
    cutTables,
  };
}
