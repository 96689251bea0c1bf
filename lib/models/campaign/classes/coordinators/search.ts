// Searches of whole nodes, which some coordinators make in every step.
import { type Criteria, EVERYONE, narrowed } from "../../compile/filters.js";
import { IntList } from "../../state/int-list.js";
import { LIFE } from "../../state/people.js";
import type { Decision } from "../../world/chance.js";
import type { Intervention, Node } from "../../world/hooks.js";
import type { World } from "../../world/world.js";

const candidates = new IntList();

/** Those of the right sex and age. The list is good until the next search. */
function narrow(world: World, nodes: readonly Node[], { otherSex, youngest, oldest }: Criteria): IntList {
  const { female, ageAtStart, life } = world.people;
  // Coordinators act before anyone has aged in the step.
  const elapsed = world.agePerStep * world.step;
  candidates.reserve(world.people.count + 1);
  const { items } = candidates;
  let kept = 0;
  for (const node of nodes) {
    // Between journeys, its only stale members are the dead.
    const present = node.members;
    // There is no branch here, since a processor cannot foresee a person's sex or age.
    for (let index = 0; index < present.length; index++) {
      const person = (items[kept] = present[index]);
      const age = ageAtStart[person] + elapsed;
      kept += +(female[person] !== otherSex) & +(age >= youngest) & +(age <= oldest) & +(life[person] !== LIFE.gone);
    }
  }
  candidates.length = kept;
  return candidates;
}

/** Leaves out those who are already waiting for an intervention, on whom a place would be wasted. */
export function notWaiting({ gate }: World, criteria: Criteria, intervention: Intervention): Criteria {
  return gate ? narrowed(criteria, (_, person) => !gate.promised(intervention, person)) : criteria;
}

export function peopleIn(world: World, nodes: readonly Node[], criteria: Criteria): number[] {
  const { items, length } = narrow(world, nodes, criteria);
  const { others } = criteria;
  const found: number[] = [];
  for (let index = 0; index < length; index++)
    if (others === EVERYONE || others(world, items[index])) found.push(items[index]);
  return found;
}

/**
 * Up to `count` of those who qualify, in their own order. Each has a draw of their own, and the lowest win, so the
 * slower tests are made only of those with low draws. Nobody may face the same decision twice in a step.
 */
export function chooseAtRandom(
  world: World,
  nodes: readonly Node[],
  criteria: Criteria,
  count: number,
  decision: Decision,
): number[] {
  if (count <= 0) return [];
  const { items, length } = narrow(world, nodes, criteria);
  const { luck } = world.people;
  const stream = world.chance.streamOf(decision);
  const { step } = world;
  const passed: { index: number; draw: number }[] = [];
  // Bands of draws are tried from the lowest, each wide enough to be the last if the earlier ones are any guide.
  for (let from = 0, to = 0; passed.length < count && to < 1; from = to) {
    const expected = from === 0 ? length / 2 : (passed.length + 0.5) / from;
    to = from + (1.5 * (count - passed.length) + 8) / expected;
    for (let index = 0; index < length; index++) {
      const draw = stream.uniform(luck[items[index]], step);
      if (draw < to && draw >= from && criteria.others(world, items[index])) passed.push({ index, draw });
    }
  }
  return passed
    .toSorted((a, b) => a.draw - b.draw)
    .slice(0, count)
    .toSorted((a, b) => a.index - b.index)
    .map(({ index }) => items[index]);
}
