// Draws from a table with a row for each draw of each strategy, whatever model made them.
import { InputError, type Place } from "../../base/errors.js";
import { CellReader } from "../../input/cells.js";
import { unguarded } from "../../input/csv-line.js";
import type { InputFiles } from "../../input/files.js";
import { findHeader, type Header, splitTitle } from "../../input/header.js";
import { decimalMarkOf } from "../../input/numbers.js";
import { meantName, Problems } from "../../input/problems.js";
import { fold, isDash, isFigure, placeIn, type Sheet, type SheetRow, showCell, textsIn } from "../../input/sheet.js";
import { isRemarks, sheetIn } from "../../models/kit/table.js";
import type { Draws, Strategy } from "../../value/draws.js";

const REQUIRED = ["draw", "strategy", "cost", "dalys"];
const FIGURES = ["cost", "dalys", "infections", "deaths"] as const;
const OPTIONAL = ["infections", "deaths", "parameter_set", "point"];
const MOST_ROWS = 200_000;
const MOST_ERRORS = 50;
const MOST_STRATEGIES = 200;
/** Squares of larger figures would not fit a number. */
const LARGEST = 1e30;
const CURRENCY = /(?<![A-Z])([A-Z]{0,2}\p{Sc}|[A-Z]{3}(?![A-Z]))/u;
const SUMMARY_ROW = /^((grand |sub)?totals?|sum|mean|average|median|sd|min|max)\b/i;
const OTHER_MEANING = /avert|avoid|gain|saved|thousand|[mb]illion|000|%|\b(k|m|mn|bn)\b/i;

interface Line {
  row: SheetRow;
  draw: string;
  set: string | null | undefined;
  figures: number[];
}

/** `point` chooses among the rows of a table that has that column, as a run's own has. */
export async function readDrawTable(files: InputFiles, path: string, point?: number): Promise<Draws> {
  const problems = new Problems(MOST_ERRORS);
  const isMeant = ({ rows }: Sheet): boolean =>
    rows.some(({ cells }) => cells.some((cell) => fold(showCell(cell)) === "strategy"));
  const sheet = await sheetIn(files, path, problems, { isMeant, mostCsvRows: MOST_ROWS });
  const header = findHeader(sheet, REQUIRED, OPTIONAL, problems);
  if (header && !header.columns.has("dalys")) refuseGains(sheet, header.row);
  problems.throwIfErrors();
  const table = new DrawTable(sheet, header!, problems);
  table.checkTitles();
  const currency = table.takeCurrency();
  const lines = table.linesByStrategy(point);
  problems.throwIfErrors();
  const paired = table.paired(lines);
  problems.throwIfErrors();
  const strategies = [...paired].map(([name, own]): Strategy => {
    const columns = table.figures.map((figure, at) => [figure, Float64Array.from(own, ({ figures }) => figures[at])]);
    return { name, ...Object.fromEntries(columns) };
  });
  const parameterSets = table.parameterSets([...paired.values()]);
  table.checkDirection(strategies);
  problems.throwIfErrors();
  const basis = [`Costs and DALYs are as ${sheet.file} gives them. They were not discounted here.`];
  return { strategies, currency, basis, parameterSets, warnings: problems.all };
}

/** Renaming such a column, as a slip would be mended, would turn the advice upside down. */
function refuseGains(sheet: Sheet, row: SheetRow): void {
  const column = row.cells.findIndex((cell) => /qaly|effect|avert|life.?years/i.test(showCell(cell)));
  if (column < 0) return;
  throw new InputError({
    at: placeIn(sheet, row, column),
    problem: `The column dalys is missing, and "${showCell(row.cells[column])}" seems to be health gained.`,
    remedy: "Give health lost, in a column named dalys. Minus a gain will do.",
  });
}

class DrawTable {
  readonly figures: (typeof FIGURES)[number][];
  private readonly cells: CellReader;

  constructor(
    private readonly sheet: Sheet,
    private readonly header: Header,
    private readonly problems: Problems,
  ) {
    this.figures = FIGURES.filter((name) => header.columns.has(name));
    this.cells = new CellReader(sheet, problems);
  }

