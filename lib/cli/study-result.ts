// The lines that a study's own answers add to a run's result.
import type { RunResult } from "../api/run.js";
import type { CsvValue } from "../input/csv-line.js";
import { ALL } from "../models/layout.js";
import { ANALYSIS, type RunRecord } from "../run/record.js";
import { firstRows, type StoredRow } from "../run/stored-table.js";
import { FolderStore } from "../store/folder-store.js";
import { counted, figure, tabulate } from "./terminal.js";

const MOST_ROWS = 25;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const shown = (cell: CsvValue): string => (cell === undefined ? "" : figure(Number(cell)));
const interval = (row: StoredRow, column: string): string =>
  typeof row[`${column}_low`] === "number"
    ? `${shown(row[column])} (${shown(row[`${column}_low`])} to ${shown(row[`${column}_high`])})`
    : shown(row[column]);

export function precisionLines({ focus, margin, precision, trials }: RunRecord): string[] {
  if (!focus || margin === undefined)
    return precision ? ["The precision was not reached: the mean is 0 or cannot be told.", ""] : [];
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;
  const known = `With ${counted(trials, "trial")}, the mean of ${focusName(focus)} is known to within ${percent(margin)}.`;
  if (!precision) return [known, ""];
  return [
    `${known} ${margin <= precision.target ? `That meets the target of ${percent(precision.target)}.` : `The target of ${percent(precision.target)} was not reached: raise --max-trials.`}`,
    "",
  ];
}

function focusName({ measure, group, year }: NonNullable<RunRecord["focus"]>): string {
  return `${measure}${group === ALL ? "" : ` (${group})`} in ${year}`;
}

export async function analysisLines({ location, record }: RunResult): Promise<string[]> {
  const { focus, outputs } = record;
  if (!focus || location.startsWith("s3://")) return [];
  const section = async (
    name: string,
    title: string,
    columns: Record<string, (row: StoredRow) => CsvValue>,
    keeps: (row: StoredRow) => boolean = () => true,
  ): Promise<string[]> => {
    const file = outputs.find(({ path }) => path === ANALYSIS + name);
    if (!file) return [];
    const { rows, isCut } = await firstRows(new FolderStore(location), file, MOST_ROWS, keeps);
    const all = { Scenario: (row: StoredRow) => row.scenario, ...columns };
    const table = [Object.keys(all), ...rows.map((row) => Object.values(all).map((cell) => String(cell(row) ?? "")))];
    return [
      title,
      "",
      ...tabulate(table, (column) => column > 1),
      ...(isCut ? [`… and more in ${file.path}`] : []),
      "",
    ];
  };
  const hasTotals = outputs.some(({ path }) => path === `${ANALYSIS}totals.csv`);
  return [
    ...(await section("tornado.csv", `What moves ${focusName(focus)}`, {
      Input: (row) => row.input,
      "At low": (row) => shown(row.at_low),
      "At high": (row) => shown(row.at_high),
      Swing: (row) => interval(row, "swing"),
    })),
    ...(await section("sobol.csv", `Shares of the variance of ${focusName(focus)}`, {
      Input: (row) => row.input,
      Alone: (row) => interval(row, "first_order"),
      "In all": (row) => interval(row, "total"),
    })),
    ...(await section(
      "staffing.csv",
      `Staffing in ${focus.year}${hasTotals ? ", over all places" : record.points > 1 ? ", at point 0" : ""}`,
      {
        Role: (row) => row.role,
        Now: (row) => shown(row.current),
        Needed: (row) => shown(row.needed),
        Gap: (row) => shown(row.gap),
        "Chance short": (row) =>
          row.chance_of_shortfall === undefined ? "" : `${(100 * Number(row.chance_of_shortfall)).toFixed(0)}%`,
        "Enough in 90%": (row) => row.enough_in_90,
        Peak: (row) => MONTHS[Number(row.peak_month) - 1] ?? "",
      },
      (row) => row.point === (hasTotals ? "all" : 0) && row.year === focus.year,
    )),
  ];
}
