import type { Problems } from "../../../input/problems.js";
import {
  type AgeRow,
  AGES,
  type Band,
  bandsOf,
  LAST_AGE,
  placeOf,
  type Settings,
  type Table,
} from "../basics/workbook.js";
import { checkBandFigures } from "./band-figures.js";
import { brief } from "./ranges.js";

export function checkPopulation(table: Table<AgeRow>, { rounding }: Settings, problems: Problems): void {
  if (table.rows.length < AGES) return;
  const at = placeOf(table, table.rows[0], "Male");
  const males = table.rows.reduce((total, row) => total + row.Male, 0);
  const females = table.rows.reduce((total, row) => total + row.Female, 0);
  if (table.rows.every((row) => row.Male <= 0.5 && row.Female <= 0.5)) {
    problems.error(at, "No age has even one person.", "Enter numbers of people, not shares.");
  } else if (males < 0.85 * females || males > 1.15 * females) {
    problems.warning(
      at,
      `The ratio of males to females is outside 0.85 to 1.15: there are ${brief(males)} males and ${brief(females)} females.`,
      "Check both columns.",
    );
  }
  const counts = table.rows.flatMap((row) => [row.Male, row.Female]);
  if (males + females < 20_000 && counts.some((count) => count % 1 > 0) && counts.some((count) => count > 0.5)) {
    const isRounded = rounding !== "none";
    problems[isRounded && males + females < 5000 ? "warning" : "note"](
      at,
      `The sheet has fractions, and only ${brief(males + females)} people in all, so it may be in thousands or percentages.${isRounded ? " Each figure is rounded to whole people before BaselinePop scales it." : ""}`,
      "Enter numbers of people.",
      "people",
    );
  }
  for (const sex of ["Male", "Female"] as const) checkSmoothness(table, sex, problems);
}

/** A figure far from both of its neighbours has lost or gained a digit. Censuses heap on round ages, but by less. */
function checkSmoothness(table: Table<AgeRow>, sex: "Male" | "Female", problems: Problems): void {
  for (const row of table.rows) {
    // The last row may hold everyone older too.
    const forLast = row[sex] > 0 ? [80, 81] : [98, 99];
    const ages = row.Age === 0 ? [1, 2] : row.Age === LAST_AGE ? forLast : [row.Age - 1, row.Age + 1];
    const beside = ages.map((age) => table.rows[age][sex]);
    const isHigh = row[sex] > 6 * Math.max(...beside, 10);
    const isLow =
      (row.Age < LAST_AGE || row[sex] === 0) && row[sex] < Math.min(...beside) / 6 && Math.min(...beside) >= 20;
    if (!isHigh && !isLow) continue;
    problems.warning(
      placeOf(table, row, sex),
      `There are ${brief(row[sex])} ${sex.toLowerCase()}s aged ${row.Age}, but ${brief(beside[0])} aged ${ages[0]} and ${brief(beside[1])} aged ${ages[1]}.`,
      "The figure is used as it stands. Check its digits, and give each single age its own people.",
      "odd-age",
    );
  }
}

export function checkBands(table: Table<Band>, problems: Problems): void {
  checkBandFigures(table, problems);
  // With an unreadable band, a gap would only be an echo of that fault.
  if (table.rows.some((band) => !band.Type || !band.Sex || Number.isNaN(band.BandStart + band.BandEnd))) return;

  for (const type of ["Fertility", "Mortality"] as const) {
    for (const sex of ["F", "M"] as const) {
      const bands = bandsOf(table, type, sex);
      const what = `${sex === "F" ? "female" : "male"} ${type.toLowerCase()}`;
      if (bands.length > 0) checkTiling(table, bands, what, problems);
      else if (what !== "male fertility") {
        problems.error(
          { file: table.file, sheet: table.sheet, cell: `${table.columns.Type}${(table.rows.at(-1)?.row ?? 1) + 1}` },
          `There are no bands of ${what}.`,
          `Add rows of Type ${type} and Sex ${sex} that cover ages 0 to ${LAST_AGE}.`,
        );
      }
    }
  }
}

function checkTiling(table: Table<Band>, bands: readonly Band[], what: string, problems: Problems): void {
  const remedy = `Make the bands cover each age from 0 to ${LAST_AGE} exactly once.`;
  const ages = (from: number, to: number): string => (from === to ? `age ${from}` : `ages ${from} to ${to}`);
  const reversed = bands.filter((band) => band.BandEnd < band.BandStart);
  for (const band of reversed)
    problems.error(placeOf(table, band, "BandStart"), "This band starts after it ends.", remedy);
  if (reversed.length > 0) return;

  let next = 0;
  for (const band of bands) {
    const at = placeOf(table, band, "BandStart");
    if (band.BandStart > next)
      problems.error(at, `The bands of ${what} leave a gap at ${ages(next, band.BandStart - 1)}.`, remedy);
    else if (band.BandStart < next) {
      problems.error(
        at,
        `The bands of ${what} overlap at ${ages(band.BandStart, Math.min(band.BandEnd, next - 1))}.`,
        remedy,
      );
    }
    next = Math.max(next, band.BandEnd + 1);
  }
  if (next <= LAST_AGE) {
    problems.error(
      placeOf(table, bands[bands.length - 1], "BandEnd"),
      `The bands of ${what} leave a gap at ${ages(next, LAST_AGE)}.`,
      remedy,
    );
  }
}
