// A study's `economics` after reading. No trial depends on it, so another may take its place after a run.
import type { Place } from "../../base/errors.js";

/** A range is drawn from evenly, and a mean with its sd from a lognormal. */
export type Amount = number | readonly [low: number, high: number] | { mean: number; sd: number };

export const PRICE_KINDS = ["events", "personYears", "measures", "salaries", "hires", "students", "fixed"] as const;
export type PriceKind = (typeof PRICE_KINDS)[number];

export interface Price {
  kind: PriceKind;
  name: string;
  amount: Amount;
  /** For a fixed cost that does not fall in every year. */
  years?: readonly [first: number, last: number];
  at: Place;
}

export interface Named {
  name: string;
  at: Place;
}

export const OUTCOMES = ["dalys", "infections", "deaths"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Economics {
  at: Place;
  currency?: string;
  priceYear?: number;
  source?: string;
  years?: readonly [first: number, last: number];
  discount?: { costs?: number; health?: number };
  baseYear?: number;
  threshold?: number;
  population?: { people: number; year: number };
  staff?: "needed" | "employed" | "none";
  pricesIncludeStaff?: boolean;
  outcomes?: Partial<Record<Outcome, Named>>;
  prices: Price[];
  /** Each one's prices replace those of the same kind and name. */
  scenarios: (Named & { prices: Price[] })[];
  /** The study's scenarios that `--scenario` left out. A price may be meant for one of them. */
  notRun?: string[];
}

export function allPrices({ prices, scenarios }: Economics): Price[] {
  return [...prices, ...scenarios.flatMap((one) => one.prices)];
}

/** A scenario that is run on several of a workbook's, as `Base/Name`, also goes by either part. */
export function namesScenario(name: string, id: string): boolean {
  return id === name || id.endsWith(`/${name}`) || id.startsWith(`${name}/`);
}

export function pricesIn({ prices, scenarios }: Economics, id: string): Price[] {
  const own = scenarios.filter(({ name }) => namesScenario(name, id));
  const exactLast = own.toSorted((a, b) => Number(a.name === id) - Number(b.name === id));
  return exactLast.reduce(
    (before, { prices: after }) => [
      ...before.filter(({ kind, name }) => !after.some((one) => one.kind === kind && one.name === name)),
      ...after,
    ],
    prices,
  );
}

export function placeIn({ at }: Economics, key: string): Place {
  return { ...at, path: `economics/${key}` };
}
