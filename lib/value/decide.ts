// From draws to a decision.
import { avertedIn, budgetOf, noiseIn } from "./averted.js";
import { benefitsAt, countsDalys, evpiOfAverages, standingAt, thresholdsFor } from "./benefit.js";
import type { Draws } from "./draws.js";
import { icersOf } from "./frontier.js";
import { Pairing } from "./paired.js";
import { shortageIn } from "./shortage.js";
import type { Decision } from "./terms.js";
import { FEW_DRAWS, verdictOn } from "./verdict.js";
import { about, exactly, moneyIn } from "./words.js";

export interface Question {
  /** What one will pay for a DALY averted. It replaces the input's own. */
  threshold?: number;
  /** The highest threshold of the curves. */
  upTo?: number;
}

export function decide(draws: Draws, { threshold = draws.threshold, upTo }: Question = {}): Decision {
  const { strategies, parameterSets, currency, priceYear, basis } = draws;
  const count = strategies[0].cost.length;
  const pairing = new Pairing(count, draws.tableRows ?? parameterSets);
  const icers = icersOf(strategies, pairing);
  const standing = threshold === undefined ? undefined : standingAt(strategies, threshold);
  const sets = parameterSets && new Set(parameterSets).size;
  const ofAverages =
    standing && sets && sets < count ? evpiOfAverages(strategies, parameterSets, standing.threshold) : null;
  const range = strategies.length > 1 && countsDalys(strategies) ? thresholdsFor(icers, threshold, upTo) : [];
  const curves = range.map((one) => standingAt(strategies, one));
  const averted = avertedIn(draws, icers, pairing);
  const shortage = shortageIn(draws, averted);
  const hasWorth = standing ? standing.evpi > 0 : curves.some(({ evpi }) => evpi > 0);
  const cautions = [
    hasWorth && cautionOn(draws, count, sets, ofAverages),
    pairing.units < FEW_DRAWS &&
      `${hasWorth ? "Yet so" : "So"} few draws can miss the cases in which the choice is wrong, and then understate EVPI.`,
  ];
  return {
    sentence: verdictOn(draws, icers, pairing, standing),
    caution: noiseIn(averted, draws),
    ...(shortage && { shortage }),
    threshold: threshold ?? null,
    choice: standing?.best.map((at) => strategies[at].name) ?? [],
    icers,
    evpi: standing?.evpi ?? null,
    evpiOfAverages: ofAverages,
    evpiCaution: (curves.length > 0 && count > 1 && cautions.filter(Boolean).join(" ")) || null,
    strategies: strategies.map(({ name }) => name),
    draws: count,
    countsDalys: countsDalys(strategies),
    averted,
    benefits: standing ? benefitsAt(strategies, standing, pairing) : [],
    curves,
    budget: budgetOf(draws, pairing),
    costByItem: strategies.flatMap(({ name, costByItem = [] }) =>
      costByItem.map((one) => ({ strategy: name, ...one })),
    ),
    currency,
    priceYear,
    basis,
  };
}

/** EVPI prices all that varies between draws, but no research could foretell a simulation's own luck. */
function cautionOn(draws: Draws, count: number, sets: number | undefined, ofAverages: number | null): string {
  const { simulatedPeople: people, currency } = draws;
  const chance = people === undefined ? "chance in the model" : `chance among ${about(people)} simulated people`;
  if (sets === 1)
    return `The draws share all their parameters and differ only by ${chance}, which no research could remove. So this EVPI is not the worth of any study, and the curves show nothing of how uncertain the parameters are.`;
  const effect = "inflates EVPI and flattens the acceptability curves";
  const lead = people === undefined ? `Any ${chance}` : `C${chance.slice(1)}`;
  if (sets !== undefined && sets < count)
    return ofAverages === null
      ? `${lead} ${effect}, so take EVPI as an upper bound.`
      : `${lead} ${effect}. On the averages of the ${exactly(sets)} parameter sets, which hold less of it, EVPI is ${moneyIn(currency)(ofAverages)}. That is still an upper bound.`;
  return `${lead} ${effect}, since no research could remove it. Take EVPI as an upper bound, or ${people === undefined ? "" : "simulate more people, or "}run several draws of each parameter set.`;
}
