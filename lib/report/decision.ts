// A decision as a page carries it.
import type { Draws } from "../value/draws.js";
import type { Decision } from "../value/terms.js";
import { rounded, type ShownDecision } from "./payload.js";
import { remarkOf } from "./remarks.js";

/** All strategies share these dots in the plane. */
const MOST_DOTS = 3000;
const MOST_DRAWS_SHOWN = 500;

export function shownDecision(point: number, { strategies, warnings }: Draws, decision: Decision): ShownDecision {
  const [first] = strategies;
  const count = Math.min(decision.draws, MOST_DRAWS_SHOWN, Math.ceil(MOST_DOTS / strategies.length));
  const shown = Array.from({ length: count }, (_, at) => Math.floor((at * decision.draws) / count));
  return {
    ...decision,
    point,
    // These take the room. The rest keep their digits, since rounding twice could differ from the sentences.
    curves: decision.curves.map((one) => ({
      ...one,
      chanceBest: one.chanceBest.map(rounded),
      expectedLoss: one.expectedLoss.map(rounded),
      evpi: rounded(one.evpi),
    })),
    clouds: strategies.map(({ cost, dalys }) => ({
      extraCost: shown.map((draw) => rounded(cost[draw] - first.cost[draw])),
      dalysAverted: shown.map((draw) => rounded(first.dalys[draw] - dalys[draw])),
    })),
    warnings: warnings.filter(({ level, isMinor }) => level === "warning" && !isMinor).map(remarkOf),
  };
}
