import { InputError } from "../base/errors.js";
import type { Table } from "./table.js";
import { workbookPieces } from "../input/workbook-writer.js";

// Excel's limit, which counts the header.
const MOST_ROWS = 1_048_576;

/** A sheet for each table. */
export async function* xlsxBytes(tables: readonly Table[]): AsyncGenerator<Uint8Array> {
  const sheets = tables.map(async (table) => {
    const columns = await table.columns();
    const widths = columns.map((name) => Math.max(14, name.length + 3));
    return { name: table.name, header: [columns], widths, batches: withinLimit(table) };
  });
  yield* workbookPieces(await Promise.all(sheets));
}

async function* withinLimit({ name, batches }: Table): Table["batches"] {
  let rows = 1;
  for await (const batch of batches) {
    if ((rows += batch.length) > MOST_ROWS) {
      throw new InputError({
        at: { option: "--out" },
        problem: `The sheet "${name}" would pass Excel's limit of ${MOST_ROWS.toLocaleString("en-US")} rows.`,
        remedy: "Write CSV or Parquet, or choose less with --scenario, --point or --measure.",
      });
    }
    yield batch;
  }
}
