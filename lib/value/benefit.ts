// Net benefit, acceptability, expected loss and the value of perfect information.
import type { Strategy } from "./draws.js";
import { drawsBySet, less, meanOf, type Pairing, ROUNDING } from "./paired.js";
import type { Benefit, Icer, Standing } from "./terms.js";

const STEPS = 100;
/** Beyond this many times the threshold, a curve would leave no room for what is near it. */
const WIDEST_RANGE = 5;

type Outcomes = Pick<Strategy, "cost" | "dalys">;

export function countsDalys(strategies: readonly Outcomes[]): boolean {
  return strategies.some(({ dalys }) => dalys.some((lost) => lost !== 0));
}

export function netBenefit({ cost, dalys }: Outcomes, threshold: number): Float64Array {
  return cost.map((spent, draw) => 0 - threshold * dalys[draw] - spent);
}

/** Strategies that tie in a draw share it equally. */
export function standingAt(strategies: readonly Outcomes[], threshold: number): Standing {
  const draws = strategies[0].cost.length;
  const count = strategies.length;
  const [wins, losses, benefits] = [0, 0, 0].map(() => new Float64Array(count));
  let allSlack = 0;
  for (let draw = 0; draw < draws; draw++) {
    let most = -Infinity;
    let slack = 0;
    for (let at = 0; at < count; at++) {
      const harm = threshold * strategies[at].dalys[draw];
      const spent = strategies[at].cost[draw];
      benefits[at] = -harm - spent;
      if (benefits[at] <= most) continue;
      most = benefits[at];
      slack = ROUNDING * (Math.abs(harm) + Math.abs(spent));
    }
    let winners = 0;
    for (let at = 0; at < count; at++) if (most - benefits[at] <= slack) winners++;
    for (let at = 0; at < count; at++) {
      if (most - benefits[at] <= slack) wins[at] += 1 / winners;
      else losses[at] += most - benefits[at];
    }
    allSlack += slack;
  }
  const least = Math.min(...losses);
  return {
    threshold,
    best: [...losses.keys()].filter((at) => losses[at] - least <= allSlack),
    chanceBest: Array.from(wins, (won) => won / draws),
    expectedLoss: Array.from(losses, (lost) => lost / draws),
    evpi: least / draws,
  };
}

export function benefitsAt(strategies: readonly Strategy[], standing: Standing, pairing: Pairing): Benefit[] {
  const { threshold, chanceBest, expectedLoss } = standing;
  const first = netBenefit(strategies[0], threshold);
  return strategies.map((strategy, at) => {
    const benefits = netBenefit(strategy, threshold);
    const mean = meanOf(benefits);
    return {
      strategy: strategy.name,
      netMonetaryBenefit: mean,
      netHealthBenefit: threshold > 0 ? mean / threshold : null,
      incremental: pairing.describe(less(benefits, first)),
      chanceBest: chanceBest[at],
      expectedLoss: expectedLoss[at],
    };
  });
}

/** Each draw is replaced by the average of its parameter set, so every strategy's mean stays as it was. */
export function evpiOfAverages(strategies: readonly Outcomes[], parameterSets: number[], threshold: number): number {
  const sets = drawsBySet(parameterSets);
  const averaged = (values: Float64Array): Float64Array => {
    const averages = new Float64Array(values.length);
    for (const set of sets) {
      const mean = meanOf(Float64Array.from(set, (draw) => values[draw]));
      for (const draw of set) averages[draw] = mean;
    }
    return averages;
  };
  const smoothed = strategies.map(({ cost, dalys }) => ({ cost: averaged(cost), dalys: averaged(dalys) }));
  return standingAt(smoothed, threshold).evpi;
}

/** Even steps from 0, with the threshold, and with each ICER, since EVPI has its peaks there. */
export function thresholdsFor(icers: readonly Icer[], threshold?: number, upTo?: number): number[] {
  const turns = icers.flatMap(({ icer }) => icer ?? []);
  const pastAll = 1.5 * Math.max(0, ...turns);
  const wanted = threshold ? Math.max(2 * threshold, Math.min(WIDEST_RANGE * threshold, pastAll)) : pastAll;
  const top = upTo ?? roundedUp(wanted || scaleOf(icers));
  const steps = Array.from({ length: STEPS + 1 }, (_, step) => Number(((top * step) / STEPS).toPrecision(12)));
  const marked = [threshold ?? 0, ...turns].filter((one) => one <= top);
  return [...new Set([...steps, ...marked])].toSorted((a, b) => a - b);
}

/** Where one strategy dominates, the threshold at which health comes to weigh as much as cost. */
function scaleOf(icers: readonly Icer[]): number {
  const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const scale = (2 * span(icers.map(({ cost }) => cost))) / span(icers.map(({ dalys }) => dalys));
  return scale > 0 && scale < Infinity ? scale : 1000;
}

function roundedUp(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${[1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].find((round) => round >= Number(digits))}e${exponent}`);
}
