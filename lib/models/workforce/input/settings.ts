import type { Problems } from "../../../input/problems.js";
import type { WorkforceOptions } from "../basics/options.js";
import { MOST_YEARS } from "../basics/schema.js";
import type { Settings } from "../basics/workbook.js";

const MOST_SHOULDER_YEARS = 10;

export function settingsFrom(options: WorkforceOptions, problems: Problems): Settings {
  const { years = [2020, 2040], shoulderYears = 1, rounding = "early", perAge } = options;
  const [first, last] = years;
  if (![first, last].every((year) => Number.isInteger(year) && year >= 1000 && year <= 9999) || first > last) {
    problems.error(
      { option: "--years" },
      `${first}-${last} is not a span of years.`,
      "Give the first year and then the last, as in 2020-2040.",
    );
  } else if (last - first >= MOST_YEARS) {
    problems.error(
      { option: "--years" },
      `That is ${last - first + 1} years, and the limit is ${MOST_YEARS}.`,
      "Give a shorter span.",
    );
  }
  const isShoulderUsable =
    Number.isInteger(shoulderYears) && shoulderYears >= 0 && shoulderYears <= MOST_SHOULDER_YEARS;
  if (!isShoulderUsable) {
    problems.error(
      { option: "--shoulder-years" },
      `${shoulderYears} cannot be used.`,
      `Give a whole number from 0 to ${MOST_SHOULDER_YEARS}.`,
    );
  }
  if (!["early", "late", "none"].includes(rounding)) {
    problems.error({ option: "--rounding" }, `"${rounding}" is not a rounding law.`, "Give early, late or none.");
  }
  if (perAge !== undefined && !["annual", "monthly"].includes(perAge)) {
    problems.error({ option: "--per-age" }, `"${perAge}" cannot be used.`, "Give annual or monthly.");
  }
  return {
    years: [first, last],
    shoulderYears: isShoulderUsable ? shoulderYears : 0,
    rounding,
    stochastic: options.stochastic ?? true,
    corrections: options.corrections ?? false,
    populationSheet: options.populationSheet ?? "TotalPop",
    perAge,
  };
}
