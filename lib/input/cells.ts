import type { Problems } from "./problems.js";
import { asPercentage, type NumberReading, readFlag, readNumber } from "./numbers.js";
import { type Cell, placeIn, type Sheet, type SheetRow, showCell } from "./sheet.js";

// As English and French Excel shorten them.
const MONTH_WORD = "(janv?|feb|févr|mars?|apr|avr|ma[yi]|jui?n|jul|juil|aug|août|sept?|oct|nov|d[eé]c)\\.?";
const DATE_AS_TEXT = new RegExp(
  `^(\\d{1,2}-${MONTH_WORD}(-\\d{2,4})?|${MONTH_WORD}-\\d{2}|\\d{4}-\\d\\d-\\d\\d( 00:00(:00)?)?|\\d{1,2}[/.]\\d{1,2}[/.]\\d{4}|\\d{1,2}/\\d{1,2}/\\d\\d)$`,
  "i",
);
const ERROR_AS_TEXT = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!)$/;

/**
 * Reads the cells of one sheet as numbers, text or flags. Each method gives null for a blank cell, and undefined,
 * after reporting the cause, for one that cannot be read. `what` names the value in messages.
 */
export class CellReader {
  constructor(
    readonly sheet: Sheet,
    private readonly problems: Problems,
  ) {}

  /** With `inPercent`, 50 and 50% both give 50. Otherwise 50% gives 0.5. */
  number(row: SheetRow, column: number, what: string, inPercent = false): number | null | undefined {
    const cell = row.cells[column];
    if (cell === undefined) return null;
    if (typeof cell === "number" && Number.isFinite(cell)) return cell;
    if (typeof cell === "object" && cell.kind === "percent")
      return inPercent ? asPercentage(cell.fraction) : cell.fraction;
    const reading = typeof cell === "string" ? this.numberIn(cell) : undefined;
    if (typeof reading === "object")
      return inPercent && reading.isPercent ? asPercentage(reading.value) : reading.value;
    if (reading === undefined) return this.refuse(row, column, what, "a number");
    const shown = showCell(cell);
    this.problems.error(
      placeIn(this.sheet, row, column),
      `${what} is "${shown}", which is ambiguous: nothing shows whether its separator marks thousands or decimals.`,
      `Enter ${shown.replace(/[.,]/, "")} or ${shown.replace(/[.,](\d+)/, ".$10")}, whichever is meant.`,
    );
    return undefined;
  }

  /** Free text, such as a description. Whatever the cell shows will do. */
  description(row: SheetRow, column: number): string | null {
    return showCell(row.cells[column]) || null;
  }

  /** Text that other cells refer to, so it must be exactly what was typed. */
  name(row: SheetRow, column: number, what: string): string | null | undefined {
    const cell = row.cells[column];
    if (cell === undefined) return null;
    if (isDate(cell)) {
      this.problems.error(
        placeIn(this.sheet, row, column),
        `${what} is the date ${showCell(cell)}. Excel turns a label such as 1-4 into a date.`,
        "Format the cell as Text and type the label again.",
      );
      return undefined;
    }
    const isBroken = typeof cell === "object" ? cell.kind !== "percent" : ERROR_AS_TEXT.test(String(cell));
    return isBroken ? this.refuse(row, column, what, "a name") : showCell(cell);
  }

  flag(row: SheetRow, column: number, what: string): boolean | null | undefined {
    const cell = row.cells[column];
    if (cell === undefined) return null;
    return (typeof cell === "object" ? undefined : readFlag(cell)) ?? this.refuse(row, column, what, "TRUE or FALSE");
  }

  private numberIn(text: string): NumberReading {
    const { decimalMark, delimiter } = this.sheet;
    if (decimalMark === "mixed") return readNumber(text, undefined, false);
    // Excel writes semicolons or tabs where the comma is the decimal mark, so there `1.234` may be thousands.
    return readNumber(text, decimalMark, delimiter === undefined || delimiter === ",");
  }

  private refuse(row: SheetRow, column: number, what: string, wanted: string): undefined {
    const cell = row.cells[column];
    const at = placeIn(this.sheet, row, column);
    const shown = showCell(cell);
    const kind = typeof cell === "object" ? cell.kind : undefined;
    if (kind === "unsaved formula") {
      this.problems.error(
        at,
        `${what} is the formula ${shown}, and the file holds no saved value for it.`,
        "Open the workbook in Excel, let it calculate, and save it.",
      );
    } else if (kind === "error" || ERROR_AS_TEXT.test(shown)) {
      this.problems.error(at, `${what} shows the error ${shown}.`, `Mend the formula, or enter ${wanted}.`);
    } else if (kind === "date") {
      this.problems.error(
        at,
        `${what} is the date ${shown}, not ${wanted}.`,
        `Format the cell as General and enter ${wanted}.`,
      );
    } else {
      this.problems.error(at, `${what} is "${shown.slice(0, 80)}", which is not ${wanted}.`, `Enter ${wanted}.`);
    }
    return undefined;
  }
}

function isDate(cell: Cell): boolean {
  return typeof cell === "object" ? cell.kind === "date" : DATE_AS_TEXT.test(String(cell));
}
