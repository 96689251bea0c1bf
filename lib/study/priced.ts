// What the names in `economics` stand for among a case's measures.
import { DALYS, ON_ART, PERSON_YEARS, YEARS_COVERED } from "../models/health-measures.js";
import { ALL } from "../models/layout.js";
import type { Series } from "../models/model.js";
import type { Economics, Outcome, Price } from "./basics/economics.js";

/** One case's yearly measures. */
export interface Quantities {
  series: readonly Series[];
  /** They are a user's own, and mean nothing by their names. */
  isOwn: boolean;
}

export function quantitiesOf(series: readonly Series[], isOwn: boolean): Quantities {
  return { series: series.filter(({ use, periods }) => use === "summary" && periods[0]?.month === undefined), isOwn };
}

export function groupsOf({ series }: Quantities, measure: string): Series[] {
  return series.filter((one) => one.measure === measure);
}

/** MEASURE is its group `all`, or else the sum of its groups. MEASURE/GROUP is one. */
export function measureNamed(quantities: Quantities, name: string): Series[] {
  const groups = quantities.series.filter(({ measure }) => measure.normalize() === name);
  const whole = groups.filter(({ group }) => group === ALL);
  if (groups.length > 0) return whole.length > 0 ? whole : groups;
  return quantities.series.filter(({ measure, group }) => `${measure}/${group}`.normalize() === name);
}

export function isForStaff({ kind }: Pick<Price, "kind">): boolean {
  return kind === "salaries" || kind === "hires" || kind === "students";
}

/** By name, all that a kind of price can be given for. Not for `measures` or `fixed`. */
export function choicesFor({ kind }: Pick<Price, "kind">, quantities: Quantities): Map<string, Series> {
  const under = (measure: string): [string, Series][] =>
    quantities.isOwn ? [] : groupsOf(quantities, measure).map((one) => [one.group.normalize(), one]);
  if (kind === "events") return new Map(under("Events"));
  if (isForStaff({ kind })) return new Map(under("Staff"));
  const states = under(PERSON_YEARS);
  const art = states.filter(([name]) => name === ON_ART).map(([, one]) => ["ART", one] as const);
  return new Map([...states, ...under(YEARS_COVERED), ...art]);
}

/** The series whose sum a price is for. None if this case has no such thing. */
export function seriesFor(price: Price, quantities: Quantities): Series[] {
  if (price.kind === "measures") return measureNamed(quantities, price.name);
  return [choicesFor(price, quantities).get(price.name) ?? []].flat();
}

const BUILT_IN: Record<Outcome, string[]> = {
  dalys: [DALYS],
  infections: ["Events/NewInfectionEvent"],
  deaths: ["Events/DiseaseDeaths"],
};
const OF_OWN: Record<Outcome, string[]> = {
  dalys: [DALYS],
  infections: ["Infections", "NewInfections"],
  deaths: ["Deaths"],
};

export function outcomeIn({ outcomes }: Economics, outcome: Outcome, quantities: Quantities): Series[] {
  const given = outcomes?.[outcome]?.name.normalize();
  const names = given === undefined ? (quantities.isOwn ? OF_OWN : BUILT_IN)[outcome] : [given];
  return names.map((name) => measureNamed(quantities, name)).find(({ length }) => length > 0) ?? [];
}

/** The first and last. A campaign's part years are not among them. */
export function reportedYears(quantities: Quantities): [first: number, last: number] {
  const flows = quantities.isOwn ? [] : groupsOf(quantities, PERSON_YEARS);
  return (flows.length > 0 ? flows : quantities.series).reduce<[number, number]>(
    ([first, last], { periods }) => [Math.min(first, periods[0].year), Math.max(last, periods.at(-1)!.year)],
    [Infinity, -Infinity],
  );
}
