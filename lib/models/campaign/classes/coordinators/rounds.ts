// What the coordinators that hand out in rounds have in common.
import type { Located } from "../../../../input/located.js";
import type { Coordinator } from "../../compile/define.js";
import { criteriaOf, EVERYONE, NODE_FILTERS, nodeFilter, PERSON_FILTERS, testOf } from "../../compile/filters.js";
import { payload } from "../../compile/nested.js";
import { type Values, whole } from "../../parameters/parameters.js";
import type { Scope } from "../../compile/scope.js";
import type { Node } from "../../world/hooks.js";
import type { World } from "../../world/world.js";
import { warnOfEarlyRounds } from "../shared/early-offers.js";
import { chooseAtRandom, notWaiting } from "./search.js";

export const RECIPIENTS = { ...PERSON_FILTERS, ...NODE_FILTERS, Intervention_Config: payload };
export const REPETITIONS = {
  Number_Repetitions: whole(1, -1, 10_000),
  Timesteps_Between_Repetitions: whole(-1, -1, 10_000),
};

export type Round = (world: World, nodes: readonly Node[], coverageOf: (node: Node) => number) => void;

/** One round of hand-outs, to each qualifying person by chance or to a number of them, or to each qualifying node. */
export function roundOf(
  values: Values<typeof RECIPIENTS>,
  scope: Scope,
  source: Located,
  { isSelective = false, count = -1 } = {},
): Round {
  const criteria = criteriaOf(values, scope, source);
  const qualifies = testOf(criteria);
  const admits = nodeFilter(values);
  const given = values.Intervention_Config;
  const decision = scope.decision("coverage");
  if (given?.kind !== "person intervention") {
    if (given && (qualifies !== EVERYONE || isSelective)) {
      scope.problems.error(
        source.at,
        "This coordinator chooses among people, but hands out an intervention for nodes.",
        "Move the targeting and coverage into the intervention.",
      );
    }
    return (_, nodes) => nodes.filter(admits).forEach((node) => node.give(given!.product));
  }
  return (world, nodes, coverageOf) => {
    if (count >= 0) {
      const open = notWaiting(world, criteria, given.product);
      for (const person of chooseAtRandom(world, nodes.filter(admits), open, count, decision))
        world.held.give(given.product, person);
      return;
    }
    for (const node of nodes.filter(admits)) {
      const coverage = coverageOf(node);
      for (const person of world.occupants(node).slice()) {
        if (qualifies(world, person) && world.happens(coverage, decision, person))
          world.held.give(given.product, person);
      }
    }
  };
}

export function repeated(
  values: Values<typeof REPETITIONS & typeof RECIPIENTS>,
  scope: Scope,
  source: Located,
  round: (world: World, nodes: readonly Node[]) => void,
): Coordinator {
  const { Number_Repetitions: repetitions, Timesteps_Between_Repetitions: interval } = values;
  const { at } = source.child("Number_Repetitions");
  if (repetitions === 0) scope.problems.error(at, "Number_Repetitions is 0.", "Give 1 or more, or -1 for no end.");
  else if (repetitions !== 1 && interval <= 0) {
    scope.problems.warning(
      at,
      "Number_Repetitions has no effect without Timesteps_Between_Repetitions: there is one round.",
      "Give the steps between rounds.",
    );
  }
  const rounds = interval <= 0 ? 1 : repetitions < 0 ? Infinity : repetitions;
  if (rounds > 1) warnOfEarlyRounds(values.Intervention_Config, interval, scope, source);
  scope.lastsUntilYear(scope.clock.yearOfDay(scope.startDay + (rounds - 1) * interval * scope.clock.dt));
  const first = scope.startStep;
  const last = rounds > 1 ? first + (rounds - 1) * interval : first;
  const isDue = (step: number): boolean =>
    step === first || (step > first && step <= last && (step - first) % interval === 0);
  scope.overTime(Object.keys(REPETITIONS), (step) => isDue(step) || undefined);
  return {
    update(world, nodes) {
      if (isDue(world.step)) round(world, nodes);
      return world.step < last;
    },
  };
}
