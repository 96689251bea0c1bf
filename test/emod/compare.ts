import { expect } from "vitest";
import type { InsetChart } from "../../lib/models/campaign/output/inset-chart.js";
import type { Both, Row } from "./engines.js";

/** The engines' random streams differ, so random results are allowed this many standard errors. */
const MOST_Z = 4;

export function countBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}

export function byPerson(rows: Row[]): Row[][] {
  const people = new Map<string, Row[]>();
  for (const row of rows) people.set(row.Individual_ID, [...(people.get(row.Individual_ID) ?? []), row]);
  return [...people.values()];
}

export const whenAndWhere = (row: Row): string => `${row.Event_Name} on day ${row.Time} in ${row.Node_ID}`;

export function expectSame<Value>({ emod, ours }: Both<Row[]>, summary: (rows: Row[]) => Value): void {
  expect(emod).not.toHaveLength(0);
  expect(summary(ours)).toEqual(summary(emod));
}

/** As many people have each sequence of events, with its days, nodes and changes of care. */
export function expectSameHistories(both: Both<Row[]>): void {
  const history = (rows: Row[]): string => rows.map((row) => `${whenAndWhere(row)} (${row.Care})`).join(", ");
  expectSame(both, (rows) => countBy(byPerson(rows), history));
}

/** The difference of two counts of independent chances has a variance of at most their expected sum. */
export function expectSimilarCounts({ emod, ours }: Both<Row[]>, keyOf: (row: Row) => string): void {
  expect(emod).not.toHaveLength(0);
  const [theirCounts, ourCounts] = [countBy(emod, keyOf), countBy(ours, keyOf)];
  const apart = Object.keys({ ...theirCounts, ...ourCounts })
    .map((key) => ({ key, emod: theirCounts[key] ?? 0, ours: ourCounts[key] ?? 0 }))
    .filter((count) => Math.abs(count.ours - count.emod) >= MOST_Z * Math.sqrt(count.ours + count.emod));
  expect(apart).toEqual([]);
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** A two-sample test of each run's mean over each period of so many steps, which has less noise than one step. */
export function expectSimilarMeans(charts: Both<InsetChart[]>, channel: string, steps: number): void {
  const summaryOf = (runs: InsetChart[], first: number) => {
    const values = runs.map(({ Channels }) => sum(Channels[channel].Data.slice(first, first + steps)) / steps);
    const mean = sum(values) / values.length;
    return { mean, squares: sum(values.map((value) => (value - mean) ** 2)), runs: runs.length };
  };
  const length = Math.ceil(charts.emod[0].Channels[channel].Data.length / steps);
  const periods = Array.from({ length }, (_, period) => {
    const [emod, ours] = [summaryOf(charts.emod, period * steps), summaryOf(charts.ours, period * steps)];
    const variance = (emod.squares + ours.squares) / (emod.runs + ours.runs - 2);
    const error = Math.sqrt(variance * (1 / emod.runs + 1 / ours.runs));
    return {
      period,
      emod: emod.mean,
      ours: ours.mean,
      z: ours.mean === emod.mean ? 0 : (ours.mean - emod.mean) / error,
    };
  });
  expect(periods.at(-1)!.emod).toBeGreaterThan(0);
  expect(periods.filter(({ z }) => !(Math.abs(z) < MOST_Z))).toEqual([]);
}