  checkTitles(): void {
    const { header, problems } = this;
    const read = new Set(header.columns.values());
    header.row.cells.forEach((cell, column) => {
      const title = showCell(cell);
      const isKnown = title === "" || isRemarks(title) || /^(X|Unnamed: 0|\.\.\.1)$/.test(title);
      if (!read.has(column) && !isKnown)
        problems.minor(
          placeIn(this.sheet, header.row, column),
          `The column "${title}" is not used.`,
          `Only ${[...REQUIRED, ...OPTIONAL].join(", ")} are.`,
        );
    });
    for (const name of this.figures.filter((one) => OTHER_MEANING.test(this.remarkOn(one))))
      problems.error(
        this.at(header.row, name),
        `The column ${name} is marked "${this.remarkOn(name)}", but it is read as a strategy's own ${name}, in ones.`,
        "Give those, and remove the mark. For what a strategy averts, give minus that.",
      );
  }

  /** A spreadsheet saves money as it shows it, such as ($1,250.00). This leaves the numbers alone in their cells. */
  takeCurrency(): string | undefined {
    const { sheet, header, problems } = this;
    const column = header.columns.get("cost")!;
    let first: string | undefined;
    for (const row of header.body) {
      const cell = row.cells[column];
      if (typeof cell !== "string") continue;
      const [sign] = CURRENCY.exec(cell) ?? [];
      const bare = cell
        .replace(CURRENCY, "")
        .trim()
        .replace(/^\((.*)\)$/, "-$1")
        .replace(/^-\s+/, "-");
      row.cells[column] = sign && isDash(bare) ? 0 : isFigure(bare) ? bare : cell;
      if (sign && row.cells[column] !== cell && sign !== (first ??= sign))
        problems.error(
          this.at(row, "cost"),
          `This cost is in ${sign}, and an earlier one in ${first}.`,
          "Give all in one currency.",
        );
    }
    sheet.decimalMark = decimalMarkOf(textsIn(header.body));
    return CURRENCY.exec(this.remarkOn("cost"))?.[0] ?? first;
  }

  linesByStrategy(point: number | undefined): Map<string, Line[]> {
    const { header, cells, problems } = this;
    const column = (name: string): number => header.columns.get(name)!;
    const filled = <T>(row: SheetRow, name: string, value: T | null | undefined): T | undefined => {
      if (value === null)
        problems.error(
          this.at(row, name),
          `This row has no ${name}.`,
          "Fill it in, or remove that draw from every strategy.",
        );
      return value ?? undefined;
    };
    const label = (row: SheetRow, name: string): string | undefined => {
      const text = filled(row, name, cells.name(row, column(name), `The ${name}`));
      // 1 and 1.0 are one draw.
      return name === "strategy" ? text && unguarded(text) : text?.replace(/^0*(\d+)([.,]0{1,2})?$/, "$1");
    };
    const figure = (row: SheetRow, name: string): number => {
      const value = filled(row, name, cells.number(row, column(name), `The ${name}`)) ?? 0;
      if (Math.abs(value) > LARGEST) problems.error(this.at(row, name), `${value} is too large.`, "Check the figure.");
      return value;
    };

    if (point !== undefined && !header.columns.has("point"))
      problems.error({ option: "--point" }, "This table has no column point.", "Leave the option out.");
    const filledRows = header.body.filter((row) =>
      [...header.columns.values()].some((at) => row.cells[at] !== undefined),
    );
    const points = header.columns.has("point") ? filledRows.map((row) => label(row, "point")) : [];
    const wanted = point === undefined ? points[0] : String(point);
    const rows = filledRows.filter((_, at) => points.length === 0 || points[at] === wanted);
    if (point === undefined && rows.length < filledRows.length)
      problems.warning(this.at(header.row, "point"), `Only point ${wanted} is read.`, "Choose another with --point.");
    if (rows.length === 0)
      problems.error(
        { file: this.sheet.file },
        filledRows.length > 0 ? `No row is of point ${wanted}.` : "There are no rows under the header.",
        "Give a row for each draw of each strategy.",
      );

    const lines = new Map<string, Line[]>();
    for (const row of rows) {
      const first = showCell(row.cells[column("draw")]);
      if (SUMMARY_ROW.test(first)) {
        problems.error(this.at(row, "draw"), `"${first}" is a summary, and not a draw.`, "Remove the row.");
        continue;
      }
      const [draw, strategy] = [label(row, "draw"), label(row, "strategy")];
      const set = header.columns.has("parameter_set") ? label(row, "parameter_set") : undefined;
      const figures = this.figures.map((name) => figure(row, name));
      if (draw === undefined || strategy === undefined) continue;
      (lines.get(strategy) ?? lines.set(strategy, []).get(strategy)!).push({ row, draw, set, figures });
    }
    if (lines.size > MOST_STRATEGIES)
      throw new InputError({
        at: this.at(header.row, "strategy"),
        problem: `There are ${lines.size} strategies, and the limit is ${MOST_STRATEGIES}.`,
        remedy: "Check that the columns draw and strategy are not exchanged.",
      });
    return lines;
  }

