// Which cases are worth running together. It goes by the first trial, and only decides who is sent where: each trial
// finds its own tree when it is run.
import { groupBy } from "../../models/group-by.js";
import type { Course, Simulation } from "../../models/model.js";
import { caseCount } from "../format/record.js";
import type { Run } from "../open/run.js";
import { copiesIn, goesByStep, inOrder, treesOf } from "./tree.js";

/** A worker holds the compiled model of each. */
export const MOST_IN_FAMILY = 32;
const MOST_OPEN_FAMILIES = 8;
// Below this share of a trial's steps, a copy saves too little to be worth larger jobs.
const LEAST_SHARE = 0.02;
const MOST_SEARCH_MS = 20_000;

export interface Kin {
  case: number;
  /** The steps that it shares with the one before it, and the share of a trial's work that is left after them. */
  from: number;
  work: number;
  obstacle?: string;
  /** How many copies of a trial its whole family needs at once. */
  copies: number;
}

/** The closest kin lie side by side. */
export type Family = readonly Kin[];

const found = new WeakMap<Run, Family[]>();

/** Every case is in one, perhaps alone. Empty for a run that does not go by step. */
export function familiesOf(run: Run): Family[] {
  if (!found.has(run)) found.set(run, goesByStep(run) ? search(run) : []);
  return found.get(run)!;
}

export function workBefore(course: Course, step: number): number {
  const within = Math.min(step, course.steps);
  return course.workBefore?.(within) ?? within / Math.max(1, course.steps);
}

function search(run: Run): Family[] {
  const families: Family[] = [];
  const open: Map<number, Simulation>[] = [];
  const close = (place: number): void => void families.push(...familiesAmong(open.splice(place, 1)[0]));
  const perPoint = run.record.scenarios.length;
  const end = performance.now() + MOST_SEARCH_MS;
  let index = 0;
  for (; index < caseCount(run.record) && (index % perPoint !== 0 || performance.now() < end); index++) {
    const simulation = run.simulation(index);
    const shares = open.map(([[, { course }]]) => course!.sharedWith(simulation, 1).steps / course!.steps);
    const most = Math.max(LEAST_SHARE, ...shares);
    const place = shares.includes(most) ? shares.indexOf(most) : open.push(new Map()) - 1;
    if (open[place].set(index, simulation).size === MOST_IN_FAMILY) close(place);
    // A point's scenarios may well be like those of the next, so each may have a family open.
    if (open.length > Math.max(MOST_OPEN_FAMILIES, Math.min(perPoint, MOST_IN_FAMILY))) close(0);
  }
  while (open.length > 0) close(0);

  // The points that there was no time to compile are taken to be like the first.
  const ofFirst = families.map((family) => only(family, (at) => at < perPoint)).filter(({ length }) => length > 0);
  for (; index < caseCount(run.record); index += perPoint)
    families.push(...ofFirst.map((family) => family.map((kin) => ({ ...kin, case: kin.case + index }))));
  return families;
}

function familiesAmong(simulations: ReadonlyMap<number, Simulation>): Family[] {
  return treesOf([...simulations.keys()], 1, (index) => simulations.get(index)!).map((tree) =>
    inOrder(tree).map(({ case: index, from, obstacle }) => {
      return {
        case: index,
        from,
        obstacle,
        copies: copiesIn(tree),
        work: 1 - workBefore(simulations.get(index)!.course!, from),
      };
    }),
  );
}

/** What a family is without its other cases. */
export function only(family: Family, isKept: (caseIndex: number) => boolean): Family {
  const kept: Kin[] = [];
  let least: Kin | undefined;
  for (const kin of family) {
    if (!least || kin.from < least.from) least = kin;
    if (!isKept(kin.case)) continue;
    kept.push({ ...least, case: kin.case });
    least = undefined;
  }
  return kept;
}

/** Into that many, as even as can be, or into single cases if it has fewer. */
export function split(family: Family, pieces: number): Family[] {
  const byPiece = groupBy([...family.entries()], ([place]) => String(Math.floor((place * pieces) / family.length)));
  return [...byPiece.values()].map((piece) => only(family, (index) => piece.some(([, kin]) => kin.case === index)));
}

/** In whole trials. */
export function workOf(family: Family): number {
  return family.reduce((sum, { work }) => sum + work, 0);
}
