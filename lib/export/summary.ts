// A run's own CSV files as tables.
import { posix } from "node:path";
import type { CsvValue } from "../input/csv-line.js";
import { type FileDigest, SUMMARY } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { storedBatches } from "../run/format/stored-table.js";
import { AlteredFileError } from "../run/format/verify.js";
import type { Store } from "../store/store.js";
import { type Row, type Selection, type Table, unknownMeasure } from "./table.js";

/** The summary, which a run writes first, and then its other tables. None is read until it is asked for. */
export function summaryTables({ store, record }: Run, selection: Selection): Table[] {
  return record.outputs
    .filter(({ path }) => path.endsWith(".csv"))
    .map((file) => ({
      name: posix.basename(file.path, ".csv"),
      columns: async () => {
        for await (const { columns } of storedBatches(store, file)) return columns;
        throw new AlteredFileError(store, file.path);
      },
      batches: selectedRows(store, file, selection),
    }));
}

async function* selectedRows(store: Store, file: FileDigest, selection: Selection): AsyncGenerator<Row[]> {
  const { scenario, point, measure } = selection;
  const wanted = new Map(Object.entries({ scenario, Scenario_ID: scenario, point, measure }));
  const measures = new Set<CsvValue>();
  for await (const { columns, rows } of storedBatches(store, file)) {
    const required = columns.map((column) => wanted.get(column));
    if (file.path === SUMMARY) for (const row of rows) measures.add(row[columns.indexOf("measure")]);
    yield rows.filter((row) => required.every((value, index) => value === undefined || value === row[index]));
  }
  if (file.path === SUMMARY && measure !== undefined && !measures.has(measure))
    throw unknownMeasure(measure, new Set([...measures].map(String)));
}
