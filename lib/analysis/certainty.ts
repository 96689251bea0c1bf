// quantiles.csv: how well the trials pin down the focus, as a confidence interval for each quantile in every year.
import type { CsvValue } from "../input/csv-line.js";
import type { Simulation } from "../models/model.js";
import { type CsvPiece, csvPiece } from "../run/format/csv.js";
import { focusIn, valuesByPeriod } from "../run/open/measures.js";
import { ANALYSIS } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { quantileRanks } from "../stats/quantile-interval.js";
import { withSample } from "../stats/sample.js";
import { recordedOf, recordedStatistics, type Statistics } from "../stats/statistics.js";

export const QUANTILES_FILE = `${ANALYSIS}quantiles.csv`;

const QUANTILES = { p05: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 } as const;
const NAMES = Object.keys(QUANTILES) as (keyof typeof QUANTILES)[];
const COLUMNS = [
  ..."point,scenario,measure,group,year,n".split(","),
  ...NAMES.flatMap((name) => [name, `${name}_low`, `${name}_high`]),
];

/** A case's rows, and the statistics of its focus in the focus's year. */
export async function certaintyIn(
  run: Run,
  index: number,
  simulation: Simulation,
): Promise<{ piece: CsvPiece; focus: Statistics }> {
  const { point, scenario } = run.caseAt(index);
  const { series, period: focused } = focusIn(run, simulation);
  const rows: CsvValue[][] = [];
  let focus: Statistics | undefined;
  for await (const [period, all] of valuesByPeriod(run, index, series, simulation)) {
    const values = recordedOf(all);
    const statistics = recordedStatistics(values);
    if (period === focused) focus = statistics;
    if (values.length === 0) continue;
    const ranks = NAMES.flatMap((name) => quantileRanks(values.length, QUANTILES[name]));
    const bounded = ranks.filter((rank) => rank !== undefined);
    const found = bounded.length > 0 ? withSample(values, (sample) => sample.select(bounded)) : [];
    const bounds = ranks.map((rank) => (rank === undefined ? undefined : found[bounded.indexOf(rank)]));
    const cells = NAMES.flatMap((name, at) => [statistics[name], bounds[2 * at], bounds[2 * at + 1]]);
    rows.push([point, scenario, series.measure, series.group, series.periods[period].year, statistics.n, ...cells]);
  }
  return { piece: csvPiece(QUANTILES_FILE, COLUMNS, rows), focus: focus! };
}
