import * as XLSX from "@e965/xlsx";
import { decimalMarkOf } from "./numbers.js";
import { type Cell, type Sheet, type SheetRow, textsIn, tidyText } from "./sheet.js";
import { checkXlsx, damagedWorkbook } from "./xlsx-guard.js";

/** A set of named sheets. Sheets are parsed on request, because real workbooks carry large ones that are never used. */
export interface Book {
  file: string;
  sheetNames: readonly string[];
  /** Undefined for a sheet that cannot be read; the reason has then been reported. */
  load(names: readonly string[]): Promise<(Sheet | undefined)[]>;
}

export async function openXlsx(bytes: Uint8Array, file: string): Promise<Book> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  await checkXlsx(buffer, file);

  const parse = (options: XLSX.ParsingOptions): XLSX.WorkBook => {
    try {
      return XLSX.read(buffer, { type: "buffer", ...options });
    } catch {
      throw damagedWorkbook(file);
    }
  };
  return {
    file,
    sheetNames: parse({ bookSheets: true }).SheetNames ?? [],
    async load(names) {
      const options = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
      const { Sheets } = parse({ ...options, sheets: [...names] });
      return names.map((name) => {
        if (!Sheets[name]) throw damagedWorkbook(file);
        const rows = rowsOf(Sheets[name]);
        const mark = decimalMarkOf(textsIn(rows));
        return { file, name, rows, decimalMark: mark === "mixed" ? undefined : mark, pointByDefault: true };
      });
    },
  };
}

function rowsOf(worksheet: XLSX.WorkSheet): SheetRow[] {
  const rows: SheetRow[] = [];
  const grid: XLSX.CellObject[][] = worksheet["!data"] ?? [];
  grid.forEach((stored, index) => {
    const cells = stored.map(cellOf);
    if (cells.some((cell) => cell !== undefined)) rows.push({ number: index + 1, cells });
  });
  return rows;
}

const ERROR_NAMES: Record<number, string> = {
  0x00: "#NULL!",
  0x07: "#DIV/0!",
  0x0f: "#VALUE!",
  0x17: "#REF!",
  0x1d: "#NAME?",
  0x24: "#NUM!",
  0x2a: "#N/A",
};

function cellOf({ t: type, v: value, f: formula, z: format }: XLSX.CellObject): Cell {
  if (type === "e") return { kind: "error", shown: ERROR_NAMES[Number(value)] ?? "#ERROR" };
  if (type === "z" || value === undefined || Number.isNaN(value)) {
    return formula === undefined ? undefined : { kind: "unsaved formula", shown: `=${formula}` };
  }
  if (typeof value === "string") return tidyText(value);
  if (typeof value === "boolean") return value;
  if (value instanceof Date) return dateCell(value.getUTCFullYear(), value.getUTCMonth() + 1, value.getUTCDate());
  if (typeof format !== "string") return value;
  const date: { y: number; m: number; d: number } | null = XLSX.SSF.is_date(format)
    ? XLSX.SSF.parse_date_code(value)
    : null;
  if (date) return dateCell(date.y, date.m, date.d);
  return format.replaceAll(/"[^"]*"|\\./g, "").includes("%") ? { kind: "percent", fraction: value } : value;
}

function dateCell(year: number, month: number, day: number): Cell {
  return { kind: "date", month, shown: [year, month, day].map((part) => String(part).padStart(2, "0")).join("-") };
}
