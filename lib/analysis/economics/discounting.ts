// What a later year's money and health are worth in the base year.
import type { Convention } from "../../models/campaign/files/health.js";
import { power } from "../../random/distributions.js";
import { exp } from "../../random/portable-math.js";
import type { Economics } from "../../study/basics/economics.js";

const USUAL_RATE = 0.03;
const ANALYZER_BASE_YEAR = 2023;

export interface Discounting {
  costs: number;
  health: number;
  baseYear: number;
  isAnalyzers: boolean;
}

export function discountingOf(
  { discount, baseYear }: Economics,
  firstYear: number,
  convention?: Convention,
): Discounting {
  const isAnalyzers = convention === "EMODAnalyzeR";
  return {
    costs: discount?.costs ?? USUAL_RATE,
    health: discount?.health ?? USUAL_RATE,
    baseYear: baseYear ?? (isAnalyzers ? ANALYZER_BASE_YEAR : firstYear),
    isAnalyzers,
  };
}

/** A year before the base year counts as it is. */
export function factorIn(year: number, of: "costs" | "health", discounting: Discounting): number {
  const { [of]: rate, baseYear, isAnalyzers } = discounting;
  return power(isAnalyzers ? 1 - rate : 1 / (1 + rate), Math.max(0, year - baseYear));
}

/** Years of life that lie ahead, as they are worth when they begin. */
export function discountedLife(years: number, rate: number): number {
  // At a tiny rate the subtraction would lose its digits.
  return rate * years < 1e-6 ? years * (1 - (rate * years) / 2) : (1 - exp(-rate * years)) / rate;
}
