import { expect } from "vitest";
import type { Both, Row } from "./engines.js";

/** The engines' random streams differ, so random results are allowed this many standard errors. */
export const MOST_Z = 4;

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
