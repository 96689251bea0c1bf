import type { CsvValue } from "../input/csv-line.js";
import { eachCase, focusIn, valuesByPeriod } from "../run/measures.js";
import type { Run } from "../run/run.js";
import { relativeMargin } from "../stats/mean-interval.js";
import { quantileRanks } from "../stats/quantile-interval.js";
import { withSample } from "../stats/sample.js";
import { statisticsOf } from "../stats/statistics.js";

const QUANTILES = { p05: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 } as const;
const NAMES = Object.keys(QUANTILES) as (keyof typeof QUANTILES)[];

/** How well the trials pin down the focus: a confidence interval for each of its quantiles, in every year. */
export class Certainty {
  /** By case, in the focus's year. Like `widestMargin`, it is filled in as the rows are taken. */
  readonly means: number[] = [];
  widestMargin = 0;

  constructor(private readonly run: Run) {}

  async *rows(): AsyncGenerator<CsvValue[]> {
    const bounds = NAMES.flatMap((name) => [name, `${name}_low`, `${name}_high`]);
    yield ["point", "scenario", "measure", "group", "year", "n", ...bounds];
    const ranks = NAMES.flatMap((name) => quantileRanks(this.run.record.trials, QUANTILES[name]));
    for await (const rows of eachCase(this.run, (index) => this.rowsOf(index, ranks))) yield* rows;
  }

  private async rowsOf(index: number, ranks: readonly (number | undefined)[]): Promise<CsvValue[][]> {
    const { run } = this;
    const bounded = ranks.filter((rank) => rank !== undefined);
    const { point, scenario } = run.caseAt(index);
    const { series, period: focus } = focusIn(run, index);
    const rows: CsvValue[][] = [];
    for await (const [period, values] of valuesByPeriod(run, index, series)) {
      const statistics = statisticsOf(values);
      if (period === focus) {
        this.means[index] = statistics.mean;
        this.widestMargin = Math.max(this.widestMargin, relativeMargin(statistics));
      }
      const found = bounded.length > 0 ? withSample(values, (sample) => sample.select(bounded)) : [];
      const bounds = ranks.map((rank) => (rank === undefined ? undefined : found[bounded.indexOf(rank)]));
      const cells = NAMES.flatMap((name, at) => [statistics[name], bounds[2 * at], bounds[2 * at + 1]]);
      rows.push([point, scenario, series.measure, series.group, series.periods[period].year, statistics.n, ...cells]);
    }
    return rows;
  }
}
