import type { CsvValue } from "../input/csv-line.js";
import { focusIn, valuesByPeriod } from "../run/measures.js";
import { caseCount } from "../run/record.js";
import type { Run } from "../run/run.js";
import { relativeMargin } from "../stats/mean-interval.js";
import { quantileRanks } from "../stats/quantile-interval.js";
import { withSample } from "../stats/sample.js";
import { statisticsOf } from "../stats/statistics.js";

const QUANTILES = { p05: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 } as const;

/** How well the trials pin down the focus: a confidence interval for each of its quantiles, in every year. */
export class Certainty {
  /** By case, in the focus's year. Like `widestMargin`, it is filled in as the rows are taken. */
  readonly means: number[] = [];
  widestMargin = 0;

  constructor(private readonly run: Run) {}

  async *rows(): AsyncGenerator<CsvValue[]> {
    const { run } = this;
    const names = Object.keys(QUANTILES) as (keyof typeof QUANTILES)[];
    const ranks = names.flatMap((name) => quantileRanks(run.record.trials, QUANTILES[name]));
    const bounded = ranks.filter((rank) => rank !== undefined);
    yield [
      "point",
      "scenario",
      "measure",
      "group",
      "year",
      "n",
      ...names.flatMap((name) => [name, `${name}_low`, `${name}_high`]),
    ];
    for (let index = 0; index < caseCount(run.record); index++) {
      const { point, scenario } = run.caseAt(index);
      const { series, period: focus } = focusIn(run, index);
      for await (const [period, values] of valuesByPeriod(run, index, series)) {
        const statistics = statisticsOf(values);
        if (period === focus) {
          this.means.push(statistics.mean);
          this.widestMargin = Math.max(this.widestMargin, relativeMargin(statistics));
        }
        const found = bounded.length > 0 ? withSample(values, (sample) => sample.select(bounded)) : [];
        const bounds = ranks.map((rank) => (rank === undefined ? undefined : found[bounded.indexOf(rank)]));
        const cells = names.flatMap((name, at) => [statistics[name], bounds[2 * at], bounds[2 * at + 1]]);
        yield [point, scenario, series.measure, series.group, series.periods[period].year, statistics.n, ...cells];
      }
    }
  }
}
