// A campaign's events and signals as a graph. Nothing here knows of positions.
import type { EventFlow } from "../payload.js";

/** Campaign events that hear and raise the same signals. Large campaigns repeat one for each year or place. */
export interface Step {
  flows: EventFlow[];
  hears: string[];
  raises: string[];
}

export function signalsOf({ hears, raises }: Pick<Step, "hears" | "raises">): string[] {
  return [...hears, ...raises];
}

export function stepsOf(flows: readonly EventFlow[]): Step[] {
  const steps = new Map<string, Step>();
  for (const flow of flows) {
    const { hears, gives, raises } = flow;
    const key = JSON.stringify([hears, gives, raises].map((names) => names.toSorted()));
    if (!steps.has(key)) steps.set(key, { flows: [], hears, raises });
    steps.get(key)!.flows.push(flow);
  }
  return [...steps.values()];
}

function leadsTo(from: Step, to: Step): boolean {
  return from.raises.some((signal) => to.hears.includes(signal));
}

/**
 * The sets of steps that lead to each other, largest first. Laid out together they would make one very wide drawing,
 * so sharing a signal that nothing hears, or nothing raises, does not join two.
 */
export function chainsOf(steps: readonly Step[]): Step[][] {
  const left = new Set(steps);
  const chains: Step[][] = [];
  for (const first of left) {
    left.delete(first);
    const chain = [first];
    for (const step of chain) {
      for (const other of left) {
        if (!leadsTo(step, other) && !leadsTo(other, step)) continue;
        left.delete(other);
        chain.push(other);
      }
    }
    chains.push(steps.filter((step) => chain.includes(step)));
  }
  return chains.toSorted((a, b) => b.length - a.length);
}
