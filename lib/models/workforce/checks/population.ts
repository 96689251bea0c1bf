import type { Problems } from "../../../input/problems.js";
import {
  type AgeRow,
  AGES,
  type Band,
  bandsOf,
  groupBy,
  LAST_AGE,
  placeOf,
  type PopulationLabel,
  type Table,
} from "../workbook.js";
import { brief, noteFastChange } from "./ranges.js";

export function checkPopulation(table: Table<AgeRow>, problems: Problems): void {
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
}

export function checkLabels(table: Table<PopulationLabel>, problems: Problems): void {
  const meaning = (label: PopulationLabel): string =>
    [label.Male, label.Female, label["Starting Age"], label["Ending Age"]].join();
  for (const [name, [first, ...repeats]] of groupBy(table.rows, (label) => label["Relevant Population Labels"])) {
    if (first["Starting Age"] > first["Ending Age"]) {
      problems.error(
        placeOf(table, first, "Starting Age"),
        `"${name}" starts after it ends.`,
        "Swap or correct the two ages.",
      );
    }
    for (const repeat of repeats.filter((label) => name !== "" && meaning(label) !== meaning(first))) {
      problems.error(
        placeOf(table, repeat, "Relevant Population Labels"),
        `The label "${name}" means something else in row ${first.row}.`,
        "Keep one row for each label.",
      );
    }
  }
}

export function checkBands(table: Table<Band>, problems: Problems): void {
  for (const band of table.rows) noteFastChange(table, band, "ChangeRate", problems);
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
