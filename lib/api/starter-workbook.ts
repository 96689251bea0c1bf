import writeXlsxFile, { type Cell as XlsxCell } from "write-excel-file/node";
import { readCsvSheet } from "../input/csv-sheet.js";
import { type Cell, showCell } from "../input/sheet.js";

const FIRST_SHEETS = ["ReadMe", "Scenarios", "TaskValues", "TaskCadres", "CadreRoles", "CoverageRates"];
const HEADER_STYLE = { fontWeight: "bold", backgroundColor: "#DDEBF7" } as const;

/** Makes one workbook of the example's CSV files, which are keyed by file name. */
export function starterWorkbook(csvFiles: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> {
  const rank = (name: string): number =>
    FIRST_SHEETS.findIndex((first) => name.startsWith(first)) + 1 || FIRST_SHEETS.length + 1;
  const sheets = [...csvFiles]
    .map(([file, bytes]) => readCsvSheet(bytes, file, file.replace(/\.csv$/, "")))
    .toSorted((a, b) => rank(a.name) - rank(b.name))
    .map(({ name, rows }) => {
      const headerRows = name === "TaskCadres" ? 2 : 1;
      return {
        sheet: name,
        stickyRowsCount: headerRows,
        columns: rows[0].cells.map((_, column) => ({
          width: 3 + Math.max(...rows.map(({ cells }) => showCell(cells[column]).length)),
        })),
        data: rows.map(({ cells }, row) =>
          cells.map((cell) => (row < headerRows ? { value: showCell(cell), ...HEADER_STYLE } : typed(cell))),
        ),
      };
    });
  return writeXlsxFile(sheets).toBuffer();
}

function typed(cell: Cell): XlsxCell {
  const text = showCell(cell);
  if (text === "") return null;
  if (text === "TRUE" || text === "FALSE") return text === "TRUE";
  // The Text format keeps Excel from turning a retyped "1-4" into a date.
  return Number.isFinite(Number(text)) ? Number(text) : { value: text, type: String, format: "@" };
}
