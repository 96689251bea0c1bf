// Roles, tasks, inputs and points as a reader would call them.
import { type Names, type Point, type Row, WHOLE } from "../payload.js";
import type { Data, View } from "./view.js";
import { measureTitle, spaced } from "./words.js";

type Naming = Pick<View, "data" | "workbook">;
type About = { measure: string; group: string };

const BY_ROLE = /^(Staff|HeadCount|RoleHours|AllocatedHours|StaffCost|TimeUsed|OtherWorkDone)$/;
const BY_TASK = /^(Annual(Times|Counts)|Unmet|Served|Waiting|WaitDays)$/;
/** A lookup of an empty cell gives 0. */
const NO_CATEGORY = /^(0|-|\(blank\))(?= \(|$)/;
const GROUPS = new Map([
  ["all", "All"],
  ["(overhead)", "Overhead"],
  ["OnART", "On ART"],
]);
const FIELDS = new Map([
  ["MinsPerContact", "minutes per contact"],
  ["StartingRateInPop", "starting rate"],
  ["AnnualDeltaRatio", "yearly change in rate"],
  ["NumContactsPerUnit", "contacts per case"],
  ["NumContactsAnnual", "contacts a year"],
  ["MaxUtilization", "share of time on tasks"],
  ["BaselinePop", "starting population"],
  ["HrsPerWeek", "hours a week"],
  ["WeeksPerYr", "weeks a year"],
]);

const named = (names: Names | undefined, code: string): string => names?.find(([one]) => one === code)?.[1] ?? code;

export function roleName({ workbook }: Naming, role: string): string {
  return role === "all" ? "All roles" : role === "Unassigned" ? "Work given to no role" : named(workbook?.roles, role);
}

export function groupName(view: Naming, { measure, group }: About): string {
  if (BY_ROLE.test(measure)) return roleName(view, group);
  return BY_TASK.test(measure) && group !== "all"
    ? named(view.workbook?.tasks, group)
    : (GROUPS.get(group) ?? group.replace(NO_CATEGORY, "No category"));
}

export function titleOf(view: Naming, about: About): string {
  return measureTitle(about.measure) + (about.group === "all" ? "" : `: ${groupName(view, about)}`);
}

/** A PATH of a workbook in words. Any other stays as it was written. */
export function inputName(view: Naming, column: string): string {
  const [, path, scale] = /^(.*?)( \(scale\))?$/s.exec(column)!;
  const [section, ...rest] = path.split("/");
  const last = rest.at(-1) ?? "";
  const field = FIELDS.get(last) ?? spaced(last).toLowerCase();
  const owner = rest.slice(0, -1).join("/");
  const words = new Map([
    ["tasks", owner && `${owner === "*" ? "Every task" : named(view.workbook?.tasks, owner)}, ${field}`],
    ["roles", owner && `${owner === "*" ? "Every role" : roleName(view, owner)}, ${field}`],
    ["scenario", FIELDS.has(last) && field[0].toUpperCase() + field.slice(1)],
    ["staff", rest.length === 1 && `${roleName(view, last)}, staff`],
    ["salaries", rest.length === 1 && `${roleName(view, last)}, salary`],
  ]).get(section);
  return (words || path) + (scale ? " (factor)" : "");
}

export function isOfPlaces({ sweepKind }: Data): boolean {
  return sweepKind === "catchments";
}

export function pointName(view: Naming, point: Point): string {
  if (typeof point === "string") return point === WHOLE ? "All places" : point;
  const { point: _, name, ...values } = view.data.points[point] ?? {};
  if (name) return String(name);
  return `${point}: ${settingsOf(view, values) || "the input as it is"}`;
}

export function settingsOf(view: Naming, values: Row): string {
  const settings = Object.entries(values).flatMap(([column, value]) => {
    const path = column.replace(/ \(scale\)$/, "");
    return value === null ? [] : `${inputName(view, path)} ${path === column ? "=" : "×"} ${value}`;
  });
  return settings.join("; ");
}
