// Each strategy's costs and health in every trial, from a run's stored trials and a set of prices. It runs no trial.
import { InputError } from "../../base/errors.js";
import { Problems } from "../../input/problems.js";
import { conventionOf } from "../../models/campaign/files/health.js";
import type { Run } from "../../run/open/run.js";
import { type Economics, placeIn } from "../../study/basics/economics.js";
import { checkPrices, checkScenarioNames, type PricedCase } from "../../study/check-economics.js";
import type { Draws, Strategy } from "../../value/draws.js";
import { basisOf } from "./basis.js";
import { careOf } from "./care.js";
import { costsOf } from "./costs.js";
import { type Discounting, discountingOf } from "./discounting.js";
import { healthOf } from "./health.js";
import { type Frame, Ledger } from "./ledger.js";
import { checkAlike, countedYears, keptTrials, type Named, parameterSetsOf, repeatedRows } from "./pairing.js";
import { openCase, scaleOf } from "./priced-case.js";
import { studyIn } from "../../study/cases.js";
import { strategiesOf, type StrategyChoice } from "./strategies.js";

// 128 MB each. Everything else is read a few columns at a time.
const MOST_VALUES = { totals: 16_000_000, yearly: 16_000_000 };
const TOTALS = 4;
// A programme's first DALYs may come a few years after it begins.
const MOST_IDLE_YEARS = 5;

export interface DrawChoice extends StrategyChoice {
  /** In place of the study's own. */
  economics?: Economics;
}

/** What the run's study gave, if anything. */
export function economicsOf(run: Run): Economics | undefined {
  return studyIn(run)?.economics;
}

/**
 * @throws {InputError} If there is nothing to compare, the strategies do not pair, or a price names nothing. A user's own
 * model names its measures only as it runs, so that can be news even for the study's own prices.
 */
export async function drawsOf(run: Run, choice: DrawChoice = {}): Promise<Draws> {
  const stored = economicsOf(run);
  const economics = {
    ...(choice.economics ?? stored ?? { at: {}, prices: [], scenarios: [] }),
    notRun: stored?.notRun,
  };
  const chosen = strategiesOf(run, choice);
  const { trials } = run.record;
  if (TOTALS * chosen.length * trials > MOST_VALUES.totals)
    throw new InputError({
      at: {},
      problem: `${chosen.length} strategies of ${trials} trials are over the limit of ${MOST_VALUES.totals / TOTALS} in all.`,
      remedy: "Choose fewer with --scenario or --point.",
    });
  const cases: Named[] = [];
  for (const { name, index } of chosen) cases.push({ name, ...(await openCase(run, index, economics)) });
  const [first] = cases;

  const problems = new Problems();
  checkScenarioNames(economics, run.record.scenarios, problems);
  checkPrices(economics, [...cases, ...(await otherScenarios(run, cases, economics))], problems);
  checkAlike(cases, economics, problems);
  problems.throwIfErrors();
  const years = countedYears(cases, economics);
  const frame: Frame = { years, kept: await keptTrials(cases, problems), unrecorded: new Set() };
  const discounting = discountingOf(economics, years[0], first.campaign && conventionOf(first.campaign.files.health));
  const keepsYears = cases.length * trials * years.length <= MOST_VALUES.yearly;
  if (!keepsYears)
    problems.warning(
      {},
      "There are too many trials to keep each year's cost.",
      "For a budget, choose fewer strategies or years.",
    );

  const strategies: Strategy[] = [];
  const yearlyDalys: number[][] = [];
  // A strategy that has saved lives by the population's year would otherwise be scaled down for it.
  const scaleOfAll = economics.population && (await scaleOf(first, economics, years));
  for (const one of cases) {
    const ledger = new Ledger(one, frame, scaleOfAll ?? (await scaleOf(one, economics, years)));
    const { yearly, ...health } = await healthOf(ledger, economics, discounting);
    strategies.push({
      name: one.name,
      ...health,
      care: await careOf(ledger, first),
      ...(await costsOf(ledger, economics, discounting, { keepsYears, problems })),
    });
    yearlyDalys.push(yearly);
  }
  warnOfIdleYears(yearlyDalys, years, economics, discounting, problems);
  for (const measure of frame.unrecorded)
    problems.warning(
      economics.at,
      `Some trials did not record ${measure} in every year, and it counts as 0 there.`,
      "If that is meant, declare `unrecorded: 0` for it.",
    );

  const paysStaff = strategies.some(({ costByItem }) => costByItem!.some(({ item }) => item.startsWith("Salaries: ")));
  return {
    strategies,
    years,
    currency: economics.currency,
    priceYear: economics.priceYear,
    threshold: economics.threshold,
    basis: basisOf(first, economics, discounting, { years, paysStaff }),
    parameterSets: parameterSetsOf(first, economics, frame.kept),
    tableRows: repeatedRows(first, frame.kept),
    simulatedPeople: first.campaign?.plan.initialPeople,
    warnings: problems.all,
  };
}

/** A price may be for something that only a scenario that is not compared has. */
async function otherScenarios(run: Run, cases: readonly Named[], economics: Economics): Promise<PricedCase[]> {
  const { scenarios } = run.record;
  const firstIndex = run.caseAt(cases[0].index).point * scenarios.length;
  const others: PricedCase[] = [];
  for (const [place, scenario] of scenarios.entries())
    if (!cases.some((one) => one.scenario === scenario))
      others.push({ scenario, quantities: (await openCase(run, firstIndex + place, economics)).quantities });
  return others;
}

/** A campaign reports decades of shared history, which by default are counted and set the base year. */
function warnOfIdleYears(
  yearlyDalys: readonly number[][],
  years: readonly number[],
  economics: Economics,
  { baseYear }: Discounting,
  problems: Problems,
): void {
  const idle = years.findIndex((_, place) => yearlyDalys.some((one) => one[place] !== yearlyDalys[0][place]));
  if (economics.years || idle <= MOST_IDLE_YEARS) return;
  problems.warning(
    placeIn(economics, "years"),
    `The strategies' health is the same until ${years[idle]}, yet costs count from ${years[0]} and are discounted to ${baseYear}.`,
    "Count from the year of the decision, with `years` under `economics`.",
  );
}
