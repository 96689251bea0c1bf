// A decision's tables. A cell shows a figure over its interval, and the download has them in columns of their own.
import type { Averted, Difference, Icer, Ratio } from "../../value/terms.js";
import { about, exactly, moneyIn } from "../../value/words.js";
import { type Cell, type Row, type ShownDecision } from "../payload.js";
import { roundedRows, unitOf } from "./decision-marks.js";
import { type Child, choosing, element, tableFigure } from "./dom.js";
import { chance } from "./words.js";

const YEARS_TOLD = 5;
const MOST_ITEMS = 6;
const OUTCOMES = [
  ["infections", "Infection"],
  ["deaths", "Death"],
  ["dalys", "DALY"],
] as const;

interface Entry {
  value: Cell;
  text?: string;
  under?: string;
  /** Further columns of the download, by what follows this column's name. */
  more?: Row;
}

function entryTable(title: string, caption: string, entries: readonly Record<string, Entry>[]): Child {
  const rowsOf = (cells: (column: string, entry: Entry) => [string, Cell][]): Row[] =>
    entries.map((row) => Object.fromEntries(Object.entries(row).flatMap(([column, entry]) => cells(column, entry))));
  const renderers = Object.keys(entries[0] ?? {}).map((column) => [
    column,
    (plain: string, at: number): Node => {
      const { text = plain, under } = entries[at][column];
      return element("span", {}, text, !!under && element("small", {}, ` ${under}`));
    },
  ]);
  const whole = rowsOf((column, { value, more = {} }) => [
    [column, value],
    ...Object.entries(more).map(([end, cell]): [string, Cell] => [`${column} ${end}`, cell]),
  ]);
  const shown = rowsOf((column, { value }) => [[column, value]]);
  return tableFigure(title, caption, shown, Object.fromEntries(renderers), roundedRows(whole));
}

const brief = (value: number): string => about(value).replace(/ (m|b|t)\w+$/, (_, size) => size.toUpperCase());
const span = (low: number | null, high: number | null): string | undefined =>
  low === null || high === null || low === high ? undefined : `${brief(low)} to ${brief(high)}`;

function differenceEntry({ mean, ...ends }: Difference, isSpread = false): Entry {
  const under = isSpread ? span(ends.p05, ends.p95) : span(ends.low, ends.high);
  return { value: mean, text: brief(mean), under, more: ends };
}

function ratioEntry({ value, low, high }: Ratio, draws: number): Entry {
  const under = low === null && draws > 1 ? "no interval" : span(low, high);
  return { value, text: value === null ? "–" : brief(value), under: value === null ? "" : under, more: { low, high } };
}

const NO_INTERVAL = "Under each is Fieller's 95% confidence interval. There is none where what is averted may be 0.";

export function avertedTables(decision: ShownDecision): [gains?: Child, prices?: Child] {
  const { averted, strategies, draws } = decision;
  if (averted.length === 0) return [];
  const outcomes = OUTCOMES.filter(
    ([key]) => averted.every((one) => one[key]) && (key !== "dalys" || decision.countsDalys),
  );
  const isOfDalys = outcomes.length === 1 && decision.countsDalys;
  const undiscounted = outcomes.flatMap(([key]) => (key === "dalys" ? [] : key));
  const basis = `Means over all years, against ${strategies[0]}.${undiscounted.length > 0 ? ` The ${undiscounted.join(" and ")} are not discounted.` : ""}`;
  const gains = (isSpread: boolean): Child => {
    const meaning = isSpread
      ? " Under each is the range that holds nine draws in ten, which more draws would not narrow."
      : " Under each is its 95% confidence interval, which more draws would narrow.";
    const rows = averted.map((one) => ({
      Strategy: { value: one.strategy },
      ...Object.fromEntries(
        outcomes.map(([key, noun]) => [`${noun}s averted`, differenceEntry(one[key]!.averted, isSpread)]),
      ),
      [unitOf("Extra cost", decision)]: differenceEntry(one.extraCost, isSpread),
      ...(isOfDalys && !isSpread && { "Cost of each": price(one, "dalys") }),
    }));
    return entryTable("What each strategy averts and costs", basis + (draws > 1 ? meaning : ""), rows);
  };
  const price = (one: Averted, key: (typeof OUTCOMES)[number][0]): Entry => {
    const [{ averted: gain, costOfEach }, cost] = [one[key]!, one.extraCost.mean];
    const entry = ratioEntry(costOfEach, draws);
    const mayBe = gain.low !== null && gain.low < 0 && gain.high! > 0 ? "on average" : "";
    if (gain.mean > 0) return cost > 0 ? entry : { ...entry, text: cost < 0 ? "Saves money" : "No cost", under: mayBe };
    return gain.mean < 0 && cost < 0
      ? { ...entry, text: `Saves ${entry.text} for each added` }
      : { ...entry, text: "Averts none", under: mayBe };
  };
  const prices = averted.map((one) => ({
    Strategy: { value: one.strategy },
    ...Object.fromEntries(outcomes.map(([key, noun]) => [`${noun} averted`, price(one, key)])),
  }));
  const intervals = ["Confidence in the mean", "Spread over draws"];
  return [
    draws > 1 ? choosing("Intervals", intervals, 0, (index) => gains(index === 1)) : gains(false),
    !isOfDalys &&
      outcomes.length > 0 &&
      entryTable(
        unitOf("The cost of each one averted", decision),
        `The whole extra cost over what is averted, against ${strategies[0]}.${strategies.length > 2 ? " To choose among several, use the frontier's ICERs instead." : ""}${draws > 1 ? ` ${NO_INTERVAL}` : ""}`,
        prices,
      ),
  ];
}

