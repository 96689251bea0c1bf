// Saves sheets as users' programs do.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import Papa from "papaparse";
import { scratch } from "../support/files.js";
import { exampleSheets, type Sheets } from "../support/workbooks.js";

export type Edit = (sheets: Sheets) => void;

export function edited(edit: Edit = () => {}) {
  const sheets = exampleSheets();
  edit(sheets);
  return sheets;
}

export function isNumeral(text: string) {
  return /^-?\d+(\.\d+)?$/.test(text);
}

export function mapCells(sheets: Sheets, change: (text: string) => string) {
  for (const [name, rows] of Object.entries(sheets)) sheets[name] = rows.map((row) => row.map(change));
}

export function saveFile(bytes: Uint8Array | string, name = "inputs.xlsx") {
  const path = join(scratch(), name);
  writeFileSync(path, bytes);
  return path;
}

export function csvText(rows: string[][], delimiter = ",") {
  return `${Papa.unparse(rows, { delimiter, newline: "\n" })}\n`;
}

/** A folder of CSV files, each written by `write`. */
export function saveFolder(sheets: Sheets, write: (rows: string[][], name: string) => Uint8Array | string) {
  const folder = join(scratch(), "workbook");
  mkdirSync(folder);
  for (const [name, rows] of Object.entries(sheets)) writeFileSync(join(folder, `${name}.csv`), write(rows, name));
  return folder;
}

/** The example folder, with the text of one file changed. */
export function withCsvText(sheet: string, change: (text: string) => Uint8Array | string) {
  return saveFolder(exampleSheets(), (rows, name) => (name === sheet ? change(csvText(rows)) : csvText(rows)));
}

function typed(text: string) {
  if (text === "TRUE" || text === "FALSE") return text === "TRUE";
  return isNumeral(text) ? Number(text) : text || null;
}

export function bookOf(sheets: Sheets, { asText = false } = {}) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(
      book,
      XLSX.utils.aoa_to_sheet(asText ? rows : rows.map((row) => row.map(typed))),
      name,
    );
  return book;
}

export function bytesOf(book: XLSX.WorkBook, bookType: XLSX.BookType = "xlsx"): Uint8Array {
  return XLSX.write(book, { type: "buffer", bookType });
}

/** The example as an xlsx file, after some edits to its cells. */
export function anXlsx(edit: (sheets: XLSX.WorkBook["Sheets"], book: XLSX.WorkBook) => void = () => {}) {
  const book = bookOf(exampleSheets());
  edit(book.Sheets, book);
  return saveFile(bytesOf(book));
}

/** The example as an xlsx file, with the XML of one sheet changed. */
export function withSheetXml(sheet: string, change: (xml: string) => string) {
  const book = bookOf(exampleSheets());
  const parts = unzipSync(bytesOf(book));
  const part = `xl/worksheets/sheet${book.SheetNames.indexOf(sheet) + 1}.xml`;
  return saveFile(zipSync({ ...parts, [part]: strToU8(change(strFromU8(parts[part]))) }, { level: 1 }));
}
