// Whether what a study says of its staff can be used, and does what its author will expect.
import { type Problems, suggest } from "../../../input/problems.js";
import { ALL } from "../../layout.js";
import { staffingOf, workingRoles } from "../engine/staffing.js";
import { tablesOf, type Workbook } from "../basics/workbook.js";
import { figureFor, type Posts, postsOf, salaryFor, SUPPLY_FIELDS, workingTimeFor, yearKeys } from "../staff/posts.js";

const HIGH_ATTRITION = 0.3;
const [SHORTEST_WEEK, LONGEST_WEEK, SHORTEST_YEAR] = [13, 80, 26];

const hasStaff = (posts: Posts | undefined): boolean =>
  posts !== undefined && (posts.current !== undefined || yearKeys(posts, "").length > 0);
const gives = (posts: Posts, field: string): boolean =>
  posts.figures?.[field] !== undefined || yearKeys(posts, field).length > 0;

export function checkPosts(all: readonly Posts[], workbook: Workbook, problems: Problems): void {
  if (all.length === 0) return;
  const staffings = workbook.scenarios.rows.map((row) => staffingOf(tablesOf(workbook, row), workbook.settings));
  const roles = [...new Set([...staffings.flatMap((staffing) => staffing.roles), ALL])];
  for (const posts of all) {
    const { role, at } = posts;
    if (roles.includes(role)) {
      checkTime(all, posts, problems);
      checkSupply(all, posts, workbook.settings.years, problems);
    } else if (roles.some((one) => role.startsWith(`${one}/`))) {
      const field = role.slice(role.lastIndexOf("/") + 1);
      const remedy = `${suggest(field, SUPPLY_FIELDS)}They have a figure for each year, and ${SUPPLY_FIELDS.join(", ")}.`;
      problems.error(at, `A role's staff have no "${field}".`, remedy);
    } else
      problems.error(at, `The workbook has no role "${role}".`, `${suggest(role, roles)}It has ${roles.join(", ")}.`);
  }

  const working = [...new Set(staffings.flatMap(workingRoles))];
  const paid = all.find(({ salary }) => salary !== undefined);
  const unpaid = working.filter((role) => salaryFor(all, role) === undefined);
  if (paid && unpaid.length > 0)
    problems.warning(
      paid.at,
      `No salary is given for ${unpaid.join(", ")}, so there is no total cost and no cost by service.`,
      "Give one for each under `salaries`, or one for `all` the rest.",
    );
  if (paid && salaryFor(all, ALL) === undefined && staffings.some(({ hasUnassigned }) => hasUnassigned))
    problems.warning(
      paid.at,
      "Some work is given to no role, and the costs leave it out.",
      "Allocate it on the cadre sheet, or give a salary for `all`, at which it is then costed.",
    );
  const counted = all.find((posts) => hasStaff(posts) && roles.includes(posts.role));
  const unnamed = working.filter((role) => !hasStaff(postsOf(all, role)));
  if (counted && unnamed.length > 0 && !hasStaff(postsOf(all, ALL)))
    problems.warning(
      counted.at,
      `No staff are given for ${unnamed.join(", ")}, so the shortages and hires of all roles leave ${unnamed.length > 1 ? "them" : "it"} out.`,
      "Give their staff too, with 0 where there are none.",
    );
}

function checkTime(all: readonly Posts[], { role, at, figures = {} }: Posts, problems: Problems): void {
  if (figures.daysOff !== undefined && figures.weeksPerYear !== undefined)
    problems.error(at, `${role} has both weeksPerYear and daysOff, which say the same thing.`, "Keep one.");
  if (workingTimeFor(all, role).weeksPerYear! < 1)
    problems.error(at, `The days off of ${role} leave less than a week's work.`, "Check daysOff and daysPerWeek.");
  const { hoursPerWeek, weeksPerYear } = figures as Partial<Record<string, number>>;
  if (hoursPerWeek! < SHORTEST_WEEK || hoursPerWeek! > LONGEST_WEEK || weeksPerYear! < SHORTEST_YEAR)
    problems.warning(
      at,
      `The working time of ${role} is unusual, and the staff needed follow it.`,
      "Check that hoursPerWeek is for a week and not a day, and that weeksPerYear is the weeks worked.",
    );
  const users = role === ALL ? all.map((posts) => posts.role) : [role];
  if (figures.daysPerWeek !== undefined && users.every((one) => figureFor(all, one, "daysOff") === undefined))
    problems.warning(
      at,
      `The daysPerWeek of ${role} has no effect: it only turns daysOff into weeks.`,
      "Give hoursPerWeek for a longer or shorter week.",
    );
}

