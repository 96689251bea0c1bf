// What a summary makes of values that some trials did not record.
import type { Problem } from "../../base/errors.js";
import type { Series, Simulation } from "../../models/model.js";
import type { Statistics } from "../../stats/statistics.js";
import { FAILED } from "../columns/columns.js";

export const UNRECORDED_KIND = "unrecorded values";

interface Summarised {
  simulation: Simulation;
  bySeries: Map<Series, Statistics[]>;
}

/** By measure, the value that the fewest trials have. */
export type Scarcest = Map<string, { group: string; year: number; n: number; of: number }>;

export function addScarcest(all: Scarcest, more: Scarcest): void {
  for (const [measure, value] of more) if (value.n < (all.get(measure)?.n ?? Infinity)) all.set(measure, value);
}

/** A case without the values that none of its trials recorded, such as the later years of another scenario. */
export function withoutUnrecorded<Case extends Summarised>(
  summarised: Case,
  trials: number,
): { summarised: Case; scarcest: Scarcest } {
  const scarcest: Scarcest = new Map();
  const { simulation, bySeries } = summarised;
  const [failed] = [...bySeries].find(([{ measure }]) => measure === FAILED)?.[1] ?? [];
  const sound = Math.round(trials * (1 - (failed?.mean ?? 0)));
  const kept = new Map<Series, Statistics[]>();
  let { headline } = simulation;
  for (const [series, columns] of bySeries) {
    const own = { ...series, periods: series.periods.filter((_, at) => columns[at].n > 0) };
    if (series === simulation.headline.series) headline = { ...headline, series: own };
    if (own.periods.length > 0 || headline.series === own)
      kept.set(
        own,
        columns.filter(({ n }) => n > 0),
      );
    for (const [at, { n }] of columns.entries())
      if (n > 0 && n < (scarcest.get(series.measure)?.n ?? Infinity) && n < sound)
        scarcest.set(series.measure, { group: series.group, year: series.periods[at].year, n, of: sound });
  }
  return { summarised: { ...summarised, simulation: { ...simulation, headline }, bySeries: kept }, scarcest };
}

/** The record's warnings, with these in place of any from an earlier summary. */
export function warningsAmong(scarcest: Scarcest, warnings: readonly Problem[]): Problem[] {
  const own = [...scarcest].map(([measure, { group, year, n, of }]): Problem => ({
    level: "warning",
    kind: UNRECORDED_KIND,
    at: { path: `measures/${measure}` },
    problem: `Not every trial records ${measure}: ${group} in ${year} has ${n} of ${of}. Each value's statistics are of the trials that have it, and n in summary.csv counts them.`,
    remedy: `If no record means none, add measures: { ${JSON.stringify(measure)}: { unrecorded: 0 } } to the model.`,
  }));
  return [...own, ...warnings.filter(({ kind }) => kind !== UNRECORDED_KIND)];
}