export function standingOf({ status, against }: Icer): string {
  if (status === "ND") return against.length > 0 ? "On the frontier" : "The cheapest";
  return status === "D" ? `Dominated by ${against[0]}` : `Extendedly dominated by ${against.join(" and ")}`;
}

export function frontierTable(decision: ShownDecision): Child {
  const { icers, choice, draws } = decision;
  const mean = (value: number | null): Entry => ({ value, text: value === null ? "–" : brief(value) });
  const rows = icers.map((one) => ({
    Strategy: { value: one.strategy, under: choice.includes(one.strategy) && icers.length > 1 ? "The choice" : "" },
    Status: { value: one.status, text: standingOf(one) },
    [unitOf("Cost", decision)]: { value: one.cost },
    DALYs: { value: one.dalys },
    "Extra cost": mean(one.extraCost),
    "DALYs averted": mean(one.dalysAverted),
    ICER: ratioEntry({ value: one.icer, low: one.icerLow, high: one.icerHigh }, draws),
  }));
  const caption = [
    "This goes by the means. Each strategy on the frontier is set against the one above it, and its ICER is what each further DALY averted costs.",
    draws > 1 && NO_INTERVAL,
    icers.some(({ status }) => status === "D") &&
      "A dominated strategy costs no less than another, and averts no more.",
    icers.some(({ status }) => status === "ED") && "An extendedly dominated one is beaten by a mix of two.",
  ];
  return entryTable("The frontier", caption.filter(Boolean).join(" "), rows);
}

export function benefitTable(decision: ShownDecision): Child {
  const { benefits, threshold, strategies, draws } = decision;
  if (threshold === null) return undefined;
  const rows = benefits
    .toSorted((a, b) => a.expectedLoss - b.expectedLoss)
    .map(({ strategy, incremental, chanceBest, expectedLoss }) => ({
      Strategy: { value: strategy },
      [unitOf("Net monetary benefit", decision)]: differenceEntry(incremental),
      ...(threshold > 0 && {
        "Net health benefit (DALYs)": {
          value: incremental.mean / threshold,
          text: brief(incremental.mean / threshold),
        },
      }),
      ...(draws > 1 && { "Best in": { value: chanceBest, text: chance(chanceBest) } }),
      [unitOf("Expected loss", decision)]: { value: expectedLoss, text: brief(expectedLoss) },
    }));
  return entryTable(
    `Net benefit at ${moneyIn(decision.currency)(threshold, exactly)} for a DALY averted`,
    `The worth of the DALYs averted less the extra cost, against ${strategies[0]}${draws > 1 ? ", with its 95% confidence interval" : ""}. The best comes first.`,
    rows,
  );
}

export function budgetTable(decision: ShownDecision): Child {
  const { strategies, budget } = decision;
  if (budget.length === 0) return undefined;
  const yearsOf = strategies.map((name) => budget.filter(({ strategy }) => strategy === name));
  // The years in which the strategies are still one are of no interest.
  const start = Math.max(
    0,
    yearsOf[0].findIndex((_, at) => yearsOf.some((own) => own[at].extraCost.mean !== 0)),
  );
  const rows = yearsOf.map((own, position) => {
    const sums = own
      .slice(start)
      .map(({ year, cost, extraCost }) => ({ year, sum: position > 0 ? extraCost.mean : cost }));
    const entry = (sum: number): Entry => ({ value: sum, text: (position > 0 && sum > 0 ? "+" : "") + brief(sum) });
    return {
      Strategy: { value: strategies[position], under: position > 0 ? "" : "Its whole cost" },
      ...Object.fromEntries(sums.slice(0, YEARS_TOLD).map(({ year, sum }) => [`In ${year}`, entry(sum)])),
      ...(sums.length > 1 && {
        [`${sums[0].year} to ${sums.at(-1)!.year}`]: entry(sums.reduce((total, { sum }) => total + sum, 0)),
      }),
    };
  });
  const others = strategies.length > 1 ? ` The rows under ${strategies[0]} give what each adds to it.` : "";
  return entryTable(unitOf("The first years' budgets", decision), `Means, not discounted.${others}`, rows);
}

export function itemTable(decision: ShownDecision): Child {
  const { strategies, costByItem } = decision;
  const costOf = (strategy: string, items: readonly string[]): number =>
    costByItem.reduce((sum, one) => sum + (one.strategy === strategy && items.includes(one.item) ? one.cost : 0), 0);
  const sizeOf = (item: string): number => Math.max(...strategies.map((name) => Math.abs(costOf(name, [item]))));
  const items = [...new Set(costByItem.map(({ item }) => item))].toSorted((a, b) => sizeOf(b) - sizeOf(a));
  if (items.length < 2) return undefined;
  const named = items.length > MOST_ITEMS ? items.slice(0, MOST_ITEMS - 1) : items;
  const rest = items.slice(named.length);
  const entry = (cost: number): Entry => ({ value: cost, text: brief(cost) });
  const rows = strategies.map((strategy) => ({
    Strategy: { value: strategy },
    ...Object.fromEntries(named.map((item) => [`For ${item}`, entry(costOf(strategy, [item]))])),
    ...(rest.length > 0 && { [`${rest.length} others`]: entry(costOf(strategy, rest)) }),
  }));
  return entryTable(
    unitOf("Where the money goes", decision),
    "Means over all years, discounted as the costs above are.",
    rows,
  );
}
