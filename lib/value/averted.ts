// Each strategy against the first: what it averts, what it costs, and what it adds to each year's budget.
import { countsDalys } from "./benefit.js";
import type { Draws } from "./draws.js";
import { less, mayBeNone, meanOf, type Pairing } from "./paired.js";
import type { Averted, BudgetYear, Gain, Icer } from "./terms.js";
import { about, joined, type Money, moneyIn } from "./words.js";

export const OUTCOMES = ["infections", "deaths", "dalys"] as const;
const NOUNS = { infections: "infection", deaths: "death", dalys: "DALY" };

export function avertedIn(
  { strategies: [first, ...others], currency }: Draws,
  icers: readonly Icer[],
  pairing: Pairing,
): Averted[] {
  const money = moneyIn(currency);
  const hasHealth = countsDalys([first, ...others]);
  return others.map((other) => {
    const cost = less(other.cost, first.cost);
    const gainIn = (outcome: (typeof OUTCOMES)[number]): Gain | undefined => {
      const [without, within] = [first[outcome], other[outcome]];
      const averted = without && within && less(without, within);
      return averted && { averted: pairing.describe(averted), costOfEach: pairing.ratio(cost, averted) };
    };
    const figures = {
      extraCost: pairing.describe(cost),
      dalys: gainIn("dalys")!,
      infections: gainIn("infections"),
      deaths: gainIn("deaths"),
    };
    const place = placeAmongOthers(
      icers.find(({ strategy }) => strategy === other.name)!,
      first.name,
      money,
    );
    const sentence = `Against ${first.name}, ${other.name} ${account(figures, money, hasHealth)}${hasHealth ? place : ""}`;
    return { strategy: other.name, sentence, ...figures };
  });
}

type Figures = Omit<Averted, "strategy" | "sentence">;

function account(figures: Figures, money: Money, hasHealth: boolean): string {
  const { extraCost } = figures;
  const changes = OUTCOMES.flatMap((outcome) =>
    figures[outcome] ? { noun: NOUNS[outcome], ...figures[outcome].averted } : [],
  );
  const told = (verb: string, sign: number): string[] => {
    const some = changes.filter(({ mean }) => Math.sign(mean) === sign);
    const counts = some.map(
      ({ mean, noun }) => `${about(sign * mean)} ${noun}${about(sign * mean) === "1" ? "" : "s"}`,
    );
    return some.length > 0 ? [`${verb} ${joined(counts)}`] : [];
  };
  const health = [...told("averts", 1), ...told("adds", -1)].join(" but ") || (hasHealth && "leaves health as it is");
  const cost =
    extraCost.mean === 0 ? "the same" : `${money(Math.abs(extraCost.mean))} ${extraCost.mean > 0 ? "more" : "less"}`;
  const open = [...changes.filter(mayBeNone).map(({ noun }) => `${noun}s`), ...(mayBeNone(extraCost) ? ["cost"] : [])];
  const doubt = open.length > 0 ? ` These draws cannot tell the change in ${joined(open, "or")} from none.` : "";
  return `${health ? `${health}, and ` : ""}costs ${cost}${priceOfHealth(figures, money)}.${doubt}`;
}

/** A strategy can look a bargain against the first, and still be poor value beside another. */
function placeAmongOthers({ status, icer, against }: Icer, first: string, money: Money): string {
  if (against.every((name) => name === first)) return "";
  if (status === "ND") return ` Beyond ${against[0]}, each further DALY averted costs ${money(icer!)}.`;
  return status === "D"
    ? ` ${against[0]} does as well or better for no more.`
    : ` A mix of ${joined(against)} does better.`;
}

/** Only a trade has a price. A negative ratio could as well be the best of strategies as the worst. */
function priceOfHealth({ extraCost, dalys: { averted, costOfEach } }: Figures, money: Money): string {
  const { value, low, high } = costOfEach;
  if (value === null || value <= 0) return "";
  const from = low !== null && low < 0 ? "below 0" : money(low ?? 0);
  const none = mayBeNone(averted) ? " (with no confidence interval)" : "";
  const interval = low === null ? none : from === money(high!) ? "" : ` (95% confidence: ${from} to ${money(high!)})`;
  return `: ${money(value)} ${extraCost.mean > 0 ? "for each DALY averted" : "saved for each DALY added"}${interval}`;
}

/** The frontier goes by means, and so looks as sure of these as of any. */
export function noiseIn(averted: readonly Averted[], { strategies, simulatedPeople }: Draws): string | null {
  const open = averted.filter(({ dalys }) => mayBeNone(dalys.averted)).length;
  if (open < 2) return null;
  const people = simulatedPeople === undefined ? "" : `, or simulate more people than ${about(simulatedPeople)}`;
  return `These draws cannot tell the DALYs of ${open} strategies from those of ${strategies[0].name}, so their places on or off the frontier may be chance. Run more draws${people}.`;
}

export function budgetOf({ strategies, years = [] }: Draws, pairing: Pairing): BudgetYear[] {
  if (!strategies.every(({ yearlyCost }) => yearlyCost)) return [];
  return strategies.flatMap(({ name, yearlyCost }) =>
    years.map((year, at) => ({
      strategy: name,
      year,
      cost: meanOf(yearlyCost![at]),
      extraCost: pairing.describe(less(yearlyCost![at], strategies[0].yearlyCost![at])),
    })),
  );
}
