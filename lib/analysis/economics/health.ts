// A strategy's DALYs, infections and deaths over the counted years.
import { DEATHS_BY_LIFE_LOST, YLD } from "../../models/health-measures.js";
import type { Series } from "../../models/model.js";
import type { Economics } from "../../study/basics/economics.js";
import { groupsOf, outcomeIn } from "../../study/priced.js";
import type { Strategy } from "../../value/draws.js";
import { discountedLife, type Discounting, factorIn } from "./discounting.js";
import type { Ledger } from "./ledger.js";
import type { OpenCase } from "./priced-case.js";

/** Under GBD's convention, whose years of life lost lie ahead of the year that is charged with them. */
export function deathsByLifeLost({ layout, quantities }: OpenCase, { outcomes }: Economics): Series[] {
  if (quantities.isOwn || (outcomes?.dalys?.name ?? "DALYs") !== "DALYs") return [];
  return layout.stored.filter(({ measure }) => measure === DEATHS_BY_LIFE_LOST);
}

/** `yearly` is the mean of each year's discounted DALYs. */
export async function healthOf(
  ledger: Ledger,
  economics: Economics,
  discounting: Discounting,
): Promise<Pick<Strategy, "dalys" | "infections" | "deaths"> & { yearly: number[] }> {
  const { quantities } = ledger.of;
  const { years } = ledger.frame;
  const [dalys, yearly] = [ledger.newSums(), years.map(() => 0)];
  const addLost = async (series: readonly Series[], each: number): Promise<void> => {
    for await (const [place, values] of ledger.read(series))
      yearly[place] += ledger.add(dalys, values, each * factorIn(years[place], "health", discounting));
  };
  const deaths = deathsByLifeLost(ledger.of, economics);
  await addLost(deaths.length > 0 ? groupsOf(quantities, YLD) : outcomeIn(economics, "dalys", quantities), 1);
  for (const series of deaths) await addLost([series], discountedLife(Number(series.group), discounting.health));

  const total = async (outcome: "infections" | "deaths"): Promise<Float64Array | undefined> => {
    const series = outcomeIn(economics, outcome, quantities);
    return series.length > 0 ? ledger.total(series) : undefined;
  };
  return { dalys, yearly, infections: await total("infections"), deaths: await total("deaths") };
}
