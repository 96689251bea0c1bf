import type { Draws, Strategy } from "../../lib/value/draws.js";

export type Given = Record<string, [cost: number[], dalys: number[], more?: Partial<Strategy>]>;

export function someDraws(given: Given, more: Partial<Draws> = {}): Draws {
  const strategies = Object.entries(given).map(([name, [cost, dalys, rest]]) => ({
    name,
    cost: Float64Array.from(cost),
    dalys: Float64Array.from(dalys),
    ...rest,
  }));
  return { strategies, basis: [], warnings: [], ...more };
}

/** The values over and over, to make `count` draws. */
export const cycle = (count: number, ...values: number[]) =>
  Array.from({ length: count }, (_, draw) => values[draw % values.length]);
