// Whether `economics` fits a study's scenarios and measures. It is asked before the trials, and again of any prices after them.
import { type Problems, suggest } from "../input/problems.js";
import { PERSON_YEARS } from "../models/health-measures.js";
import { ALL } from "../models/layout.js";
import {
  allPrices,
  type Economics,
  type Named,
  namesScenario,
  OUTCOMES,
  placeIn,
  type Price,
  type PriceKind,
} from "./basics/economics.js";
import { choicesFor, groupsOf, isForStaff, outcomeIn, type Quantities, reportedYears, seriesFor } from "./priced.js";

export interface PricedCase {
  scenario: string;
  quantities: Quantities;
}

const STAFF_MEASURES = /^(Staff|HeadCount|(Staff|Service)Cost|\w+Hours)(\/|$)/;
const NOUNS: Partial<Record<PriceKind, string>> = {
  events: "counted event",
  personYears: "lasting intervention",
  measures: "measure",
};

export function checkScenarioNames(economics: Economics, ids: readonly string[], problems: Problems): void {
  const known = [...ids, ...(economics.notRun ?? [])];
  for (const { name, at } of economics.scenarios.filter((one) => !known.some((id) => namesScenario(one.name, id))))
    problems.wrongName(
      at,
      `There is no scenario "${name}".`,
      () => suggest(name, known),
      "Correct the name, or remove it.",
    );
}

/** `cases` has every scenario, since a price need name something in only one of them. */
export function checkPrices(economics: Economics, cases: readonly PricedCase[], problems: Problems): void {
  const check = (prices: readonly Price[], among: readonly PricedCase[]): void => {
    for (const price of among.length > 0 ? prices : [])
      if (price.kind !== "fixed" && among.every(({ quantities }) => seriesFor(price, quantities).length === 0))
        reportUnknown(price, among, among === cases && economics.notRun !== undefined, problems);
  };
  check(economics.prices, cases);
  for (const { name, prices } of economics.scenarios)
    check(
      prices,
      cases.filter(({ scenario }) => namesScenario(name, scenario)),
    );
  checkOutcomes(economics, cases, problems);
  checkYears(economics, cases, problems);
  checkStaff(economics, cases, problems);
  checkPopulation(economics, cases[0].quantities, problems);
}

function measuresIn(cases: readonly PricedCase[], { name }: Named): string[] {
  const all = cases.flatMap(({ quantities }) => quantities.series);
  return [...new Set(all.map(({ measure, group }) => (name.includes("/") ? `${measure}/${group}` : measure)))];
}

function reportUnknown(price: Price, cases: readonly PricedCase[], mayBeElsewhere: boolean, problems: Problems): void {
  const { kind, name, at } = price;
  const names =
    kind === "measures"
      ? measuresIn(cases, price)
      : [...new Set(cases.flatMap(({ quantities }) => [...choicesFor(price, quantities).keys()]))];
  if (names.length === 0)
    return problems.error(
      at,
      `\`${kind}\` is for ${isForStaff(price) ? "a workbook" : "a campaign"}, and there is none here.`,
      "Price any measure of summary.csv under `measures`.",
    );
  const problem = `There is no ${NOUNS[kind] ?? "role"} "${name}" to price.`;
  if (mayBeElsewhere)
    return problems.warning(
      at,
      problem,
      `${suggest(name, names)}Correct it, unless a scenario that is not run has it.`,
    );
  const remedy =
    kind === "events" ? " A built-in event is counted if the config's Report_HIV_Event_Channels_List names it." : "";
  problems.wrongName(at, problem, () => suggest(name, names), `Correct the name, or remove it.${remedy}`);
}

function checkOutcomes(economics: Economics, cases: readonly PricedCase[], problems: Problems): void {
  for (const outcome of OUTCOMES) {
    if (cases.some(({ quantities }) => outcomeIn(economics, outcome, quantities).length > 0)) continue;
    const named = economics.outcomes?.[outcome];
    if (named)
      problems.error(
        named.at,
        `There is no measure "${named.name}".`,
        `${suggest(named.name, measuresIn(cases, named))}Correct it.`,
      );
    else if (outcome === "dalys" && cases[0].quantities.isOwn)
      problems.error(
        placeIn(economics, "outcomes"),
        "The model records no measure DALYs.",
        "Name the measure of the health that is lost, as in `outcomes: { dalys: LifeYearsLost }`.",
      );
    else if (outcome === "dalys")
      problems.warning(
        economics.at,
        "This model counts no DALYs, so only costs are compared, as if every strategy gave the same health.",
        "For health, link an HIV campaign, or name a measure under `outcomes`.",
      );
  }
}

