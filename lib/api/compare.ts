import type { PlaceOptions } from "../cloud/client/types.js";
import { type Comparison, compareCases, type Side } from "../analysis/compare.js";
import { InputError } from "../base/errors.js";
import { range } from "../models/layout.js";
import type { MeasureChoice } from "../models/model.js";
import { requireComplete } from "../run/format/record.js";
import { Run } from "../run/open/run.js";
import { explainUnreadTrials } from "../run/open/trial-file.js";
import type { Store } from "../store/store.js";
import { withRun } from "./places.js";
import { chosenCase } from "./trial.js";

const MOST_POINTS_UNASKED = 20;

export interface CompareOptions extends MeasureChoice, PlaceOptions {
  /** A second run, which is compared with the first. */
  other?: string;
  /** Of two or more, the first is the base and the rest are compared with it. One only narrows the choice. */
  scenarios?: readonly string[];
  /** Sweep points, likewise. */
  points?: readonly number[];
}

/**
 * Differences and ratios between scenarios, sweep points or two runs, trial by trial where they share a seed.
 * By default a run's scenarios are compared with its first, or else its points with its first.
 */
export function compare(run: string, options: CompareOptions = {}): Promise<Comparison[]> {
  return withRun(run, options, async ({ store }) => {
    const base = await openComplete(store);
    if (options.other === undefined) return compareAll(pairsWithin(base, options), options);
    return withRun(options.other, options, async (place) =>
      compareAll(pairsBetween(base, await openComplete(place.store), options), options),
    );
  });
}

async function openComplete(store: Store): Promise<Run> {
  const run = await Run.open(store);
  requireComplete(store, run.record);
  return run;
}

async function compareAll(pairs: readonly [Side, Side][], choice: MeasureChoice): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  try {
    for (const [base, other] of pairs) comparisons.push(await compareCases(base, other, choice));
  } catch (error) {
    throw explainUnreadTrials(error);
  }
  return comparisons;
}

function sideOf(run: Run, scenario: string | undefined, point: number | undefined): Side {
  return { run, index: chosenCase(run.record, { scenario, point }) };
}

function refuse(problem: string, remedy: string): never {
  throw new InputError({ at: {}, problem, remedy });
}

function pairsWithin(run: Run, { scenarios = [], points = [] }: CompareOptions): [Side, Side][] {
  const { record } = run;
  const isByScenario =
    scenarios.length > 1 ||
    (points.length < 2 && record.scenarios.length > 1 && (scenarios.length === 0 || record.points === 1));
  if (isByScenario) {
    const named =
      scenarios.length > 1
        ? scenarios
        : scenarios.length === 1
          ? [record.scenarios[0], scenarios[0]]
          : record.scenarios;
    return (points.length > 0 ? points : [0]).flatMap((point) =>
      named.slice(1).map((id): [Side, Side] => [sideOf(run, named[0], point), sideOf(run, id, point)]),
    );
  }
  if (points.length === 0 && record.points === 1)
    refuse("This run has one scenario and one point.", "Give a second run to compare it with.");
  if (points.length === 0 && record.points > MOST_POINTS_UNASKED)
    refuse(`This run has ${record.points} points.`, "Choose some, as in --point 0 --point 7.");
  const [first, ...rest] = points.length > 1 ? points : points.length === 1 ? [0, points[0]] : range(record.points);
  return rest.map((point) => [sideOf(run, scenarios[0], first), sideOf(run, scenarios[0], point)]);
}

function pairsBetween(base: Run, other: Run, { scenarios = [], points = [] }: CompareOptions): [Side, Side][] {
  if (scenarios.length > 2 || points.length > 2)
    refuse("Two runs take at most two scenarios and two points.", "Give one for both runs, or one for each.");
  const pair = (own: string | undefined, others: string | undefined): [Side, Side] => [
    sideOf(base, own, points[0]),
    sideOf(other, others, points.at(-1)),
  ];
  if (scenarios.length > 0) return [pair(scenarios[0], scenarios.at(-1))];
  const shared = base.record.scenarios.filter((id) => other.record.scenarios.includes(id));
  return shared.length > 0 ? shared.map((id) => pair(id, id)) : [pair(undefined, undefined)];
}
