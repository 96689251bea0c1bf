// The groups of places that a study of places has totals for.
import { groupBy } from "../models/group-by.js";
import type { Simulation } from "../models/model.js";
import type { Run } from "../run/open/run.js";
import type { Sweep } from "../study/basics/sweep.js";

export const ALL_PLACES = "all";

/** By what stands in the column `point`: all the places first, and then each group's points. */
export function areasOf(sweep: Sweep): Map<string, number[]> {
  if (sweep.kind !== "catchments") return new Map();
  const areas = new Map([[ALL_PLACES, [...sweep.rows.keys()]]]);
  const levels = sweep.rows[0].groups?.length ?? 0;
  for (let level = 0; level < levels; level++) {
    for (const [area, points] of groupBy([...sweep.rows.keys()], (point) => sweep.rows[point].groups![level]))
      areas.set(area, points);
  }
  return areas;
}

/** What a point or an area is called. */
export function nameOf(sweep: Sweep, point: number | string): string | undefined {
  if (typeof point === "string") return point === ALL_PLACES ? "All places" : point;
  return sweep.kind === "catchments" ? sweep.rows[point].name : undefined;
}

/** One area in one scenario. */
export interface AreaCase {
  area: string;
  scenario: string;
  /** Those of its places, in order. */
  cases: number[];
}

/** By area, and then by scenario. */
export function areaCasesOf({ record: { scenarios } }: Run, sweep: Sweep): AreaCase[] {
  return [...areasOf(sweep)].flatMap(([area, points]) =>
    scenarios.map((scenario, index) => ({
      area,
      scenario,
      cases: points.map((point) => point * scenarios.length + index),
    })),
  );
}

/** Tells apart a place or an area in one scenario. */
export function keyOf(point: number | string, scenario: string): string {
  return JSON.stringify([point, scenario]);
}

/** Gives what `make` does for the first place of a scenario, since every place has the same columns. */
export function byScenario<T>(run: Run, make: (simulation: Simulation) => T): (scenario: string) => T {
  const known = new Map<string, T>();
  return (scenario) => {
    if (!known.has(scenario)) known.set(scenario, make(run.simulation(run.record.scenarios.indexOf(scenario))));
    return known.get(scenario)!;
  };
}
