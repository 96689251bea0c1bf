// Whether strategies can be set against each other, trial by trial, and what the user should know of how they differ.
import { InputError } from "../../base/errors.js";
import type { Problems } from "../../input/problems.js";
import { weightPaths } from "../../models/campaign/files/health.js";
import { range } from "../../models/layout.js";
import { postsValues } from "../../models/workforce/staff/posts.js";
import { FAILED } from "../../run/columns/columns.js";
import { valuesByPeriod } from "../../run/open/measures.js";
import { allPrices, type Economics, placeIn } from "../../study/basics/economics.js";
import { memberOf } from "../../study/basics/parameter-sets.js";
import { groupsOf, reportedYears } from "../../study/priced.js";
import type { OpenCase } from "./priced-case.js";
import { staffBasis } from "./staff.js";
import { studyIn } from "../../study/cases.js";

export type Named = OpenCase & { name: string };

/** The first strategy that is unlike the first of all. */
function unlike(cases: readonly Named[], keyOf: (one: Named) => unknown): Named | undefined {
  const keys = cases.map((one) => JSON.stringify(keyOf(one)));
  return cases[keys.findIndex((key) => key !== keys[0])];
}

export function countedYears(cases: readonly Named[], economics: Economics): number[] {
  const [first, last] = economics.years ?? reportedYears(cases[0].quantities);
  for (const { name, quantities } of cases) {
    const [from, to] = reportedYears(quantities);
    if (economics.years ? from > first || to < last : from !== first || to !== last)
      throw new InputError({
        at: placeIn(economics, "years"),
        problem: `${name} reports ${from}-${to}, so it cannot be compared over ${first}-${last}.`,
        remedy: "Give `economics` years that every strategy has.",
      });
  }
  return range(last - first + 1, first);
}

export function checkAlike(cases: readonly Named[], economics: Economics, problems: Problems): void {
  const [{ name: base, campaign, inputs }] = cases;
  const people = unlike(cases, (one) => {
    const plan = one.campaign?.plan;
    return plan && [plan.initialPeople, plan.settings.weight, plan.clock.years[0], plan.clock.dt];
  });
  if (people)
    problems.error(
      {},
      `${people.name} simulates other people or steps than ${base}, so their trials do not pair.`,
      "Give every strategy the same population, sampling, start and time step, or leave it out with --scenario.",
    );
  const weighed = unlike(cases, (one) => one.campaign && weightPaths(one.campaign.files.health));
  if (weighed)
    problems.warning(
      {},
      `${weighed.name} has other disability weights than ${base}, and that alone changes its DALYs.`,
      "To try other weights, sweep them and compare the scenarios at each --point.",
    );
  const staffed = unlike(cases, (one) =>
    postsValues(one.inputs.posts ?? []).filter(([path]) => path.startsWith("staff/")),
  );
  if (staffed && staffBasis(economics, staffed) === "needed")
    problems.warning(
      placeIn(economics, "staff"),
      `${staffed.name} has other staff than ${base}, but salaries are for those who are needed, so that costs nothing.`,
      "Give `staff: employed` under `economics` to pay for the staff there are.",
    );
  const fixed = allPrices(economics).find(({ kind }) => kind === "fixed");
  if (fixed && campaign && campaign.plan.settings.populationScale !== 1 && !inputs.workbook && !economics.population)
    problems.warning(
      fixed.at,
      "Fixed costs count in full, while x_Base_Population has scaled the people who benefit.",
      "Give the real population, as in `population: { people: 15000000, year: 2020 }` under `economics`.",
    );
}

/** The trials, from 0, that failed in no strategy. */
export async function keptTrials(cases: readonly Named[], problems: Problems): Promise<Int32Array> {
  const { trials } = cases[0].run.record;
  const hasFailed = new Uint8Array(trials);
  for (const { run, index, layout, quantities } of cases)
    for (const series of quantities.isOwn ? groupsOf(quantities, FAILED) : [])
      for await (const [, values] of valuesByPeriod(run, index, series, layout))
        values.forEach((value, trial) => (hasFailed[trial] |= Number(value === 1)));
  const kept = new Int32Array(trials).map((_, trial) => trial).filter((trial) => !hasFailed[trial]);
  const remedy = "Correct the model, and run it again.";
  if (kept.length === 0)
    throw new InputError({ at: {}, problem: "Every trial failed in one strategy or another.", remedy });
  if (kept.length < trials)
    problems.warning(
      {},
      `${trials - kept.length} of ${trials} trials failed in some strategy, and are left out of all, which may bias the choice.`,
      remedy,
    );
  return kept;
}

/** However else they differ, trials of one row are no independent evidence on the parameters. */
export function repeatedRows({ run }: OpenCase, kept: Int32Array): number[] | undefined {
  const sets = studyIn(run)?.parameterSets;
  if (!sets || run.record.trials <= sets.rows.length) return undefined;
  return Array.from(kept, (trial) => memberOf(sets, trial + 1).row);
}

/** A workbook, or a user's model, may draw its parameters within a trial, where they cannot be told from chance. */
export function parameterSetsOf(
  { run, campaign, inputs }: OpenCase,
  economics: Economics,
  kept: Int32Array,
): number[] | undefined {
  const sets = studyIn(run)?.parameterSets;
  if (inputs.workbook || (!campaign && !sets)) return undefined;
  const hasOwnPrices = allPrices(economics).some(({ amount }) => typeof amount !== "number");
  return Array.from(kept, (trial) => (hasOwnPrices ? trial : sets ? memberOf(sets, trial + 1).row : 0));
}
