import { describePlace, type Problem } from "../base/errors.js";
import { groupProblems } from "../input/problem-groups.js";
import type { Payload, Remark, RemarkGroup } from "./payload.js";

const MOST_GROUPS = 100;
const MOST_OF_A_KIND = 20;

export const remarkOf = ({ at, problem, remedy }: Problem): Remark => ({ place: describePlace(at), problem, remedy });

function groupOf(problems: readonly Problem[]): RemarkGroup {
  const [{ level, isMinor }] = problems;
  return {
    gravity: level === "note" ? "note" : isMinor ? "minor" : "grave",
    count: problems.length,
    first: problems.slice(0, MOST_OF_A_KIND).map(remarkOf),
  };
}

/** Work that was lost to #N/A is kept apart, since it must be seen before the answer. */
export function remarksOf(warnings: readonly Problem[]): Pick<Payload, "unavailable" | "remarks" | "remarkKinds"> {
  const unavailable = warnings.filter(({ kind }) => kind === "unavailable");
  const groups = groupProblems(warnings.filter(({ kind }) => kind !== "unavailable"));
  return {
    unavailable: unavailable.length > 0 ? groupOf(unavailable) : undefined,
    remarks: groups.slice(0, MOST_GROUPS).map(groupOf),
    remarkKinds: groups.length,
  };
}
