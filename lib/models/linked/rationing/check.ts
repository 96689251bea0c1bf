// Whether a study's rationing can be run, and does what its author will expect.
import { type Problems, suggest } from "../../../input/problems.js";
import { DAYS_IN_YEAR } from "../../campaign/basics/clock.js";
import type { Plan } from "../../campaign/plan/plan.js";
import { ALL, range } from "../../layout.js";
import { tablesOf, type Workbook } from "../../workforce/basics/workbook.js";
import { staffingOf } from "../../workforce/engine/staffing.js";
import type { Posts } from "../../workforce/staff/posts.js";
import { type Link, tasksOf } from "../basics/link.js";
import { OTHER_WORK, type Rationing } from "../basics/rationing.js";
import { type Hold, titleOf, within } from "./holds.js";
import { poolsOf } from "./roster.js";

const MOST_NAMED = 4;

interface Checked {
  rationing: Rationing;
  links: readonly Link[];
  holds: readonly Hold[];
  plan: Plan;
  workbook: Workbook;
  posts: readonly Posts[];
}

export function checkRationing(checked: Checked, problems: Problems): void {
  const { rationing, links, holds, plan, workbook } = checked;
  const { from, priority, at } = rationing;
  const [first, last] = workbook.settings.years;
  if (from < first)
    problems.error(
      at,
      `Rationing begins in ${from}, but the workbook and the staff begin in ${first}.`,
      "Give a later year, or report more `years`.",
    );
  else if (from > last)
    problems.warning(at, `Nothing is rationed, since ${from} is after the last reported year.`, "Check `from`.");
  else checkStaff(checked, problems);

  const known = [...tasksOf(links), OTHER_WORK];
  priority.forEach((task, index) => {
    if (!known.includes(task))
      problems.error(
        at,
        `The order of priority has "${task}", which is no linked task.`,
        `${suggest(task, known)}List the tasks of \`links\`, and "${OTHER_WORK}" for all other work.`,
      );
    else if (priority.indexOf(task) < index)
      problems.error(at, `The order of priority has "${task}" twice.`, "Keep one.");
  });

  links.forEach((link, index) => {
    const own = holds.filter((hold) => hold.link === index).map(({ part }) => part);
    if (own.length === 0 || link.isExempt) return;
    const days = (last + 1 - from) * DAYS_IN_YEAR;
    const isTracked = plan.trackers.some(({ part }) => within(plan.parts[part]).some((one) => own.includes(one)));
    if (isTracked && (link.longestWait ?? rationing.longestWait) < days)
      problems.warning(
        link.at,
        `A tracking coordinator offers again the places of those who are turned away from ${link.task}, so Unmet and the staff needed count a lasting backlog many times over.`,
        `To count it once, keep people on a waiting list: give this link \`longestWait: ${days}\`.`,
      );
    const held = own.map(titleOf);
    const more = held.length > MOST_NAMED ? ` and ${held.length - MOST_NAMED} more` : "";
    problems.note(
      link.at,
      `When staff are short for ${link.task}, what is held back is ${held.slice(0, MOST_NAMED).join(", ")}${more}.`,
      "If that is not the care which this link stands for, name it with `intervention`.",
    );
  });
}

/** Unknown staff are never taken for none. */
function checkStaff({ rationing: { from, at }, links, workbook, posts }: Checked, problems: Problems): void {
  const [first, last] = workbook.settings.years;
  const years = range(last - first + 1, first);
  const tasks = tasksOf(links.filter(({ isExempt }) => !isExempt));
  const said = new Set<string>();
  const warn = (problem: string, remedy: string): void => {
    if (!said.has(problem)) problems.warning(at, problem, remedy);
    said.add(problem);
  };
  for (const scenario of workbook.scenarios.rows) {
    const tables = tablesOf(workbook, scenario);
    const { roles, shares } = staffingOf(tables, workbook.settings);
    const pools = poolsOf(roles, posts, years);
    for (const [index, { Indicator: task }] of tables.tasks!.rows.entries()) {
      for (const { role, byYear } of tasks.includes(task) ? shares[index] : []) {
        const since = Math.min(
          ...pools.filter(({ name }) => name === ALL || name === roles[role]).map((one) => one.since),
        );
        if (!byYear.some((share, year) => share > 0 && year >= from - first && year < since)) continue;
        if (role === roles.length)
          warn(`Part of ${task} is given to no role, and nothing limits that part.`, "Allocate it on the cadre sheet.");
        else
          warn(
            `The staff of ${roles[role]} are not known${since < Infinity ? ` before ${first + since}` : ""}, so their time is taken to be unlimited.`,
            `Give them under \`staff\` from ${from}, with 0 if there are none.`,
          );
      }
    }
  }
}
