// A scenario's own figures, and what they do to the sheets that it uses.
import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import {
  AGES,
  bandsOf,
  isAddedOn,
  placeOf,
  type Scenario,
  type ScenarioTables,
  type Workbook,
} from "../basics/workbook.js";
import { isBlank } from "./blanks.js";
import { brief } from "./ranges.js";
import { takesNoTime } from "./task-figures.js";
import { quoted } from "./wording.js";

const FEWEST_PEOPLE = 500;
const HOURS_IN_A_WEEK = 168;

const USUAL = [
  ["WeeksPerYr", 26, 53, "Enter the weeks worked in a year, such as 46."],
  ["HrsPerWeek", 15, 72, "Enter the hours of one worker in a week, such as 40, not in a day or a month."],
  ["MaxUtilization", 0.3, 1, "Enter the share of working time that can be used, such as 0.85, not the share lost."],
] as const;

export function checkScenario(workbook: Workbook, tables: ScenarioTables, problems: Problems): void {
  const { scenario } = tables;
  const at = (field: keyof Scenario): Place => placeOf(workbook.scenarios, scenario, field);
  for (const [field, least, most, remedy] of USUAL) {
    if (!(scenario[field] < least || scenario[field] > most)) continue;
    problems.warning(
      at(field),
      `${field} is ${brief(scenario[field])}, which is unlikely, and the staff needed are divided by it.`,
      remedy,
      `unlikely ${field}`,
    );
  }
  if (isBlank(scenario, "MaxUtilization")) {
    const hasColumn = workbook.scenarios.columns.MaxUtilization !== undefined;
    problems.warning(
      hasColumn ? at("MaxUtilization") : { file: workbook.scenarios.file, sheet: workbook.scenarios.sheet },
      `${hasColumn ? "MaxUtilization is blank" : "There is no MaxUtilization column"}, so all working time is taken to be usable, and fewer staff are needed.`,
      "Enter the usable share under MaxUtilization, such as 0.85, or 1 if that is meant.",
      "no-utilization",
    );
  }
  checkSwitches(workbook, tables, problems);
  if (workbook.population?.rows.length === AGES) checkPeople(workbook, tables, problems);
}

function checkPeople(workbook: Workbook, tables: ScenarioTables, problems: Problems): void {
  const { scenario, tasks } = tables;
  const population = workbook.population!;
  const onSheet = population.rows.reduce((total, row) => total + row.Male + row.Female, 0);
  const people = scenario.BaselinePop < 0 ? onSheet : scenario.BaselinePop;
  const at = placeOf(workbook.scenarios, scenario, "BaselinePop");
  if (scenario.BaselinePop < -1) {
    problems.warning(
      at,
      `BaselinePop is negative, so the ${brief(onSheet)} people of ${population.sheet} are used.`,
      "Enter the number of people, or -1 if that is meant.",
      "people",
    );
  } else if (people < FEWEST_PEOPLE || people > 2e9) {
    problems.warning(
      at,
      `The scenario ${scenario.UniqueID} serves ${brief(people)} people, which is unlikely, and its work is in proportion.`,
      `Enter people, not thousands, here and in ${population.sheet}. A BaselinePop of -1 keeps that sheet's total.`,
      "people",
    );
  } else checkLostBirths(workbook, tables, people / onSheet, problems);

  for (const task of tasks?.rows ?? []) {
    if (!(task.HoursPerWeek > Math.max(HOURS_IN_A_WEEK, people / 100))) continue;
    problems.warning(
      placeOf(tasks!, task, "HoursPerWeek"),
      `The task ${quoted(task)} takes ${brief(task.HoursPerWeek)} hours in every week, which is unlikely for so few people.`,
      "Enter hours a week, not minutes, and not hours a year.",
      "unlikely HoursPerWeek",
    );
  }
}

/** Early rounding makes the births of each age of mother whole, which tells in a small population. */
function checkLostBirths(
  { settings, population, scenarios }: Workbook,
  { scenario, rates }: ScenarioTables,
  scale: number,
  problems: Problems,
): void {
  if (settings.rounding !== "early" || !rates) return;
  const births = bandsOf(rates, "Fertility", "F").flatMap(({ BandStart, BandEnd, InitValue }) =>
    population!.rows.slice(BandStart, BandEnd + 1).map(({ Female }) => Female * scale * InitValue),
  );
  const exact = births.reduce((sum, expected) => sum + expected, 0);
  const rounded = births.reduce((sum, expected) => sum + Math.round(expected), 0);
  if (!(Math.abs(rounded - exact) > 0.05 * exact)) return;
  problems.warning(
    placeOf(scenarios, scenario, "BaselinePop"),
    `With so few people, rounding at each age of mother gives about ${rounded} births a year where the rates give ${brief(Number(exact.toFixed(1)))}.`,
    "Use --rounding late or none.",
    "rounded-births",
  );
}

/** Two switches find their tasks by exact names, which a workbook need not use. */
function checkSwitches({ scenarios }: Workbook, { scenario, tasks }: ScenarioTables, problems: Problems): void {
  const trending =
    tasks?.rows.filter(
      (task) => !isAddedOn(task) && !takesNoTime(task) && task.StartingRateInPop !== 1 && task.AnnualDeltaRatio !== 1,
    ) ?? [];
  const isOff = (field: "o_MHIVTB_decr" | "o_ChildDis_decr"): boolean =>
    !scenario[field] && !problems.hasAt(placeOf(scenarios, scenario, field));
  const isChildHeld = (label: string): boolean => !scenario.o_ChildDis_decr && label === "1-4";
  for (const task of isOff("o_MHIVTB_decr") ? trending : []) {
    if (
      !/malaria|tubercul|\b(tb|hiv)\b/i.test(task.ServiceCat) ||
      /^(Malaria|Tuberculosis|HIV)$/.test(task.ServiceCat) ||
      isChildHeld(task.RelevantPop)
    )
      continue;
    problems.warning(
      placeOf(tasks!, task, "ServiceCat"),
      `The task ${quoted(task)} keeps its trend though o_MHIVTB_decr is FALSE, because its ServiceCat is "${task.ServiceCat}".`,
      "The switch holds only Malaria, Tuberculosis and HIV. Use one of those names, or set AnnualDeltaRatio to 1.",
      "idle-switch",
    );
  }
  if (isOff("o_ChildDis_decr") && trending.length > 0 && !tasks!.rows.some((task) => isChildHeld(task.RelevantPop))) {
    problems.warning(
      placeOf(scenarios, scenario, "o_ChildDis_decr"),
      'o_ChildDis_decr is FALSE but holds nothing, because no task has the RelevantPop "1-4".',
      "Use that label, or set AnnualDeltaRatio to 1 for the children's tasks.",
      "idle-switch",
    );
  }
}
