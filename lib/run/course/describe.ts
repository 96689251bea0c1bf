// What a run's cases share, in sentences.
import { caseCount } from "../format/record.js";
import type { Run } from "../open/run.js";
import { familiesOf, type Family, workOf } from "./families.js";

const MOST_DESCRIBED = 3;

/** Empty for a single case, or a model that cannot share. */
export function describeSharing(run: Run): string[] {
  const cases = caseCount(run.record);
  if (cases === 1 || run.record.columns || !run.simulation(0).course) return [];

  const families = familiesOf(run).toSorted((a, b) => b.length - a.length);
  const sharing = families.filter(({ length }) => length > 1);
  const lines = sharing.slice(0, MOST_DESCRIBED).flatMap((family) => describeFamily(run, family));
  const others = sharing.length - MOST_DESCRIBED;
  if (others > 0) lines.push(`So do the ${nounFor(run)} of ${others} more ${others === 1 ? "group" : "groups"}.`);
  if (families.length > 2) lines.push(`In all, the ${cases} ${nounFor(run)} run in ${families.length} groups.`);
  if (families.length > 1) lines.push(...describeStrangers(run, families));
  const saved = Math.round(100 * (1 - families.reduce((sum, family) => sum + workOf(family), 0) / cases));
  const ofRow = run.simulation(0).identify
    ? " That is for the first row of parameters, and others may share less."
    : "";
  return saved > 0 ? [...lines, `Sharing saves up to about ${saved} % of the work.${ofRow}`] : lines;
}

function nounFor({ record }: Run): string {
  return record.points === 1 ? "scenarios" : record.scenarios.length === 1 ? "points" : "cases";
}

function nameOf(run: Run, index: number): string {
  const { scenario, point } = run.caseAt(index);
  const { points, scenarios } = run.record;
  return points === 1 ? scenario : scenarios.length === 1 ? `point ${point}` : `${scenario} at point ${point}`;
}

function describeFamily(run: Run, [leader, ...others]: Family): string[] {
  const course = run.simulation(leader.case).course!;
  const [first, last] = [0, -1].map((place) => others.toSorted((a, b) => a.from - b.from).at(place)!);
  const [start, least, most] = [0, first.from, last.from].map((step) => course.nameOf(Math.min(step, course.steps)));
  const further = most === least ? "" : `, and some of them up to ${most}`;
  return [
    `${others.length + 1} ${nounFor(run)} share ${start} to ${least}${further}.`,
    ...(first.obstacle ? [`  ${nameOf(run, first.case)} parts there: ${first.obstacle}`] : []),
  ];
}

function describeStrangers(run: Run, families: readonly Family[]): string[] {
  const [one, other] = [families[0][0].case, families.at(-1)![0].case];
  const { steps, obstacle = "" } = run.simulation(one).course!.sharedWith(run.simulation(other), 1);
  // Kin are also kept apart when there are too many for one family.
  if (steps > 0 && families[0].length > 1) return [];
  const what = steps > 0 ? "too little to be run together" : "nothing";
  return [`${nameOf(run, one)} and ${nameOf(run, other)} share ${what}${obstacle ? `: ${obstacle}` : "."}`];
}
