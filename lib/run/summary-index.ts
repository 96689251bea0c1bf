// What a run's summary.csv says of each series: enough to name old columns, and to tell whether values are the same.
import type { Period, Series } from "../models/model.js";
import type { Statistics } from "../stats/statistics.js";
import { SUMMARY } from "./format/record.js";
import type { Run } from "./open/run.js";
import { storedBatches } from "./format/stored-table.js";

export interface Summarised {
  series: Series & { periods: Period[] };
  /** The sum of `markOf` over its periods. */
  mark: number;
}

/** A figure that all but surely moves if any trial's value does, or if values move to another period. */
export function markOf(period: number, { mean, p95 }: Pick<Statistics, "mean" | "p95">): number {
  return (period + 1) * (Math.abs(mean) + Math.abs(p95));
}

/** By case, in the order of the file. */
export async function indexSummary({ store, record }: Run): Promise<Summarised[][]> {
  const cases: Summarised[][] = [];
  // A large sweep has millions of rows, which share a few periods.
  const periods = new Map<number, Period>();
  let lastCase: string | undefined;
  for await (const { rows } of storedBatches(
    store,
    record.outputs.find(({ path }) => path === SUMMARY)!,
  )) {
    for (const row of rows) {
      const [point, scenario, measure = "", group = ""] = row as (string | undefined)[];
      const [year, month, , mean, , , , , , p95] = row.slice(4) as number[];
      if (lastCase !== `${point}/${scenario}`) cases.push([]);
      lastCase = `${point}/${scenario}`;
      const key = orderOf({ year, month });
      if (!periods.has(key)) periods.set(key, { year, month });
      const own = cases.at(-1)!;
      if (!own.length || !continues(own.at(-1)!.series, measure, group, periods.get(key)!))
        own.push({ series: { measure, group, periods: [], use: "summary" }, mark: 0 });
      const last = own.at(-1)!;
      last.mark += markOf(last.series.periods.push(periods.get(key)!) - 1, { mean, p95 });
    }
  }
  return cases;
}

function orderOf({ year, month = 0 }: Period): number {
  return 13 * year + month;
}

function continues(series: Series, measure: string, group: string, period: Period): boolean {
  const before = series.periods.at(-1)!;
  return (
    series.measure === measure &&
    series.group === group &&
    (before.month === undefined) === (period.month === undefined) &&
    orderOf(before) < orderOf(period)
  );
}
