// Totals over catchments. They are summed within each trial, since quantiles do not add up.
import type { CsvValue } from "../input/csv-line.js";
import type { Series, Simulation } from "../models/model.js";
import { SUMMARY_COLUMNS, summaryRow } from "../run/aggregate.js";
import { valuesByPeriod } from "../run/measures.js";
import type { Run } from "../run/run.js";
import { statisticsOf } from "../stats/statistics.js";

export const ALL_PLACES = "all";

// Shares and rates have no sum.
const ADDITIVE =
  /^(Staff|HeadCount|\w+Hours|Population|Events|Cost|People\w*|NewInfections|(HIV)?Deaths|\w+Tests|Statistical Population)$/;

/** Like `valuesByPeriod`, summed over some cases that are laid out as `simulation` is. */
export async function* summedByPeriod(
  run: Run,
  cases: readonly number[],
  series: Series,
  simulation: Simulation,
): AsyncGenerator<[period: number, values: Float64Array]> {
  if (cases.length === 1) return yield* valuesByPeriod(run, cases[0], series, simulation);
  const sums = series.periods.map(() => new Float64Array(run.record.trials));
  for (const index of cases) {
    for await (const [period, values] of valuesByPeriod(run, index, series, simulation))
      for (let trial = 0; trial < values.length; trial++) sums[period][trial] += values[trial];
  }
  yield* sums.entries();
}

export function casesOfScenario({ record }: Run, scenario: number): number[] {
  return Array.from({ length: record.points }, (_, point) => point * record.scenarios.length + scenario);
}

export async function* totalRows(run: Run): AsyncGenerator<readonly CsvValue[]> {
  yield SUMMARY_COLUMNS;
  for (const [index, scenario] of run.record.scenarios.entries()) {
    const simulation = run.simulation(index);
    for (const series of simulation.stored.filter(({ use, measure }) => use === "summary" && ADDITIVE.test(measure))) {
      for await (const [period, values] of summedByPeriod(run, casesOfScenario(run, index), series, simulation))
        yield summaryRow(ALL_PLACES, scenario, series, period, statisticsOf(values));
    }
  }
}
