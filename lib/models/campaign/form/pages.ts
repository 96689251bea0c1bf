// The sheets of an ingest form. They are read by their named ranges, since notes surround the data.
import { posix } from "node:path";
import { InputError, type Place } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import { readNumber } from "../../../input/numbers.js";
import { type Problems, suggest } from "../../../input/problems.js";
import { type Cell, columnLetters, fold, type Sheet, showCell } from "../../../input/sheet.js";
import { type NamedRange, openXlsx } from "../../../input/xlsx-sheets.js";
import type { Ages } from "../scoring/rules.js";

/** What the form's menus show until something is chosen. */
export const UNCHOSEN = "--select--";

export type Block = Pick<NamedRange, "rows" | "columns">;

export interface FormBook {
  path: string;
  file: string;
  /** The sheets whose names, without case, spaces or hyphens, match. */
  pages(name: RegExp): Promise<Page[]>;
}

export async function openForm(files: InputFiles, path: string): Promise<FormBook> {
  const file = posix.basename(path);
  const book = await openXlsx(await files.read(path), file);
  return {
    path,
    file,
    async pages(name) {
      const sheets = await book.load(book.sheetNames.filter((one) => name.test(fold(one))));
      return sheets.map((sheet) => new Page(sheet!, book.ranges));
    },
  };
}

/**
 * A form loses its names when its sheets are copied to another workbook. Each range is then found by its label in the
 * labs' layout.
 */
export class Page {
  readonly at: Place;
  private readonly cells: Map<number, Cell[]>;

  constructor(
    readonly sheet: Sheet,
    private readonly ranges: readonly NamedRange[],
  ) {
    this.at = { file: sheet.file, sheet: sheet.name };
    this.cells = new Map(sheet.rows.map(({ number, cells }) => [number, cells]));
  }

  named(name: string): Block | undefined {
    return this.ranges.find((one) => one.sheet === this.sheet.name && one.name === name);
  }

  /** The first cell that holds this text. */
  find(label: string): { row: number; column: number } | undefined {
    for (const { number, cells } of this.sheet.rows) {
      const column = cells.findIndex((cell) => fold(showCell(cell)) === fold(label));
      if (column >= 0) return { row: number, column };
    }
    return undefined;
  }

  /** A range that runs down from under its label. */
  down(name: string, label = name): Block | undefined {
    const found = this.find(label);
    return this.named(name) ?? (found && { rows: [found.row + 1, Infinity], columns: [found.column, found.column] });
  }

  /** The cells of a range that runs along a row, from beside its label or from under it. */
  along(name: string, label: string, from: "beside" | "under"): Field[] | undefined {
    const [block, found] = [this.named(name), this.find(label)];
    if (block) return this.fieldsIn(block.rows[0], block.columns);
    if (!found) return undefined;
    const [row, column] = from === "beside" ? [found.row, found.column + 1] : [found.row + 1, found.column];
    return this.fieldsIn(row, [column, Infinity]);
  }

  /** Those after the row's last filled cell are left out, but never the first. */
  fieldsIn(row: number, [first, last]: Block["columns"]): Field[] {
    const end = Math.max(first, Math.min(last, (this.cells.get(row)?.length ?? 0) - 1));
    return Array.from({ length: end - first + 1 }, (_, index) => this.field(row, first + index));
  }

  /** The numbers of a block's rows that hold anything, in it or beside it. */
  rowsIn({ rows: [first, last] }: Block): number[] {
    return [...this.cells.keys()].filter((row) => row >= first && row <= last);
  }

  /** Where there is no column, a blank. */
  field(row: number, column: number | undefined): Field {
    if (column === undefined) return new Field(undefined, { ...this.at, cell: `A${row}` }, this.sheet);
    const at = { ...this.at, cell: `${columnLetters(column)}${row}` };
    return new Field(this.cells.get(row)?.[column], at, this.sheet);
  }

