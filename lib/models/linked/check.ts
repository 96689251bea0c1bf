import { Problems, suggest } from "../../input/problems.js";
import { type Plan, soundPlanOf } from "../campaign/plan/plan.js";
import { BUILT_IN_EVENTS } from "../campaign/basics/event-names.js";
import { isAddedOn, tablesOf } from "../workforce/basics/workbook.js";
import { isForArtVisits, type Link } from "./basics/link.js";
import type { LinkedInputs } from "./inputs.js";
import { checkRationing } from "./rationing/check.js";
import { holdsOf } from "./rationing/holds.js";

// Monthly steps that are meant to end with a year can fall short of it by rounding.
const YEAR_SLACK = 0.01;

/** Takes inputs that have passed their own checks. */
export function checkLinks(inputs: LinkedInputs, problems: Problems): void {
  const { links = [], rationing, posts = [] } = inputs;
  const [workbook, plan] = [inputs.workbook!, soundPlanOf(inputs.campaign!)];
  const { events, clock, settings } = plan;
  const [first, last] = workbook.settings.years;
  const span = [Math.ceil(clock.years[0] - YEAR_SLACK), Math.floor(clock.years[clock.steps] + YEAR_SLACK) - 1];
  if (first < span[0] || last > span[1]) {
    problems.error(
      { ...links[0].at, path: "years" },
      `The workbook reports ${first}-${last}, and the campaign simulates ${span[0] > span[1] ? "no whole year" : `the whole years ${span.join("-")}`}.`,
      "Give `years` that both cover, or set config/Base_Year and config/Simulation_Duration.",
    );
  }
  for (const link of links) {
    const { task: id, event: name, at } = link;
    const event = name === undefined ? undefined : events.lookUp(name);
    if (name === undefined) {
      if (isForArtVisits(link) && settings.Simulation_Type !== "HIV_SIM")
        problems.error(at, "Person-time on ART needs an HIV_SIM.", "Link an event instead.");
    } else if (event === undefined) {
      problems.error(at, `The campaign has no event "${name}".`, `${suggest(name, events.names)}Check the spelling.`);
    } else if (event >= BUILT_IN_EVENTS.length && !events.raised.has(event) && !link.intervention) {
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
  const holds = holdsOf(links, plan, rationing !== undefined, problems);
  if (!problems.hasErrors) warnOfDoubles(links, plan, problems);
  if (rationing) checkRationing({ rationing, links, holds, plan, workbook, posts }, problems);
}

/** A test's two results may each have a link, but one piece of care must not be counted by its event and by its name. */
function warnOfDoubles(links: readonly Link[], plan: Plan, problems: Problems): void {
  const holds = links.some(({ intervention }) => intervention) ? holdsOf(links, plan, true, new Problems()) : [];
  const careOf = (index: number): unknown[] => holds.filter(({ link }) => link === index).map(({ part }) => part);
  links.forEach((link, index) => {
    const isSame = (other: Link, place: number): boolean =>
      other.task === link.task &&
      (other.intervention === undefined && link.intervention === undefined
        ? other.event === link.event
        : careOf(place).some((care) => careOf(index).includes(care)));
    if (links.slice(0, index).some(isSame))
      problems.warning(
        link.at,
        `An earlier link counts the same care for ${link.task}, so its contacts are counted twice.`,
        "Keep one link, and give it the `contacts` that the care takes.",
      );
  });
}
