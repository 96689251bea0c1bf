// What a study says of each role: its staff, how they come and go, their working time and their pay.
import type { Place } from "../../../base/errors.js";
import { readNumber } from "../../../input/numbers.js";
import type { Problems } from "../../../input/problems.js";
import { ALL } from "../../layout.js";
import type { Override } from "../../model.js";
import { matchPath, scaled } from "../../paths.js";
import type { WorkingTime } from "../engine/extras.js";

/** A range is drawn from evenly, once in each trial. */
export type Figure = number | readonly [low: number, high: number];

/** For one role, or `all`. */
export interface Posts {
  role: string;
  current?: Figure;
  /** For one worker and one year. */
  salary?: number;
  /** By what follows the role in its PATH, such as `attrition`, `2030` or `intake/2025`. */
  figures?: Partial<Record<string, Figure>>;
  at: Place;
}

/** The keys of a study, and the beginnings of PATHs, that are about posts. */
export const POSTS_SECTIONS = ["staff", "salaries", "workingTime"];
export const SUPPLY_FIELDS = ["year", "attrition", "intake", "trainingYears", "dropOut", "hires"];
export const TIME_FIELDS = ["hoursPerWeek", "weeksPerYear", "daysPerWeek", "daysOff", "absence", "utilization"];

// Each field's limits, and an example of it. Any other is a number of people, or of money.
const LIMITS: Partial<Record<string, [least: number, most: number, example: string]>> = {
  year: [1900, 2200, "a year"],
  attrition: [0, 0.99, "a share below 1, such as 0.05 or 5%"],
  dropOut: [0, 0.99, "a share below 1, such as 0.1 or 10%"],
  absence: [0, 0.99, "a share below 1, such as 0.1 or 10%"],
  utilization: [0.01, 1, "a share up to 1, such as 0.8 or 80%"],
  trainingYears: [0, 15, "a number of years up to 15"],
  hoursPerWeek: [1, 168, "a number of hours from 1 to 168"],
  weeksPerYear: [1, 53, "a number of weeks from 1 to 53"],
  daysPerWeek: [1, 7, "a number of days from 1 to 7"],
  daysOff: [0, 300, "a number of days up to 300"],
};
const FIELD_IN: Partial<Record<string, RegExp>> = {
  staff: new RegExp(String.raw`/(\d{4}|${SUPPLY_FIELDS.join("|")}|(?:intake|hires)/\d{4})$`),
  workingTime: new RegExp(`/(${TIME_FIELDS.join("|")})$`),
};

/** A role's name may have a slash of its own, so the field is sought from the end. */
export function postsPath(path: string): { section: string; role: string; field: string } | undefined {
  const [, section, rest] = /^(staff|salaries|workingTime)\/(.+)$/s.exec(path) ?? [];
  const field = FIELD_IN[section]?.exec(rest)?.[1] ?? "";
  return section ? { section, role: field ? rest.slice(0, -field.length - 1) : rest, field } : undefined;
}

export function isForPosts({ path }: Pick<Override, "path">): boolean {
  return postsPath(path) !== undefined;
}

/** The keys of `figures` that give a field by year. The field "" is the staff themselves. */
export function yearKeys({ figures = {} }: Posts, field: string): string[] {
  return Object.keys(figures).filter((key) => /\d{4}$/.test(key) && key.slice(0, -5) === field);
}

