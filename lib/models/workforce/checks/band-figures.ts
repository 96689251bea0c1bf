// Rates of birth and death that are blank, unused or beyond what any population has.
import type { Problems } from "../../../input/problems.js";
import { type Band, placeOf, type Table } from "../basics/workbook.js";
import { isBlank, isUnavailable } from "./blanks.js";
import { brief, checkYearlyRatio } from "./ranges.js";

const PER_PERSON = "Enter the rate for one person in one year: 0.003 for 3 per 1,000.";

export function checkBandFigures(table: Table<Band>, problems: Problems): void {
  const hasTrends = table.rows.some((band) => band.ChangeRate !== 1);
  for (const band of table.rows.filter(({ Type, Sex }) => Type && Sex)) {
    const at = placeOf(table, band, "InitValue");
    const people = `${band.Sex === "F" ? "females" : "males"} aged ${band.BandStart} to ${band.BandEnd}`;
    const events = band.Type === "Fertility" ? "births" : "deaths";
    if (band.Type === "Fertility" && band.Sex === "M") {
      if (band.InitValue > 0)
        problems.warning(
          at,
          "Male fertility is not used: only women's rates make births.",
          "Enter F under Sex if women are meant, or else 0 here.",
          "male-fertility",
        );
    } else if (band.InitValue === 0) {
      const isNatural = band.Type === "Fertility" && (band.BandEnd < 15 || band.BandStart > 49);
      if (isNatural || isUnavailable(band, "InitValue")) continue;
      if (isBlank(band, "InitValue"))
        problems.warning(at, `InitValue is blank, so ${people} have no ${events}.`, PER_PERSON, "no-rate");
      else problems.note(at, `InitValue is 0, so ${people} have no ${events}.`, PER_PERSON, "no-rate");
    } else {
      if (band.InitValue > highestRate(band))
        problems.warning(
          at,
          `InitValue gives ${brief(1000 * band.InitValue)} ${events} a year to every 1,000 ${people}, which is unlikely.`,
          PER_PERSON,
          "unlikely InitValue",
        );
      if (hasTrends && isBlank(band, "ChangeRate"))
        problems.warning(
          placeOf(table, band, "ChangeRate"),
          `ChangeRate is blank, so the rate of ${events} of ${people} has no trend.`,
          "Enter 1 if that is meant.",
          "no-trend",
        );
      checkYearlyRatio(table, band, "ChangeRate", problems);
    }
  }
}

/** Bounds set well above the rates of any country today, so that only a slip of unit passes them. */
function highestRate({ Type, BandStart, BandEnd }: Band): number {
  if (Type === "Fertility") return BandEnd < 15 || BandStart > 49 ? 0.03 : 0.45;
  if (BandStart >= 85) return 1;
  if (BandStart >= 60) return BandEnd >= 80 ? 0.5 : 0.2;
  return BandEnd === 0 || BandEnd >= 60 ? 0.2 : 0.06;
}
