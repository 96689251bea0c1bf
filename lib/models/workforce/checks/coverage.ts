import type { Problems } from "../../../input/problems.js";
import { groupBy } from "../../group-by.js";
import { type Coverage, type CoverageTable, placeOf, type ScenarioTables, type Settings } from "../basics/workbook.js";
import { isBlank, isUnavailable } from "./blanks.js";
import { brief } from "./ranges.js";
import { countOf, spanOf } from "./wording.js";

const USUAL_FIRST_YEAR = 2020;

export function checkCoverage(table: CoverageTable, [firstYear]: Settings["years"], problems: Problems): void {
  const lacking = new Set(table.lacking);
  const cutShort: Coverage[] = [];
  for (const [task, years] of groupBy(table.rows, (cell) => cell.Indicator)) {
    if (!years.every((cell) => cell.Coverage >= 0 && cell.Coverage <= 1)) continue;
    const typed = years.filter((cell) => !isBlank(cell, "Coverage") && !isUnavailable(cell, "Coverage"));
    checkDirection(table, typed, problems);
    if (typed.length === years.length) continue;

    // A blank between two 1s, or after a last 1, changes nothing.
    const nearest = ({ Year }: Coverage): (Coverage | undefined)[] => [
      typed.findLast((cell) => cell.Year < Year),
      typed.find((cell) => cell.Year > Year),
    ];
    const leaps = years.filter(
      (cell) =>
        isBlank(cell, "Coverage") && (typed.length === 0 || nearest(cell).some((other) => other && other.Coverage < 1)),
    );
    cutShort.push(...leaps.filter((cell) => lacking.has(cell.Year)));
    const blanks = leaps.filter((cell) => !lacking.has(cell.Year));
    if (blanks.length === 0) continue;
    const beside = nearest(blanks[0]).find((other) => other && other.Coverage < 1);
    problems.warning(
      placeOf(table, blanks[0], "Coverage"),
      `The coverage of "${task}" is blank for ${spanOf(blanks.map(({ Year }) => firstYear + Year))}, so it is 100% then${beside ? `, though it is ${brief(100 * beside.Coverage)}% in ${firstYear + beside.Year}` : ""}.`,
      "Fill in every year: a blank does not repeat the figure before it. Enter 0 for none.",
      "coverage-blank",
    );
  }
  if (cutShort.length === 0) return;
  const years = [...new Set(cutShort.map(({ Year }) => Year))].toSorted((a, b) => a - b);
  problems.warning(
    placeOf(table, cutShort[0], "Coverage"),
    `The sheet ${table.sheet} has no column for Year ${years[0]}, which is ${firstYear + years[0]}, so the coverage of ${countOf(new Set(cutShort.map((cell) => cell.Indicator)).size, "task")} jumps to 100% in ${spanOf(years.map((year) => firstYear + year))}, as in PACE-HRH.`,
    `Give the sheet a column for each year from Year 0 to Year ${table.rows.at(-1)!.Year}, or report fewer years.`,
    "coverage-runs-out",
  );
}

function checkDirection(table: CoverageTable, years: readonly Coverage[], problems: Problems): void {
  const moves = years.slice(1).map((cell, index) => Math.sign(cell.Coverage - years[index].Coverage));
  const direction = moves.find((move) => move !== 0);
  const turn = direction === undefined ? undefined : years[moves.indexOf(-direction) + 1];
  const slight = years.find((cell) => cell.Coverage > 0 && cell.Coverage < 0.01);
  if (turn && turn !== years[0]) {
    problems.warning(
      placeOf(table, turn, "Coverage"),
      `The coverage of "${turn.Indicator}" changes direction in Year ${turn.Year}.`,
      "Check the figures.",
      "coverage-turns",
    );
  } else if (slight) {
    problems.note(
      placeOf(table, slight, "Coverage"),
      `The coverage of "${slight.Indicator}" is only ${brief(100 * slight.Coverage)}% in Year ${slight.Year}.`,
      "Enter 0.85 for 85%.",
      "coverage-slight",
    );
  }
}

/** Coverage counts its years from the first one reported, while the cadre sheet goes by the calendar. */
export function checkCoverageCalendar(
  { coverage, allocations }: ScenarioTables,
  [firstYear, lastYear]: Settings["years"],
  problems: Problems,
): void {
  const cadreYear = allocations?.periods[0].startYear;
  if (!coverage?.isTimed || cadreYear === undefined || (cadreYear === firstYear && firstYear === USUAL_FIRST_YEAR))
    return;
  const change = coverage.rows.find(
    (cell, index) => cell.Year > 0 && cell.Coverage !== coverage.rows[index - 1].Coverage,
  );
  const at = placeOf(coverage, coverage.rows[change ? coverage.rows.indexOf(change) - change.Year : 0], "Coverage");
  const columns = `The columns Year 0 to Year ${lastYear - firstYear} of ${coverage.sheet} stand for ${firstYear} to ${lastYear}`;
  if (cadreYear === firstYear) {
    problems.note(at, `${columns}.`, "Check that its figures were written for those years.", "coverage-calendar");
    return;
  }
  problems.warning(
    at,
    `${columns}, but ${allocations!.sheet} starts in ${cadreYear} and keeps its calendar years. If Year 0 was meant to be ${cadreYear}, each change in coverage comes ${countOf(Math.abs(firstYear - cadreYear), "year")} ${firstYear > cadreYear ? "late" : "early"}.`,
    `Start the years in ${cadreYear}, or see that Year 0, the population and the rates are those of ${firstYear}.`,
    "coverage-calendar",
  );
}
