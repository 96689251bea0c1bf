// The lines that a study's own answers add to a run's result.
import type { RunResult } from "../api/run.js";
import { ALL } from "../models/layout.js";
import type { RunRecord } from "../run/format/record.js";
import type { StoredRow } from "../run/format/stored-table.js";
import { section, shown } from "./analysis-tables.js";
import { fitLines } from "./fit-result.js";
import { placeLines, staffingLines } from "./staffing-result.js";
import { counted } from "./terminal.js";
import { decisionLines } from "./value-result.js";

const interval = (row: StoredRow, column: string): string =>
  typeof row[`${column}_low`] === "number"
    ? `${shown(row[column])} (${shown(row[`${column}_low`])} to ${shown(row[`${column}_high`])})`
    : shown(row[column]);

export function precisionLines({ focus, margin, precision, trials, awaited }: RunRecord): string[] {
  if (awaited) return precision ? ["The precision was not reached: no trial recorded the measure.", ""] : [];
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

export async function analysisLines(result: RunResult): Promise<string[]> {
  const { focus } = result.record;
  if (!focus || result.location.startsWith("s3://")) return [];
  return [
    ...(await fitLines(result)),
    ...(await placeLines(result, focusName(focus))),
    ...(await section(result, "tornado.csv", `What moves ${focusName(focus)}`, {
      Input: (row) => row.input,
      "At low": (row) => shown(row.at_low),
      "At high": (row) => shown(row.at_high),
      Swing: (row) => interval(row, "swing"),
    })),
    ...(await section(result, "sobol.csv", `Shares of the variance of ${focusName(focus)}`, {
      Input: (row) => row.input,
      Alone: (row) => interval(row, "first_order"),
      "In all": (row) => interval(row, "total"),
    })),
    ...(result.record.columns && result.record.outputs.some(({ path }) => path.endsWith("/sobol.csv"))
      ? ["Shares are blank if the measure does not vary, or if no trial records it at some point.", ""]
      : []),
    ...(await staffingLines(result)),
    ...(await decisionLines(result)),
  ];
}
