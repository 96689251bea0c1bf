// The one sentence: what to choose, and how sure that is.
import { countsDalys, netBenefit } from "./benefit.js";
import type { Draws, Strategy } from "./draws.js";
import { isSame, less, mayBeNone, type Pairing } from "./paired.js";
import type { Icer, Standing } from "./terms.js";
import { exactly, joined, type Money, moneyIn, share } from "./words.js";

/** With fewer, a share of the draws can be uncertain by more than 18 points either way. */
export const FEW_DRAWS = 30;
const MOST_NAMED = 4;

const isAlike = (one: Strategy, other: Strategy): boolean =>
  [less(one.cost, other.cost), less(one.dalys, other.dalys)].every((apart) => apart.every((value) => value === 0));

export function verdictOn(draws: Draws, icers: readonly Icer[], pairing: Pairing, standing?: Standing): string {
  const { strategies } = draws;
  const [first] = strategies;
  if (strategies.length === 1)
    return `There is only one strategy, ${first.name}, so there is nothing to choose between.`;
  if (strategies.every((one) => isAlike(one, first)))
    return "The strategies have the same cost and the same DALYs in every draw, so nothing here speaks for one over another.";
  const money = moneyIn(draws.currency);
  const frontier = icers.filter(({ status }) => status === "ND");
  const equalsOf = ({ cost, dalys }: Icer): string[] =>
    icers.filter((one) => isSame(one.cost, cost) && isSame(one.dalys, dalys)).map(({ strategy }) => strategy);
  const limit = limitOf(strategies, pairing);
  if (!standing && frontier.length > 1)
    return `No threshold was given: ${byThreshold(frontier, (one) => either(equalsOf(one)), money)}${limit ? `, but ${limit}` : ""}.`;

  const names = standing?.best.map((at) => strategies[at].name) ?? equalsOf(frontier[0]);
  const chosen = strategies.filter(({ name }) => names.includes(name));
  const isChanceAlone = new Set(draws.parameterSets).size === 1;
  const sample = `of the ${exactly(pairing.draws)} draws${isChanceAlone ? " (which differ by chance alone)" : ""}`;
  if (!countsDalys(strategies)) {
    const cheapest = `${either(names)} is the cheapest on average`;
    const held =
      pairing.draws > 1 && vary(strategies) ? `, and in ${share(shareDominant(chosen, strategies))} ${sample}` : "";
    return `No DALYs are counted, so this says nothing of value for money: ${cheapest}${held}.`;
  }
  const isDominant = frontier.length === 1 && names.length === equalsOf(frontier[0]).length;
  const reasons = [
    ...(chosen.length > 1 ? ["which are equally good on average"] : []),
    ...(isDominant && chosen.length < strategies.length ? [dominance(frontier[0], icers, names)] : []),
  ];
  const at = standing ? `At ${money(standing.threshold, exactly)} for a DALY averted` : "At any threshold";
  const advice = [`${at}, choose ${either(names)}`, ...reasons].join(", ");
  if (chosen.length === strategies.length) return `${advice}${limit ? `, but ${limit}` : ""}.`;
  if (!vary(strategies) || pairing.draws === 1) return `${advice}, but ${limit}.`;

  const subject = chosen.length > 1 ? "one of them" : "it";
  if (!standing) {
    const held = `${subject} is unbeaten on both counts in ${share(shareDominant(chosen, strategies))} ${sample}`;
    return `${advice}: ${held}${limit ? `, but ${limit}` : ""}.`;
  }
  const chance = standing.best.reduce((sum, one) => sum + standing.chanceBest[one], 0);
  const rivals = strategies.flatMap((one, place) =>
    chosen.includes(one) ? [] : { ...one, chance: standing.chanceBest[place], loss: standing.expectedLoss[place] },
  );
  const likeliest = rivals.reduce((most, one) => (one.chance > most.chance ? one : most));
  const second = rivals.reduce((least, one) => (one.loss < least.loss ? one : least));
  const lead = less(netBenefit(chosen[0], standing.threshold), netBenefit(second, standing.threshold));
  const doubt = limit ?? (mayBeNone(pairing.describe(lead)) && `more draws could put ${second.name} ahead`);
  const record =
    likeliest.chance > chance && share(likeliest.chance) !== share(chance)
      ? `${subject} gains most on average, though it is the best in only ${share(chance)} ${sample} and ${likeliest.name} in ${share(likeliest.chance)}${doubt ? `, and ${doubt}` : ""}`
      : `${subject} is the best in ${share(chance)} ${sample}${doubt ? `, but ${doubt}` : ""}`;
  return `${advice}: ${record}.`;
}

function either(names: readonly string[]): string {
  const rest = names.length - (MOST_NAMED - 1);
  return joined(names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `any of ${rest} others`] : names, "or");
}

function vary(strategies: readonly Strategy[]): boolean {
  const varies = (values: Float64Array): boolean => values.some((value) => !isSame(value, values[0]));
  return strategies.some(({ cost, dalys }) => varies(cost) || varies(dalys));
}

/** Why the draws cannot say how sure a choice is, if they cannot. */
function limitOf(strategies: readonly Strategy[], { draws, units }: Pairing): string | undefined {
  if (draws === 1) return "a single draw cannot say how sure that is";
  if (!vary(strategies)) return "the draws are all alike, so they cannot say how sure that is";
  if (units >= FEW_DRAWS) return undefined;
  return `${units} ${units < draws ? "parameter sets" : "draws"} are too few to say how sure that is`;
}

function dominance({ cost, dalys }: Icer, icers: readonly Icer[], chosen: readonly string[]): string {
  const others = icers.filter(({ strategy }) => !chosen.includes(strategy));
  const price = others.some((one) => isSame(one.cost, cost)) ? "no dearer" : "cheaper";
  const health = others.some((one) => isSame(one.dalys, dalys)) ? "no worse" : "better";
  const rest = others.length === 1 ? others[0].strategy : "every other";
  return `${chosen.length > 1 ? "and" : "which on average is"} ${price} and ${health} for health than ${rest}`;
}

function shareDominant(chosen: readonly Strategy[], all: readonly Strategy[]): number {
  const isLeast = (own: number, other: number): boolean => own < other || isSame(own, other);
  const holds = (_: number, draw: number): boolean =>
    chosen.some(({ cost, dalys }) =>
      all.every((other) => isLeast(cost[draw], other.cost[draw]) && isLeast(dalys[draw], other.dalys[draw])),
    );
  return all[0].cost.filter(holds).length / all[0].cost.length;
}

function byThreshold(frontier: readonly Icer[], nameOf: (one: Icer) => string, money: Money): string {
  // One that lies on the line between its neighbours is never the only best.
  const [cheapest, ...steps] = frontier.filter(
    ({ icer }, at) => icer === null || !isSame(icer, frontier[at + 1]?.icer ?? -1),
  );
  const last = steps.pop()!;
  const between =
    steps.length + 2 > MOST_NAMED
      ? [`one of ${steps.length} others on the frontier from there`]
      : steps.map((one) => `${nameOf(one)} from ${money(one.icer!)}`);
  const start = `choose ${nameOf(cheapest)} if a DALY averted is worth less than ${money((steps[0] ?? last).icer!)}`;
  return [start, ...between, `and ${nameOf(last)} above ${steps.length > 0 ? money(last.icer!) : "that"}`].join(", ");
}