function checkYears(economics: Economics, cases: readonly PricedCase[], problems: Problems): void {
  const spans = cases.map(({ quantities }) => reportedYears(quantities));
  const [first, last] = economics.years ?? spans[0];
  // Which scenarios must have them is known only when some are compared.
  if (spans.every(([from, to]) => first < from || last > to))
    return problems.error(
      placeIn(economics, "years"),
      `The years ${first}-${last} are to be counted, and the whole years that are reported are ${spans[0].join("-")}.`,
      "Give years within those, or run with more.",
    );
  for (const { years, at } of allPrices(economics))
    if (years && (years[1] < first || years[0] > last))
      problems.warning(
        at,
        `This cost falls outside the counted years, ${first}-${last}.`,
        "Correct its year, or count more years.",
      );
  const { baseYear = first } = economics;
  if (baseYear > last || baseYear < first - 50)
    problems.warning(
      placeIn(economics, "baseYear"),
      `The base year, ${baseYear}, is far from the counted years, ${first}-${last}.`,
      "Give the year of the decision, which is usually the first of them.",
    );
}

function checkStaff(economics: Economics, cases: readonly PricedCase[], problems: Problems): void {
  const prices = allPrices(economics).filter(({ amount }) => amount !== 0);
  const has = (measure: string): boolean =>
    cases.some(({ quantities }) => !quantities.isOwn && groupsOf(quantities, measure).length > 0);
  const salaries = prices.filter(({ kind }) => kind === "salaries");
  const hasSalaries = has("StaffCost") || salaries.length > 0;
  const isPaid = hasSalaries && economics.staff !== "none";
  if (economics.staff === "none" && salaries.length > 0)
    problems.warning(salaries[0].at, "With `staff: none`, no salary counts.", "Remove one of the two.");
  if (economics.staff !== undefined && economics.staff !== "none" && !hasSalaries)
    problems.warning(
      placeIn(economics, "staff"),
      "No salaries are given, so staff cost nothing.",
      has("Staff") ? "Give `salaries`, here or at the top of the study." : "Remove this, since there is no workbook.",
    );
  if (!isPaid && prices.every((price) => price.kind === "salaries"))
    problems.warning(
      economics.at,
      "Nothing is priced, so every strategy is free.",
      "Give prices under `economics`, such as `events`, `personYears`, `measures` or `fixed`.",
    );
  if (!isPaid) return;

  for (const { name, at } of prices.filter((one) => one.kind === "measures" && STAFF_MEASURES.test(one.name)))
    problems.warning(
      at,
      `Salaries already count, so a price for ${name} may count them twice.`,
      "Remove it, or give `staff: none`.",
    );
  const unit = prices.find(({ kind, name }) => kind === "events" || kind === "personYears" || name === "Cost");
  if (unit && economics.pricesIncludeStaff !== false)
    problems.warning(
      unit.at,
      economics.pricesIncludeStaff
        ? "Salaries are counted twice: on their own, and within prices that include staff."
        : `Salaries count on their own. If a price such as that of ${unit.name} includes staff time, they are counted twice.`,
      "Take staff out of the prices and give `pricesIncludeStaff: false`, or leave salaries out with `staff: none`.",
    );
}

function checkPopulation(economics: Economics, quantities: Quantities, problems: Problems): void {
  const { population } = economics;
  if (!population) return;
  const at = placeIn(economics, "population");
  const lived = groupsOf(quantities, PERSON_YEARS).find(({ group }) => group === ALL);
  if (quantities.isOwn || !lived || groupsOf(quantities, "Staff").length > 0)
    problems.error(
      at,
      "This scales a campaign that is run alone. A linked one is scaled to its workbook's population.",
      "Remove it.",
    );
  else if (!lived.periods.some(({ year }) => year === population.year))
    problems.error(
      at,
      `${population.year} is not reported.`,
      `Give the population of a year in ${reportedYears(quantities).join("-")}.`,
    );
}