export function overridePosts(original: readonly Posts[], overrides: readonly Override[], problems: Problems): Posts[] {
  const all = original.map((posts) => ({ ...posts, figures: { ...posts.figures } }));
  for (const override of overrides) {
    const { section, field } = postsPath(override.path)!;
    const at = { ...override.at, path: override.path };
    if (section === "workingTime" && !field) {
      problems.error(at, "This path names no part of a role's time.", `End it with one of ${TIME_FIELDS.join(", ")}.`);
      continue;
    }
    const targets = all.map((posts) => ({ posts, path: `${section}/${posts.role}${field && `/${field}`}` }));
    for (const { posts } of matchPath(override, targets, problems)) {
      const key = field || (section === "staff" ? "current" : "salary");
      const holder = (field ? posts.figures : posts) as Partial<Record<string, Figure>>;
      const years = section === "staff" ? yearKeys(posts, field) : [];
      const put = (into: typeof holder, name: string): void => {
        const own = into[name];
        // A pattern scales the roles that have the figure.
        if (override.scales && own === undefined && override.path.includes("*")) return;
        const ends = override.scales ? [own].flat().map((end) => scaled(override, end, problems)) : endsOf(override);
        if (!ends.includes(undefined)) into[name] = figureOf(ends.map(String), section, field, at, problems) ?? own;
      };
      for (const year of years) {
        if (override.scales) put(posts.figures, year);
        else delete posts.figures[year];
      }
      if (!override.scales || years.length === 0 || holder[key] !== undefined) put(holder, key);
    }
  }
  return all;
}

/** A range travels as JSON. */
function endsOf({ value }: Override): (string | undefined)[] {
  const list = /^\[(.*)\]$/s.exec(String(value))?.[1];
  return list?.match(/(?<=")[^",]+(,\d+%?)?(?=")|[^,"\s][^,"]*/g) ?? [String(value)];
}

function figureOf(texts: string[], section: string, field: string, at: Place, problems: Problems): Figure | undefined {
  const [least, most, example] = LIMITS[field] ?? [0, Infinity, "a number from 0"];
  const ends = texts.map((text) => {
    const reading = readNumber(text, undefined, true);
    return typeof reading === "object" && (most <= 1 || !reading.isPercent) ? reading.value : NaN;
  });
  const takesRange = section === "staff" && field !== "year";
  const [low, high = low] = ends;
  const isWhole = field !== "year" || Number.isInteger(low);
  if (least <= low && low <= high && high <= most && isWhole && ends.length <= (takesRange ? 2 : 1))
    return low === high ? low : [low, high];
  problems.error(
    at,
    `"${texts.join(" to ")}" cannot be used.`,
    `Give ${example}${takesRange ? ", or a range [low, high]" : ""}.`,
  );
  return undefined;
}

/** Every value that is given, by PATH. A range is written as it would be on a command line. */
export function postsValues(all: readonly Posts[]): [string, number | string][] {
  return all.flatMap(({ role, current, salary, figures = {} }) => {
    const named = Object.entries(figures).map(([field, figure]): [string, Figure | undefined] => [
      `${TIME_FIELDS.includes(field) ? "workingTime" : "staff"}/${role}/${field}`,
      figure,
    ]);
    named.unshift([`staff/${role}`, current], [`salaries/${role}`, salary]);
    return named.flatMap(([path, figure]): [string, number | string][] =>
      figure === undefined ? [] : [[path, typeof figure === "number" ? figure : JSON.stringify(figure)]],
    );
  });
}

export function postsOf(all: readonly Posts[], role: string): Posts | undefined {
  return all.find((posts) => posts.role === role);
}

/** The role's own, or else what is given for `all`. */
export function figureFor(all: readonly Posts[], role: string, field: string): Figure | undefined {
  return postsOf(all, role)?.figures?.[field] ?? postsOf(all, ALL)?.figures?.[field];
}

export function salaryFor(all: readonly Posts[], role: string): number | undefined {
  return postsOf(all, role)?.salary ?? postsOf(all, ALL)?.salary;
}

/** Days off are taken from 52 weeks, as in WISN's available working time. */
export function workingTimeFor(all: readonly Posts[], role: string): WorkingTime {
  const [hoursPerWeek, weeks, daysPerWeek = 5, daysOff, absence, utilization] = TIME_FIELDS.map(
    (field) => figureFor(all, role, field) as number | undefined,
  );
  const goesByDays = daysOff !== undefined && postsOf(all, role)?.figures?.weeksPerYear === undefined;
  return { hoursPerWeek, weeksPerYear: goesByDays ? 52 - daysOff / daysPerWeek : weeks, absence, utilization };
}
