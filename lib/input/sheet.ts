import { InputError, type Place } from "../base/errors.js";
import { type DecimalMark, readNumber } from "./numbers.js";

export const MOST_ROWS = 20_000;
/** Blank cells between filled ones count too. */
export const MOST_CELLS = 1_000_000;

/** What a spreadsheet cell holds. A blank cell is undefined, and text is trimmed. */
export type Cell =
  | string
  | number
  | boolean
  | { kind: "percent"; fraction: number }
  | { kind: "date"; shown: string; month: number }
  | { kind: "error"; shown: string }
  | { kind: "unsaved formula"; shown: string }
  | undefined;

export interface SheetRow {
  /** From 1, as the spreadsheet shows it. */
  number: number;
  cells: Cell[];
  isHidden?: boolean;
  /** The columns that showed #N/A before `blankUnavailable` cleared them. */
  unavailable?: Set<number>;
}

/** A worksheet or a CSV file. */
export interface Sheet {
  file: string;
  name: string;
  /** Only the rows that hold something. */
  rows: SheetRow[];
  /** What the numbers typed as text show the decimal mark to be. */
  decimalMark: DecimalMark | "mixed" | undefined;
  /** What separates the cells of a CSV file. */
  delimiter?: string;
}

export function oversizeSheet(at: Place, mostRows = MOST_ROWS): InputError {
  return new InputError({
    at,
    problem: `The sheet is too large: the limits are ${mostRows} rows and ${MOST_CELLS} cells.`,
    remedy: "Save a copy with only the rows and columns that the model reads.",
  });
}

export function tidyText(text: string): string | undefined {
  return (
    text
      .replaceAll(/[\u200B\uFEFF]/g, "")
      .replaceAll("\0", "")
      .replaceAll(/[\u00A0\u202F]/g, " ")
      .trim()
      .normalize("NFC") || undefined
  );
}

/** A name reduced to what matters when matching headers and sheets: no case, spaces, hyphens or underscores. */
export function fold(name: string): string {
  return name.toLowerCase().replaceAll(/[\s_-]+/g, "");
}

export function showCell(cell: Cell): string {
  if (typeof cell !== "object") return cell === undefined ? "" : String(cell);
  return cell.kind === "percent" ? String(cell.fraction) : cell.shown;
}

/** Clears the cells that show #N/A, as a lookup that finds nothing does, and remembers where they were. */
export function blankUnavailable(sheet: Sheet): void {
  for (const row of sheet.rows) {
    row.cells.forEach((cell, column) => {
      if (typeof cell === "number" || !/^#(N\/[AD]|NV)$/.test(showCell(cell))) return;
      row.cells[column] = undefined;
      (row.unavailable ??= new Set()).add(column);
    });
  }
}

/** What people type, and accounting formats show, for "none". */
export function isDash(cell: Cell): boolean {
  return typeof cell === "string" && /^[-\u2010-\u2015\u2212]{1,3}$/.test(cell);
}

export function isFigure(cell: Cell): boolean {
  if (typeof cell === "string") return readNumber(cell, ".", true) !== undefined;
  return typeof cell === "number" || (typeof cell === "object" && cell.kind === "percent");
}

export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

export function placeIn(sheet: Sheet, row: SheetRow, column: number): Place {
  return { file: sheet.file, sheet: sheet.name, cell: `${columnLetters(column)}${row.number}` };
}

export function textsIn(rows: readonly SheetRow[]): string[] {
  return rows.flatMap((row) => row.cells.filter((cell) => typeof cell === "string"));
}