  /** Every strategy's lines, in one order of draws. */
  paired(lines: ReadonlyMap<string, Line[]>): Map<string, Line[]> {
    const { problems } = this;
    const all = new Map<string, { line: Line; strategy: string }>();
    const byDraw = [...lines].map(([strategy, own]) => {
      const seen = new Map<string, Line>();
      for (const line of own) {
        const earlier = seen.get(line.draw);
        if (earlier)
          problems.error(
            this.at(line.row, "draw"),
            `${strategy} has draw ${line.draw} a second time. The first is in row ${earlier.row.number}.`,
            "Give each draw once for each strategy. Several seeds of one parameter set are several draws.",
          );
        else seen.set(line.draw, line);
        if (!all.has(line.draw)) all.set(line.draw, { line, strategy });
      }
      return { strategy, seen };
    });
    for (const { strategy, seen } of byDraw) {
      const missing = [...all].filter(([draw]) => !seen.has(draw));
      if (missing.length === 0) continue;
      const [[draw, { line, strategy: holder }]] = missing;
      const fuller = byDraw.filter((other) => other.seen.size >= seen.size && other.strategy !== strategy);
      const meant = meantName(
        strategy,
        fuller.map((other) => other.strategy),
      );
      const more = missing.length > 1 ? `, and ${missing.length - 1} more` : "";
      const isStray = meant !== undefined || 2 * seen.size < all.size;
      problems.error(
        isStray ? this.at(lines.get(strategy)![0].row, "strategy") : this.at(line.row, "draw"),
        `The draws do not pair: ${strategy} lacks draw ${draw}, which ${holder} has${isStray ? "" : " here"}${more}.`,
        `${meant ? `If "${strategy}" is "${meant}", spell them alike. ` : ""}Every strategy needs the same draws, each with the same parameters and seed.`,
      );
    }
    const order = [...all.keys()];
    return new Map(byDraw.map(({ strategy, seen }) => [strategy, order.map((draw) => seen.get(draw)!)]));
  }

  parameterSets([first, ...others]: readonly Line[][]): number[] | undefined {
    if (!this.header.columns.has("parameter_set")) return undefined;
    for (const own of others)
      own.forEach(({ row, draw, set }, at) => {
        if (set !== first[at].set)
          this.problems.error(
            this.at(row, "parameter_set"),
            `The draws do not pair: draw ${draw} has the set ${set} here, and ${first[at].set} in row ${first[at].row.number}.`,
            "Run every strategy of a draw on one parameter set.",
          );
      });
    const numbers = new Map([...new Set(first.map(({ set }) => set))].map((set, at) => [set, at]));
    return first.map(({ set }) => numbers.get(set)!);
  }

  /** A column of effects, or of DALYs averted, would give the very worst advice. */
  checkDirection(strategies: readonly Strategy[]): void {
    const isNone = ({ dalys }: Strategy): boolean => dalys.every((value) => value === 0);
    const none = strategies.every(isNone) ? undefined : strategies.find(isNone);
    const isNegative = strategies.some(({ dalys }) => dalys.some((value) => value < 0));
    if (!none && !isNegative) return;
    this.problems.warning(
      this.at(this.header.row, "dalys"),
      `${none ? `${none.name} has 0 DALYs in every draw` : "Some DALYs are below 0"}. The column is read as health lost, so that less is better.`,
      "If it holds DALYs averted, QALYs or another gain, change its sign.",
    );
  }

  private remarkOn(name: string): string {
    return splitTitle(showCell(this.header.row.cells[this.header.columns.get(name)!])).remark;
  }

  private at(row: SheetRow, name: string): Place {
    return placeIn(this.sheet, row, this.header.columns.get(name)!);
  }
}
