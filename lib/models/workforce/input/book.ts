import { posix } from "node:path";
import type { Place } from "../../../base/errors.js";
import { readCsvSheet } from "../../../input/csv-sheet.js";
import type { InputFiles } from "../../../input/files.js";
import { type Problems, suggest } from "../../../input/problems.js";
import { blankUnavailable, fold, type Sheet } from "../../../input/sheet.js";
import type { Book } from "../../../input/xlsx-sheets.js";
import { groupBy } from "../../group-by.js";

/** The sheets of a workbook, or of a folder of CSV files, found by name whatever its case and spacing. */
export class Sheets {
  private readonly loaded = new Map<string, Sheet | undefined>();

  private constructor(
    private readonly book: Book,
    private readonly problems: Problems,
  ) {}

  static async open(files: InputFiles, path: string, problems: Problems): Promise<Sheets> {
    if ((await files.kindOf(path)) === "folder")
      return new Sheets(await openCsvFolder(files, path, problems), problems);
    const { openXlsx } = await import("../../../input/xlsx-sheets.js");
    return new Sheets(await openXlsx(await files.read(path), posix.basename(path)), problems);
  }

  get file(): string {
    return this.book.file;
  }

  get names(): readonly string[] {
    return this.book.sheetNames;
  }

  get loadedNames(): string[] {
    return [...this.loaded.keys()];
  }

  get unloaded(): string[] {
    return this.names.filter((name) => !this.loaded.has(name));
  }

  /** The sheet's name as the file has it. */
  find(name: string): string | undefined {
    const { sheetNames } = this.book;
    if (sheetNames.includes(name)) return name;
    const [found, rival] = sheetNames.filter((candidate) => fold(candidate) === fold(name));
    if (rival !== undefined) {
      this.problems.error(
        { file: this.file, sheet: rival },
        `Both "${found}" and "${rival}" could be the sheet ${name}.`,
        `Name the right one ${name}.`,
      );
    }
    return found;
  }

  /** Like `find`, and reports a missing sheet at the place that asks for it. */
  require(name: string, at: Place = { file: this.file, sheet: name }): string | undefined {
    const found = this.find(name);
    if (found === undefined) {
      this.problems.error(
        at,
        `The sheet "${name}" is missing.`,
        `${suggest(name, this.book.sheetNames)}Add the sheet, or correct the name.`,
      );
    }
    return found;
  }

  /** Parses several sheets in one pass over the file. */
  async load(names: readonly (string | undefined)[]): Promise<void> {
    const fresh = [...new Set(names)].filter((name): name is string => name !== undefined && !this.loaded.has(name));
    (await this.book.load(fresh)).forEach((sheet, index) => {
      if (sheet) blankUnavailable(sheet);
      this.loaded.set(fresh[index], sheet);
    });

    // A sheet whose own numbers give no clue to the decimal mark follows those saved in the same way, if they agree.
    const sheets = [...this.loaded.values()].filter((sheet) => sheet !== undefined);
    for (const alike of groupBy(sheets, (sheet) => sheet.delimiter ?? "").values()) {
      const marks = new Set(alike.map((sheet) => sheet.decimalMark).filter((mark) => mark !== undefined));
      if (marks.size === 1) for (const sheet of alike) sheet.decimalMark ??= [...marks][0];
    }
  }

  get(name: string | undefined): Sheet | undefined {
    return name === undefined ? undefined : this.loaded.get(name);
  }
}

async function openCsvFolder(files: InputFiles, folder: string, problems: Problems): Promise<Book> {
  const csvFiles = (await files.list(folder)).filter((name) => /^[^.].*\.csv$/i.test(name));
  const fileOf = new Map(csvFiles.map((file) => [file.slice(0, -".csv".length).normalize("NFC"), file]));
  const read = async (name: string): Promise<Sheet> => {
    const file = fileOf.get(name)!;
    return readCsvSheet(await files.read(`${folder}/${file}`), file, name);
  };
  return {
    file: posix.basename(folder),
    sheetNames: [...fileOf.keys()],
    async load(names) {
      const sheets: (Sheet | undefined)[] = [];
      for (const name of names) sheets.push(await problems.attempt(() => read(name)));
      return sheets;
    },
  };
}
