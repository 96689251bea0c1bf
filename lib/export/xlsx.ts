import { getHeapStatistics } from "node:v8";
import writeXlsxFile, { type Cell } from "write-excel-file/node";
import { InputError } from "../errors.js";
import type { CsvValue } from "../input/csv-line.js";
import type { Table } from "./table.js";

// Excel's limit, which counts the header.
const MOST_ROWS = 1_048_576;
// About what the library takes for a cell. Running out of memory would end the process with no advice.
const BYTES_PER_CELL = 300;
const HEADER_STYLE = { fontWeight: "bold", backgroundColor: "#DDEBF7" } as const;

/** A sheet for each table. The library needs the whole workbook in memory. */
export async function xlsxBytes(tables: readonly Table[]): Promise<Uint8Array> {
  const sheets = [];
  let cellsLeft = getHeapStatistics().heap_size_limit / BYTES_PER_CELL;
  for (const table of tables) {
    const names = await table.columns();
    const data: Cell[][] = [names.map((value) => ({ value, ...HEADER_STYLE }))];
    for await (const batch of table.batches) {
      if (data.length + batch.length > MOST_ROWS)
        throw tooLarge(
          `The sheet "${table.name}" would pass Excel's limit of ${MOST_ROWS.toLocaleString("en-US")} rows.`,
        );
      cellsLeft -= batch.length * names.length;
      if (cellsLeft < 0) throw tooLarge("This workbook is too large to build in memory.");
      for (const row of batch) data.push(row.map(cellOf));
    }
    const columns = names.map((name) => ({ width: Math.max(14, name.length + 3) }));
    sheets.push({ sheet: table.name, stickyRowsCount: 1, columns, data });
  }
  return writeXlsxFile(sheets).toBuffer();
}

/** Excel has no NaN or infinity, and will not open a file that holds one as a number. */
function cellOf(value: CsvValue): Cell {
  if (value === undefined || Number.isNaN(value)) return null;
  return typeof value === "number" && Number.isFinite(value) ? value : String(value);
}

function tooLarge(problem: string): InputError {
  return new InputError({
    at: { option: "--out" },
    problem,
    remedy: "Write CSV or Parquet, or choose less with --scenario, --point or --measure.",
  });
}
