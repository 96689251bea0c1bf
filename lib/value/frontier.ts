// Dominance, extended dominance and ICERs, as dampack's calculate_icers defines them.
import type { Strategy } from "./draws.js";
import { isSame, less, meanOf, type Pairing } from "./paired.js";
import type { Icer } from "./terms.js";

interface Mean {
  of: Strategy;
  cost: number;
  dalys: number;
}

const isAbove = (one: number, other: number): boolean => one > other && !isSame(one, other);
const slope = (from: Mean, to: Mean): number => (to.cost - from.cost) / (from.dalys - to.dalys);

/** Of strategies that are equal, the first given is on the frontier and dominates the rest. */
export function icersOf(strategies: readonly Strategy[], pairing: Pairing): Icer[] {
  const apart = (one: number, other: number): number => (isSame(one, other) ? 0 : one - other);
  const byCost = strategies
    .map((of): Mean => ({ of, cost: meanOf(of.cost), dalys: meanOf(of.dalys) }))
    .toSorted((a, b) => apart(a.cost, b.cost) || apart(a.dalys, b.dalys));
  const undominated: Mean[] = [];
  const frontier: Mean[] = [];
  for (const one of byCost) {
    if (undominated.length > 0 && !isAbove(undominated.at(-1)!.dalys, one.dalys)) continue;
    undominated.push(one);
    while (frontier.length > 1 && isAbove(slope(frontier.at(-2)!, frontier.at(-1)!), slope(frontier.at(-1)!, one)))
      frontier.pop();
    frontier.push(one);
  }

  const row = ({ of, cost, dalys }: Mean, status: Icer["status"], against: Mean[]): Icer => ({
    strategy: of.name,
    status,
    icer: null,
    icerLow: null,
    icerHigh: null,
    extraCost: null,
    dalysAverted: null,
    cost,
    dalys,
    against: against.map((one) => one.of.name),
  });
  const step = (one: Mean, at: number): Icer => {
    if (at === 0) return row(one, "ND", []);
    const before = frontier[at - 1];
    const [cost, averted] = [less(one.of.cost, before.of.cost), less(before.of.dalys, one.of.dalys)];
    const { value, low, high } = pairing.ratio(cost, averted);
    return {
      ...row(one, "ND", [before]),
      icer: value ?? slope(before, one),
      icerLow: low,
      icerHigh: high,
      extraCost: meanOf(cost),
      dalysAverted: meanOf(averted),
    };
  };
  const mixFor = (one: Mean): Mean[] => {
    const after = frontier.findIndex(({ dalys }) => dalys < one.dalys);
    return frontier.slice(after - 1, after + 1);
  };
  const betterThan = (one: Mean): Mean => {
    const dominates = ({ cost, dalys }: Mean): boolean => !isAbove(cost, one.cost) && !isAbove(dalys, one.dalys);
    return frontier.findLast(dominates) ?? undominated.findLast(dominates)!;
  };
  return [
    ...frontier.map(step),
    ...undominated.filter((one) => !frontier.includes(one)).map((one) => row(one, "ED", mixFor(one))),
    ...byCost.filter((one) => !undominated.includes(one)).map((one) => row(one, "D", [betterThan(one)])),
  ];
}
