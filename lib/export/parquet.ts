import { ByteWriter, ParquetWriter, schemaFromColumnData } from "hyparquet-writer";
import type { CsvValue } from "../input/csv-line.js";
import { typeOf } from "../run/format/stored-table.js";
import type { Table } from "./table.js";

const GROUP_ROWS = 100_000;
const TYPES = { text: "STRING", whole: "INT32", number: "DOUBLE" } as const;

/** Gives the file a row group at a time. Types are declared, since a guess makes integers of values that begin whole. */
export async function* parquetBytes(table: Table): AsyncGenerator<Uint8Array> {
  const columnData = (await table.columns()).map((name) => ({
    name,
    type: TYPES[typeOf(name)],
    data: [] as (CsvValue | null)[],
  }));
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema: schemaFromColumnData({ columnData }) });
  const drained = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    // The writer counts its place in the file apart from its place in the buffer.
    writer.index = 0;
    return bytes;
  };

  let waiting = 0;
  for await (const batch of table.batches) {
    for (const row of batch) {
      columnData.forEach(({ data }, index) => data.push(row[index] ?? null));
      if (++waiting < GROUP_ROWS) continue;
      await parquet.write({ columnData, rowGroupSize: GROUP_ROWS });
      yield drained();
      for (const column of columnData) column.data = [];
      waiting = 0;
    }
  }
  if (waiting > 0) await parquet.write({ columnData, rowGroupSize: GROUP_ROWS });
  await parquet.finish();
  yield drained();
}
