import { type Problems, suggest } from "../../input/problems.js";
import { soundPlanOf } from "../campaign/plan/plan.js";
import type { CampaignFiles } from "../campaign/files/prepared.js";
import { BUILT_IN_EVENTS } from "../campaign/basics/event-names.js";
import { isAddedOn, tablesOf, type Workbook } from "../workforce/basics/workbook.js";
import type { Link } from "./basics/link.js";

// Monthly steps that are meant to end with a year can fall short of it by rounding.
const YEAR_SLACK = 0.01;

/** Takes inputs that have passed their own checks. */
export function checkLinks(links: readonly Link[], workbook: Workbook, files: CampaignFiles, problems: Problems): void {
  const { events, clock, settings } = soundPlanOf(files);
  const [first, last] = workbook.settings.years;
  const span = [Math.ceil(clock.years[0] - YEAR_SLACK), Math.floor(clock.years[clock.steps] + YEAR_SLACK) - 1];
  if (first < span[0] || last > span[1]) {
    problems.error(
      { ...links[0].at, path: "years" },
      `The workbook reports ${first}-${last}, and the campaign simulates ${span[0] > span[1] ? "no whole year" : `the whole years ${span.join("-")}`}.`,
      "Give `years` that both cover, or set config/Base_Year and config/Simulation_Duration.",
    );
  }
  for (const { task: id, event: name, at } of links) {
    const event = name === undefined ? undefined : events.lookUp(name);
    if (name === undefined) {
      if (settings.Simulation_Type !== "HIV_SIM")
        problems.error(at, "Person-time on ART needs an HIV_SIM.", "Link an event instead.");
    } else if (event === undefined) {
      problems.error(at, `The campaign has no event "${name}".`, `${suggest(name, events.names)}Check the spelling.`);
    } else if (event >= BUILT_IN_EVENTS.length && !events.raised.has(event)) {
      problems.warning(
        at,
        `Nothing in the campaign raises "${name}", so this link gives no contacts.`,
        "Check the name.",
      );
    }
    for (const scenario of workbook.scenarios.rows) {
      const { rows, sheet } = tablesOf(workbook, scenario).tasks!;
      const task = rows.find(({ Indicator }) => Indicator === id);
      if (!task)
        problems.error(
          at,
          `The sheet ${sheet} has no task "${id}".`,
          `${suggest(
            id,
            rows.map(({ Indicator }) => Indicator),
          )}Give its Indicator.`,
        );
      else if (isAddedOn(task) || task.MinsPerContact === 0)
        problems.error(
          at,
          `The task "${id}" has no minutes for a contact.`,
          "Give it MinsPerContact, and no HoursPerWeek.",
        );
    }
  }
}
