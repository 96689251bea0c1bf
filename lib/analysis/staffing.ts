// The staffing gap, after WHO's Workload Indicators of Staffing Need.
import type { CsvValue } from "../input/csv-line.js";
import { Problems } from "../input/problems.js";
import { ALL } from "../models/layout.js";
import type { Simulation } from "../models/model.js";
import { UNASSIGNED } from "../models/workforce/workbook.js";
import { eachCase, isYearly } from "../run/measures.js";
import type { Run } from "../run/run.js";
import { withSample } from "../stats/sample.js";
import { statisticsOf } from "../stats/statistics.js";
import { type Posts, postsAt, type Study } from "../study/study.js";
import { ALL_PLACES, casesOfScenario, summedByPeriod } from "./totals.js";

const COLUMNS =
  "point,scenario,role,year,current,needed,needed_p05,needed_p95,gap,ratio,chance_of_shortfall,enough_in_90,peak_month,needed_in_peak,cost_needed,cost_current".split(
    ",",
  );
const ENOUGH_IN = 0.9;

export async function* staffingRows(run: Run, study: Study): AsyncGenerator<CsvValue[]> {
  yield COLUMNS;
  for await (const rows of eachCase(run, (index) => rowsOf(run, study, [index], run.caseAt(index).point))) yield* rows;
  if (study.sweep.kind !== "catchments") return;
  for (const scenario of run.record.scenarios.keys())
    yield* await rowsOf(run, study, casesOfScenario(run, scenario), ALL_PLACES);
}

/** Undefined if any part is. */
function sumOf(parts: readonly (number | undefined)[]): number | undefined {
  return parts.reduce((sum, part) => (sum === undefined || part === undefined ? undefined : sum + part), 0);
}

function product(a: number | undefined, b: number | undefined): number | undefined {
  return a === 0 ? 0 : a === undefined || b === undefined ? undefined : a * b;
}

async function rowsOf(run: Run, study: Study, cases: readonly number[], point: number | string): Promise<CsvValue[][]> {
  const rows: CsvValue[][] = [];
  const simulation = run.simulation(cases[0]);
  const scenario = study.scenarios[cases[0] % study.scenarios.length];
  const places = cases.map((index) => postsAt(study, scenario, run.caseAt(index).point, new Problems()));
  const staff = simulation.stored.filter((series) => series.measure === "Staff" && isYearly(series));
  const roles = staff.map(({ group }) => group).filter((role) => role !== ALL && role !== UNASSIGNED);
  const find = (posts: readonly Posts[], role: string): Posts | undefined => posts.find((one) => one.role === role);
  const currentOf = (role: string): number | undefined =>
    sumOf(
      places.map(
        (posts) =>
          find(posts, role)?.current ??
          (role === ALL ? sumOf(roles.map((one) => find(posts, one)?.current)) : undefined),
      ),
    );
  const costs = new Map<number, { needed: (number | undefined)[]; current: (number | undefined)[] }>();

  // The roles come before their total, whose cost is the sum of theirs.
  for (const series of staff.toSorted((a, b) => Number(a.group === ALL) - Number(b.group === ALL))) {
    const role = series.group;
    const current = currentOf(role);
    const salary = find(places[0], role)?.salary;
    const monthly = await monthlyMeans(run, cases, simulation, role);
    for await (const [period, values] of summedByPeriod(run, cases, series, simulation)) {
      const { mean, p05, p95, n } = statisticsOf(values);
      const [enough] = withSample(values, (sample) => sample.select([Math.ceil(ENOUGH_IN * n) - 1]));
      const months = monthly.slice(12 * period, 12 * period + 12);
      const peak = Math.max(...months);
      const parts = costs.get(period) ?? { needed: [], current: [] };
      const isSum = role === ALL && salary === undefined;
      const cost = isSum
        ? [sumOf(parts.needed), sumOf(parts.current)]
        : [product(mean, salary), product(current, salary)];
      if (role !== UNASSIGNED)
        costs.set(period, { needed: [...parts.needed, cost[0]], current: [...parts.current, cost[1]] });
      const against =
        current === undefined
          ? [undefined, undefined, undefined]
          : [
              current - mean,
              mean > 0 ? current / mean : undefined,
              values.filter((needed) => needed > current).length / n,
            ];
      const peakMonth = peak > Math.min(...months) ? months.indexOf(peak) + 1 : undefined;
      rows.push([
        point,
        scenario.id,
        role,
        series.periods[period].year,
        current,
        mean,
        p05,
        p95,
        ...against,
        Math.ceil(enough),
        peakMonth,
        peak,
        ...cost,
      ]);
    }
  }
  return rows;
}

async function monthlyMeans(
  run: Run,
  cases: readonly number[],
  simulation: Simulation,
  role: string,
): Promise<number[]> {
  const series = simulation.stored.find((one) => one.measure === "Staff" && one.group === role && !isYearly(one))!;
  const means: number[] = [];
  for await (const [, values] of summedByPeriod(run, cases, series, simulation))
    means.push(values.reduce((sum, value) => sum + value, 0) / values.length);
  return means;
}
