// Problems of one kind, gathered so that a long list can be read at a glance.
import type { Problem } from "../base/errors.js";

/** What differs between problems of one kind: quoted text, names with underscores, and numbers. */
const PARTICULARS = /"[^"]*"|\b[A-Za-z]\w*_\w+|-?\b\d(?:[\d,.]*\d)?(?:e[+-]?\d+)?/g;

export function particularsOf({ problem }: Problem): string[] {
  return problem.match(PARTICULARS) ?? [];
}

/** Kinds that come before the others of their level, in this order, since they move a whole forecast. */
const GRAVEST = [
  "unavailable",
  "people",
  "no-utilization",
  "no-rate",
  "change-for-ratio",
  "shares-for-percentages",
  "coverage-runs-out",
  "coverage-calendar",
  "coverage-blank",
  "unit",
  "late-cadres",
  "no-time",
  "role-missing",
];
/** Kinds that are most often meant. */
const LIGHTEST = ["no-figures", "spare-sheets", "inert-variation"];

export function gravityOf({ kind = "" }: Problem): number {
  return GRAVEST.includes(kind) ? GRAVEST.indexOf(kind) - GRAVEST.length : LIGHTEST.indexOf(kind) + 1;
}

function rankOf({ level, isMinor }: Problem): number {
  return level === "error" ? 0 : level === "note" ? 3 : isMinor ? 2 : 1;
}

/** Errors, then warnings that can change the answer, then minor ones, then notes. Otherwise the order is kept. */
export function groupProblems(problems: readonly Problem[]): Problem[][] {
  const groups = new Map<string, Problem[]>();
  for (const one of problems.toSorted((a, b) => rankOf(a) - rankOf(b) || gravityOf(a) - gravityOf(b))) {
    const kind = `${rankOf(one)} ${one.kind ?? one.problem.replaceAll(PARTICULARS, "*")}`;
    if (!groups.has(kind)) groups.set(kind, []);
    groups.get(kind)!.push(one);
  }
  return [...groups.values()];
}