function checkSupply(
  all: readonly Posts[],
  posts: Posts,
  [first, last]: readonly [number, number],
  problems: Problems,
): void {
  const { role, at } = posts;
  const of = (field: string): number[] => [figureFor(all, role, field) ?? []].flat();
  if (!hasStaff(posts)) {
    // The rates of `all` serve the other roles.
    const fields = role === ALL && all.some(hasStaff) ? ["intake", "hires"] : SUPPLY_FIELDS;
    const idle = fields.filter((field) => gives(posts, field));
    if (idle.length > 0)
      problems.warning(
        at,
        `${role} has ${idle.join(" and ")} but no staff to start from, so its supply is unknown.`,
        "Give `now`, with 0 if there are none.",
      );
    return;
  }
  const counts = yearKeys(posts, "").map(Number);
  const [year] = of("year");
  const start = Math.min(...counts, ...(posts.current === undefined ? [] : [year ?? first]));
  const flows = ["intake", "hires"].filter((field) => gives(posts, field));
  if (start > last)
    problems.error(
      at,
      `The staff of ${role} are for ${start}, after the last reported year, ${last}.`,
      "Give an earlier year, or report more `years`.",
    );
  if (posts.current !== undefined && counts.includes(year ?? first))
    problems.error(at, `The staff of ${role} in ${year ?? first} are given twice.`, "Keep one.");
  if (posts.current === undefined && posts.figures?.year !== undefined)
    problems.warning(at, `The \`year\` of ${role} has no effect: it is the year of \`now\`.`, "Remove it.");
  if (posts.current !== undefined && year === undefined && (flows.length > 0 || of("attrition").some(Boolean)))
    problems.warning(
      at,
      `The staff of ${role} are taken to be those of ${first}, the first reported year, and change from then on.`,
      "Give the `year` in which they were counted.",
    );
  if (of("attrition").some((share) => share > HIGH_ATTRITION))
    problems.warning(
      at,
      `Up to ${Math.round(100 * Math.max(...of("attrition")))} % of ${role} leave in each year, which is very many.`,
      "Attrition is a share: write 0.005 or 0.5% for one in 200.",
    );
  if (gives(posts, "intake") && of("trainingYears").length === 0)
    problems.error(
      at,
      `The intake of ${role} has no length of training.`,
      "Give `trainingYears`. People who are ready to work are `hires`.",
    );
  if (posts.figures?.dropOut !== undefined && role !== ALL && of("trainingYears").length === 0)
    problems.warning(at, `The dropOut of ${role} has no effect without a training.`, "Give `trainingYears`.");
  if (posts.figures?.intake !== undefined)
    problems.note(
      at,
      `The intake of ${role} begins in ${start}, with nobody in training before.`,
      `If the school is already running, give its years: intake: { ${start - Math.ceil(Math.max(0, ...of("trainingYears")))}-${last}: … }.`,
    );
  for (const field of flows) {
    const years = yearKeys(posts, field).map((key) => Number(key.slice(-4)));
    if (posts.figures?.[field] === undefined && Math.max(...years) - Math.min(...years) >= years.length)
      problems.note(
        at,
        `${role} has no ${field} in the years that are not listed.`,
        "For a figure that goes on, give a span such as 2025-2030.",
      );
    if (field === "hires" && years.some((one) => one < start))
      problems.warning(at, `The hires of ${role} before ${start} are taken to be among its staff.`, "Remove them.");
  }
  if (counts.length > 1 && Math.max(...counts) - Math.min(...counts) >= counts.length)
    problems.note(
      at,
      `The staff of ${role} step from one listed year to the next, with no gradual change between.`,
      "List more years for a smoother rise.",
    );
}