  lacks(name: string): InputError {
    return new InputError({
      at: this.at,
      problem: `This sheet has no range named ${name}.`,
      remedy: "Define it under Formulas, Name Manager, or copy the cells into a blank ingest form.",
    });
  }
}

/** One cell. Each reading of it reports what is wrong, and then gives undefined. `what` names it, as in "The year". */
export class Field {
  /** Empty if it is blank. */
  readonly text: string;

  constructor(
    private readonly cell: Cell,
    readonly at: Place,
    private readonly sheet: Sheet,
  ) {
    this.text = showCell(cell) === UNCHOSEN ? "" : showCell(cell);
  }

  isFilled(what: string, problems: Problems): boolean {
    if (this.text === "") problems.error(this.at, `${what} is blank.`, "Fill it in, or clear the whole entry.");
    return this.text !== "";
  }

  number(what: string, problems: Problems): number | undefined {
    const { cell, text, at } = this;
    if (!this.isFilled(what, problems)) return undefined;
    if (typeof cell === "number") return cell;
    if (typeof cell === "object" && cell.kind === "percent") return cell.fraction;
    const { decimalMark } = this.sheet;
    const read = readNumber(text, decimalMark === "mixed" ? undefined : decimalMark, true);
    if (typeof read === "object") return read.value;
    if (typeof cell === "object" && cell.kind === "unsaved formula")
      problems.error(at, `${what} is a formula with no saved value.`, "Open the form in Excel, and save it.");
    else if (read) problems.error(at, `${what} is "${text}", which reads two ways.`, "Enter it as a number, not text.");
    else problems.error(at, `${what} is "${text}", which is not a number.`, "Enter a number.");
    return undefined;
  }

  /** A number above 0, or from 0 if `mayBeZero`. */
  positive(what: string, problems: Problems, mayBeZero = false): number | undefined {
    const value = this.number(what, problems);
    if (value === undefined || value > 0 || (mayBeZero && value === 0)) return value;
    problems.error(this.at, `${what} is ${value}.`, `Enter a number ${mayBeZero ? "from" : "above"} 0.`);
    return undefined;
  }

  /** Case, spaces, hyphens and underscores do not matter. */
  choice<Name extends string>(what: string, names: readonly Name[], problems: Problems): Name | undefined {
    const found = names.find((name) => fold(name) === fold(this.text));
    if (found === undefined && this.isFilled(what, problems))
      problems.error(
        this.at,
        `${what} is "${this.text}", which is none of ${names.join(", ")}.`,
        `${suggest(this.text, names)}Enter one of them.`,
      );
    return found;
  }

  /** One age bin or several. Old forms write [15, 50) for [15:50). */
  ageBins(what: string, problems: Problems): Ages[] | undefined {
    if (!this.isFilled(what, problems)) return undefined;
    const bin = /\[\s*(\d+(?:\.\d+)?)\s*[:,]\s*(\d+(?:\.\d+)?)\s*\)/g;
    const bins = [...this.text.matchAll(bin)].map(([, from, below]): Ages => [Number(from), Number(below)]);
    if (
      bins.length > 0 &&
      /^[\s,;]*$/.test(this.text.replaceAll(bin, "")) &&
      bins.every(([from, below]) => from < below)
    )
      return bins;
    problems.error(this.at, `${what} is "${this.text}", which is not an age bin.`, "Write [15:50) for ages 15 to 49.");
    return undefined;
  }

  ageBin(what: string, problems: Problems): Ages | undefined {
    const bins = this.ageBins(what, problems);
    if (!bins || bins.length === 1) return bins?.[0];
    problems.error(this.at, `${what} is "${this.text}", which is several bins.`, "Give one, such as [15:50).");
    return undefined;
  }

  year(what: string, problems: Problems): number | undefined {
    const year = this.number(what, problems);
    if (year === undefined || Number.isInteger(2 * year)) return year;
    problems.error(this.at, `${what} is ${year}, but people are counted only every half year.`, "Enter a whole year.");
    return undefined;
  }
}

export const showBin = ([from, below]: Ages): string => `[${from}:${below})`;
