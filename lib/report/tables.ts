// The share of a run's own CSV files that fits in its report.
import type { CsvValue } from "../input/csv-line.js";
import type { Joiner } from "../run/joiner.js";
import { ANALYSIS, POINTS, type RunRecord } from "../run/format/record.js";
import { type Cell, DETAILED_CASES, type Payload, rounded, type Table, type TableName, WHOLE } from "./payload.js";

const MOST_ROWS = 5000;

const STAFFING = [
  ..."point scenario role year needed needed_p05 needed_p95 current current_p05 current_p95".split(" "),
  ..."chance_of_shortfall shortage enough_in_90 to_hire to_hire_if_training to_train cost_current".split(" "),
];

const roundedCell = (cell: CsvValue): Cell => (typeof cell === "number" ? rounded(cell) : (cell ?? null));

interface Share {
  columns?: readonly string[];
  /** For a file whose rows are of use only a whole point at a time: which points go first. Infinity is left out. */
  rankOf?: (point: number) => number;
}

/** Rows by point, which gives up its last-ranked points when it is full. */
interface Shelf {
  points: Map<CsvValue, Cell[][]>;
  isCut: boolean;
  count: number;
}

type Ranking = ((point: CsvValue) => number) | undefined;

const emptyShelf = (): Shelf => ({ points: new Map(), isCut: false, count: 0 });

function shelve(shelf: Shelf, rankOf: Ranking, point: CsvValue, row: Cell[]): void {
  if (!shelf.points.has(point)) trim(shelf, rankOf);
  if (shelf.count >= (rankOf ? 2 * MOST_ROWS : MOST_ROWS)) return void (shelf.isCut = true);
  const key = rankOf ? point : undefined;
  if (!shelf.points.get(key)?.push(row)) shelf.points.set(key, [row]);
  shelf.count++;
}

function trim(shelf: Shelf, rankOf: Ranking): void {
  const { points } = shelf;
  while (rankOf && shelf.count > MOST_ROWS && points.size > 1) {
    const last = [...points.keys()].reduce((a, b) => (rankOf(a) > rankOf(b) ? a : b));
    shelf.count -= points.get(last)!.length;
    points.delete(last);
    shelf.isCut = true;
  }
}

export async function tablesOf(joiner: Joiner, { outputs }: RunRecord): Promise<Pick<Payload, "tables" | "cutTables">> {
  const cutTables: Payload["cutTables"] = [];
  const read = async (name: TableName, { columns: wanted, rankOf }: Share = {}): Promise<Table> => {
    const path = name === "points" ? POINTS : `${ANALYSIS}${name}.csv`;
    const file = outputs.find((output) => output.path === path);
    if (!file) return { columns: [], rows: [] };
    // Totals come last in a file and first in the page, so they have room of their own.
    const ofPoints: Ranking = rankOf && ((point) => rankOf(Number(point)));
    const ofTotals: Ranking = rankOf && ((point) => (point === WHOLE ? 0 : 1));
    const start = { points: emptyShelf(), totals: emptyShelf(), header: [] as string[] };
    const { points, totals, header } = await joiner.scan(file, start, (shelves, { columns, rows }) => {
      shelves.header = columns.filter((column) => wanted?.includes(column) ?? true);
      const kept = shelves.header.map((column) => columns.indexOf(column));
      for (const cells of rows) {
        const point = cells[columns.indexOf("point")];
        if (typeof point === "number" && rankOf?.(point) === Infinity) continue;
        const row = kept.map((at) => roundedCell(cells[at]));
        if (typeof point === "string") shelve(shelves.totals, ofTotals, point, row);
        else shelve(shelves.points, ofPoints, point, row);
      }
    });
    trim(points, ofPoints);
    trim(totals, ofTotals);
    if (points.isCut || totals.isCut) cutTables.push({ name, path });
    return { columns: header, rows: [...points.points.values(), ...totals.points.values()].flat() };
  };
  const places = await read("places");
  const rankOf = ranksIn(places);
  const tables = {
    points: await read("points"),
    tornado: await read("tornado"),
    sobol: await read("sobol"),
    places,
    shortages: await read("shortages", { rankOf }),
    staffing: await read("staffing", { columns: STAFFING, rankOf }),
  };
  return { tables, cutTables };
}

/** The reader will ask first about the places that head the ranking. Of a sweep, only the first points are kept. */
function ranksIn({ columns, rows }: Table): (point: number) => number {
  if (rows.length === 0) return (point) => (point < DETAILED_CASES ? point : Infinity);
  const ranks = new Map(rows.map((row, rank) => [row[columns.indexOf("point")], rank] as const).toReversed());
  return (point) => ranks.get(point) ?? rows.length;
}
