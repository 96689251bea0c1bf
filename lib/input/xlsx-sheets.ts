import * as XLSX from "@e965/xlsx";
import type { Place } from "../base/errors.js";
import { decimalMarkOf } from "./numbers.js";
import {
  type Cell,
  MOST_CELLS,
  MOST_ROWS,
  oversizeSheet,
  type Sheet,
  type SheetRow,
  textsIn,
  tidyText,
} from "./sheet.js";
import { damagedWorkbook, openArchive } from "./xlsx-archive.js";

/** A set of named sheets. Sheets are parsed on request, because real workbooks carry large ones that are never used. */
export interface Book {
  file: string;
  sheetNames: readonly string[];
  /** Undefined for a sheet that cannot be read; the reason has then been reported. */
  load(names: readonly string[]): Promise<(Sheet | undefined)[]>;
}

/** A named block of cells. Rows count from 1, as a sheet's do, and columns from 0. */
export interface NamedRange {
  name: string;
  sheet: string;
  rows: [first: number, last: number];
  columns: [first: number, last: number];
}

export async function openXlsx(bytes: Uint8Array, file: string): Promise<Book & { ranges: NamedRange[] }> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const archive = await openArchive(buffer, file);

  const parse = async (sheetIds: readonly string[], options: XLSX.ParsingOptions): Promise<XLSX.WorkBook> => {
    const extracted = await archive.extract(sheetIds);
    try {
      return XLSX.read(extracted, { type: "buffer", ...options });
    } catch {
      throw damagedWorkbook(file);
    }
  };
  const { Sheets: sheets = [], Names: definedNames = [] } = (await parse([], { sheets: [] })).Workbook ?? {};
  const listed: { name?: string; id?: string }[] = sheets;
  const idOf = new Map(listed.map(({ name = "", id = "" }) => [name, id]));
  return {
    file,
    sheetNames: [...idOf.keys()],
    ranges: definedNames.flatMap(rangeOf),
    async load(names) {
      // In dense mode a row takes memory for every blank before its last cell.
      const options = { dense: false, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
      if (names.length === 0) return [];
      const { Sheets, Workbook } = await parse(
        names.map((name) => idOf.get(name)!),
        { ...options, sheets: [...names] },
      );
      const date1904 = Workbook?.WBProps?.date1904 ?? false;
      return names.map((name) => {
        if (!Sheets[name]) throw damagedWorkbook(file);
        const rows = rowsOf(Sheets[name], date1904, { file, sheet: name });
        const hidden = archive.hiddenRows(idOf.get(name)!);
        for (const row of rows) if (hidden.has(row.number)) row.isHidden = true;
        return { file, name, rows, decimalMark: decimalMarkOf(textsIn(rows)) };
      });
    },
  };
}

/** A name may also stand for a formula, or for cells that have been deleted. */
function rangeOf({ Name: name, Ref: reference }: XLSX.DefinedName): NamedRange[] {
  const [, quoted, bare, cells] = /^(?:'(.+)'|([^'!]+))!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)$/.exec(reference) ?? [];
  if (cells === undefined) return [];
  const { s: start, e: end } = XLSX.utils.decode_range(cells.replaceAll("$", ""));
  const sheet = quoted?.replaceAll("''", "'") ?? bare;
  return [{ name, sheet, rows: [start.r + 1, end.r + 1], columns: [start.c, end.c] }];
}

function rowsOf(worksheet: XLSX.WorkSheet, date1904: boolean, at: Place): SheetRow[] {
  const rows = new Map<number, SheetRow>();
  let size = 0;
  for (const address of Object.keys(worksheet)) {
    const cell = address.startsWith("!") ? undefined : cellOf(worksheet[address], date1904);
    if (cell === undefined) continue;
    const { r: index, c: column } = XLSX.utils.decode_cell(address);
    const row = rows.get(index) ?? { number: index + 1, cells: [] };
    rows.set(index, row);
    size += Math.max(0, column + 1 - row.cells.length);
    if (rows.size > MOST_ROWS || size > MOST_CELLS) throw oversizeSheet(at);
    row.cells[column] = cell;
  }
  return [...rows.values()].toSorted((a, b) => a.number - b.number);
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

function cellOf({ t: type, v: value, f: formula, z: format }: XLSX.CellObject, date1904: boolean): Cell {
  if (type === "e") return { kind: "error", shown: ERROR_NAMES[Number(value)] ?? "#ERROR" };
  if (type === "z" || value === undefined || Number.isNaN(value)) {
    return formula === undefined ? undefined : { kind: "unsaved formula", shown: `=${formula}` };
  }
  if (typeof value === "string") return tidyText(value);
  if (typeof value === "boolean") return value;
  if (value instanceof Date) return dateCell(value.getUTCFullYear(), value.getUTCMonth() + 1, value.getUTCDate());
  if (typeof format !== "string") return value;
  const date: { y: number; m: number; d: number } | null = XLSX.SSF.is_date(format)
    ? XLSX.SSF.parse_date_code(value, { date1904 })
    : null;
  if (date) return dateCell(date.y, date.m, date.d);
  return format.replaceAll(/"[^"]*"|\\./g, "").includes("%") ? { kind: "percent", fraction: value } : value;
}

function dateCell(year: number, month: number, day: number): Cell {
  return { kind: "date", month, shown: [year, month, day].map((part) => String(part).padStart(2, "0")).join("-") };
}
