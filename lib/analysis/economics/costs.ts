// A strategy's costs: each quantity times its price, by year.
import type { Problems } from "../../input/problems.js";
import { type Economics, type Price, pricesIn } from "../../study/basics/economics.js";
import { isForStaff, seriesFor } from "../../study/priced.js";
import type { Strategy } from "../../value/draws.js";
import { drawnPrice } from "./amounts.js";
import { type Discounting, factorIn } from "./discounting.js";
import { type ByTrial, inTrial, type Ledger } from "./ledger.js";
import { type Item, staffItems } from "./staff.js";

const ONE = Float64Array.of(1);

function itemOf(price: Price, ledger: Ledger): Item {
  const { kind, name, years: [first, last] = [-Infinity, Infinity] } = price;
  if (kind === "fixed") {
    const places = ledger.frame.years.flatMap((year, place) => (year >= first && year <= last ? place : []));
    return { item: name, price, quantities: places.map((place) => [place, ONE]) };
  }
  const isCampaigns = kind === "measures" && name === "Cost" && ledger.of.campaign;
  const item = kind === "personYears" ? `Person-years: ${name}` : isCampaigns ? "The campaign's own costs" : name;
  return { item, price, quantities: ledger.read(seriesFor(price, ledger.of.quantities)) };
}

export async function costsOf(
  ledger: Ledger,
  economics: Economics,
  discounting: Discounting,
  { keepsYears, problems }: { keepsYears: boolean; problems: Problems },
): Promise<Pick<Strategy, "cost" | "yearlyCost" | "costByItem">> {
  const { years } = ledger.frame;
  const prices = pricesIn(economics, ledger.of.scenario);
  const items = [
    ...prices.filter((price) => !isForStaff(price)).map((price) => itemOf(price, ledger)),
    ...staffItems(ledger, economics, prices.filter(isForStaff), problems),
  ];
  const cost = ledger.newSums();
  const yearlyCost = keepsYears ? years.map(() => ledger.newSums()) : undefined;
  const means = new Map<string, number>();
  for (const { item, price, quantities } of items) {
    const each = drawnPrice(price, ledger.of.run.record);
    for await (const [place, counts] of quantities) {
      const spent: ByTrial = (counts.length > each.length ? counts : each).map(
        (_, trial) => inTrial(counts, trial) * inTrial(each, trial),
      );
      const mean = ledger.add(cost, spent, factorIn(years[place], "costs", discounting));
      means.set(item, (means.get(item) ?? 0) + mean);
      if (yearlyCost) ledger.add(yearlyCost[place], spent, 1);
    }
  }
  return { cost, yearlyCost, costByItem: Array.from(means, ([item, mean]) => ({ item, cost: mean })) };
}
