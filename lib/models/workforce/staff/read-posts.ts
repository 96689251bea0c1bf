// Reads a study's `staff`, `salaries` and `workingTime`. They become overrides, so one set of rules checks every figure.
import { InputError, type Place } from "../../../base/errors.js";
import { isObject, type Json, type Located } from "../../../input/located.js";
import type { SweptCases } from "../../kit/part-reader.js";
import { range } from "../../layout.js";
import type { Override } from "../../model.js";
import { inputValueOf } from "../../paths.js";
import type { WorkforceKeys } from "../basics/study-keys.js";
import type { Workbook } from "../basics/workbook.js";
import { overridePosts, type Posts, postsPath } from "./posts.js";
import type { Reading } from "../../kit/reading.js";
import { rolesNamed } from "./role-names.js";

const MOST_YEARS = 300;
const MOST_ROLES = 500;

/** A role has posts if the study says anything of it anywhere. */
export function postsIn(reading: Reading<WorkforceKeys>, cases: SweptCases, workbook: Workbook | undefined): Posts[] {
  const { study, root, problems } = reading;
  const own = (["salaries", "workingTime", "staff"] as const).flatMap((section) => {
    const named = new Map<string, string>();
    limitRoles(Object.keys(study[section] ?? {}).length, root.child(section).at);
    return Object.entries(study[section] ?? {}).flatMap(([name, given]) => {
      const source = root.child(section).child(name);
      const [role = name, ...others] = workbook ? rolesNamed(name, workbook) : [];
      if (others.length > 0)
        problems.error(source.at, `"${name}" could be ${[role, ...others].join(" or ")}.`, "Give the RoleID.");
      if (section === "salaries" && /^[1-9]\d{0,2}\.\d{3}$/.test(source.spelling ?? ""))
        problems.warning(
          source.at,
          `This salary is read as ${Number(given)}.`,
          "If the point marks thousands, leave it out.",
        );
      if (named.has(role)) problems.error(source.at, `"${named.get(role)}" is the same role.`, "Keep one of the two.");
      named.set(role, name);
      return overridesUnder(`${section}/${role}`, given as Json, source, reading);
    });
  });
  const posts = new Map<string, Posts>();
  const changes = [...cases.common, ...cases.scenarios().flatMap(({ overrides }) => overrides)];
  for (const { path, at } of [...changes, ...cases.axes, ...own]) {
    const role = postsPath(path)?.role;
    if (role && !role.includes("*")) posts.set(role, { role, at });
    limitRoles(posts.size, at);
  }
  warnOfRepeats(own, cases, reading);
  return overridePosts([...posts.values()], own, problems);
}

function limitRoles(count: number, at: Place): void {
  if (count > MOST_ROLES)
    throw new InputError({
      at,
      problem: `The study names more than the limit of ${MOST_ROLES} roles.`,
      remedy: "Name only the workbook's roles. Give places in a list of places.",
    });
}

/** A number of people that is meant for the whole list would be multiplied by its places. */
function warnOfRepeats(own: readonly Override[], { axes, places }: SweptCases, { problems }: Reading): void {
  if (!places) return;
  for (const { path, at } of own) {
    const { section, field } = postsPath(path)!;
    const whole = path.replace(/\/\d{4}$/, "");
    const column = axes.findIndex((axis) => [path, whole].includes(axis.path));
    const takers = places.filter(({ values }) => (values[column] ?? null) === null).length;
    if (section !== "staff" || !/^(\d*$|intake|hires)/.test(field) || takers < 2) continue;
    problems.warning(
      at,
      `This number of people is taken for each of ${takers} places, and not for all of them together.`,
      `To share it out, give the list of places a column "${whole}".`,
    );
  }
}

function overridesUnder(path: string, given: Json, source: Located, reading: Reading<WorkforceKeys>): Override[] {
  const { at } = source;
  if (!isObject(given)) return [{ path, value: inputValueOf(given!), at }];
  if (path.endsWith("/daysOff")) {
    // A role keeps the reasons of `all` that it does not name itself.
    const common = reading.study.workingTime?.all?.daysOff;
    const reasons = { ...(typeof common === "object" ? common : {}), ...given };
    if (typeof common === "number")
      reading.problems.warning(
        at,
        `These days replace the ${common} of \`all\`, and are not added to them.`,
        "To add to them, give those by reason too.",
      );
    return [{ path, value: Object.values(reasons).reduce<number>((sum, days) => sum + Number(days), 0), at }];
  }
  const seen = new Set<string>();
  // The figure for all years comes first, since it replaces any that are by year.
  const entries = Object.entries(given).toSorted(([a], [b]) => Number(b === "now") - Number(a === "now"));
  return entries.flatMap(([key, inner]) =>
    partsOf(key, source.child(key).at, reading).flatMap((part) => {
      if (seen.has(part)) reading.problems.error(source.child(key).at, `${part} is given twice.`, "Keep one.");
      seen.add(part);
      return overridesUnder(part === "now" ? path : `${path}/${part}`, inner, source.child(key), reading);
    }),
  );
}

/** A span such as 2025-2030 stands for each of its years. */
function partsOf(key: string, at: Place, { problems }: Reading): string[] {
  const [first, last] = /^(\d{4}) *[-–] *(\d{4})$/.exec(key)?.slice(1).map(Number) ?? [];
  if (first === undefined) return [key];
  if (first <= last && last - first < MOST_YEARS) return range(last - first + 1, first).map(String);
  problems.error(at, "These years cannot be used.", "Give the first and then the last, as 2025-2030.");
  return [];
}
