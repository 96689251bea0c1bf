// The time that people spend alive, in each state of HIV, and holding each intervention.
import { ALL } from "../../layout.js";
import { ON_ART, PERSON_YEARS, YEARS_COVERED } from "../../health-measures.js";
import type { Clock } from "../basics/clock.js";
import { hivOf } from "../diseases/hiv.js";
import type { State } from "../state/state.js";
import type { Observer, World } from "../world/world.js";

/** In the order of `HIV_STATES`. */
export const STATE_GROUPS = ["EarlyHIV", "SymptomaticHIV", "AIDS", ON_ART];
export const STATE_KEYS = STATE_GROUPS.map((group) => `${PERSON_YEARS}/${group}`);
const ALIVE_KEY = `${PERSON_YEARS}/${ALL}`;

/** By step, how much of each reported year it spans. */
export type Spans = readonly (readonly (readonly [period: number, years: number])[])[];

/** A step is shared between the years that it spans, so that a year is a year however many steps begin in it. */
export function spansOf({ steps, years }: Clock, reported: readonly number[]): Spans {
  const periods = new Map(reported.map((year, period) => [year, period]));
  return Array.from({ length: steps }, (_, step) => {
    const [start, end] = [years[step], years[step + 1]];
    const spans: [number, number][] = [];
    for (let year = Math.floor(start); year < end; year++)
      if (periods.has(year)) spans.push([periods.get(year)!, Math.min(end, year + 1) - Math.max(start, year)]);
    return spans;
  });
}

/** Counts people as each step ends, so that one who is infected and later dies is counted for the steps between. */
export class PersonYears implements Observer {
  /** In simulated people, by measure and group, and then by period. Names outlast a fork, where numbers do not. */
  private readonly sums = new Map<string, Float64Array>();
  private readonly coveredKeys: string[];

  constructor(
    private readonly spans: Spans,
    private readonly periods: number,
    interventionNames: readonly string[],
    private readonly isHiv: boolean,
  ) {
    this.coveredKeys = interventionNames.map((name) => `${YEARS_COVERED}/${name}`);
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["sums"]);
  }

  onStepEnd(world: World): void {
    const spans = this.spans[world.step];
    if (spans.length === 0) return;
    const add = (key: string, heads: number): void => {
      if (heads === 0) return;
      if (!this.sums.has(key)) this.sums.set(key, new Float64Array(this.periods));
      for (const [period, years] of spans) this.sums.get(key)![period] += heads * years;
    };
    add(ALIVE_KEY, world.people.count - world.deaths.buried);
    world.held.holders.forEach((heads, name) => add(this.coveredKeys[name], heads));
    if (this.isHiv) hivOf(world).heads.forEach((heads, state) => add(STATE_KEYS[state], heads));
  }

  /** By measure and group. What nobody spent any time in is left out. */
  columns(weight: number): Map<string, Float64Array> {
    return new Map(Array.from(this.sums, ([key, sums]) => [key, sums.map((sum) => sum * weight)]));
  }
}
