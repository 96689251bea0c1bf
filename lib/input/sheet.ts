import type { Place } from "../errors.js";
import type { DecimalMark } from "./numbers.js";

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
}

/** A worksheet or a CSV file. */
export interface Sheet {
  file: string;
  name: string;
  /** Only the rows that hold something. */
  rows: SheetRow[];
  /** What the numbers typed as text show the decimal mark to be. */
  decimalMark: DecimalMark | undefined;
  /** Whether `1.234` may be read with a decimal point when nothing shows otherwise. */
  pointByDefault: boolean;
}

export function tidyText(text: string): string | undefined {
  return (
    text
      .replaceAll(/[\u200B\uFEFF]/g, "")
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
