// Where the cases of one trial part from each other.
import type { Simulation, Starts } from "../../models/model.js";
import type { Run } from "../open/run.js";

/** A case, and those that are copied from it on its way. */
export interface Branch {
  case: number;
  /** The step at which it is itself copied. */
  from: number;
  /** What keeps it from being copied later. */
  obstacle?: string;
  /** The earliest first. */
  branches: Branch[];
}

export type SimulationOf = (caseIndex: number) => Simulation;

const hasCourse = new WeakMap<Run, boolean>();

export function goesByStep(run: Run): boolean {
  if (run.record.columns) return false;
  if (!hasCourse.has(run)) hasCourse.set(run, run.simulation(0).course !== undefined);
  return hasCourse.get(run)!;
}

/** How a case's trials are begun, so that they keep what the run stores. */
export function startsOf(run: Run, caseIndex: number): Starts {
  const course = run.simulation(caseIndex).course!;
  return run.record.settings.keep === "full" ? course.describing : course;
}

/**
 * Hangs on `trunk` those cases that share at least its `from`, and gives the rest. A case is only ever copied from one
 * that vouches for it, since a cautious model's answers need not agree with each other.
 */
export function graft(trunk: Branch, cases: readonly number[], trial: number, simulationOf: SimulationOf): number[] {
  const course = simulationOf(trunk.case).course!;
  const shares = cases.map((index) => ({ case: index, ...course.sharedWith(simulationOf(index), trial) }));
  const isKin = ({ steps }: { steps: number }): boolean => steps > 0 && steps >= trunk.from;
  let left = shares.filter(isKin).toSorted((a, b) => a.steps - b.steps);
  while (left.length > 0) {
    const [{ case: index, steps, obstacle }, ...others] = left;
    const branch: Branch = { case: index, from: steps, obstacle, branches: [] };
    const alike = others.filter((other) => other.steps === steps).map((other) => other.case);
    const refused = graft(branch, alike, trial, simulationOf);
    trunk.branches.push(branch);
    left = others.filter((other) => other.steps > steps || refused.includes(other.case));
  }
  return shares.filter((share) => !isKin(share)).map((share) => share.case);
}

/** The trees that these cases make from a trial's start. */
export function treesOf(cases: readonly number[], trial: number, simulationOf: SimulationOf): Branch[] {
  const trees: Branch[] = [];
  for (let left = cases; left.length > 0;) {
    const tree: Branch = { case: left[0], from: 0, branches: [] };
    left = graft(tree, left.slice(1), trial, simulationOf);
    trees.push(tree);
  }
  return trees;
}

/** In this order, a branch's `from` is what it shares with the one before it. */
export function inOrder(tree: Branch): Branch[] {
  return [tree, ...tree.branches.toReversed().flatMap(inOrder)];
}

/** How many copies of a trial these branches need at once, if the side of each fork that needs fewer goes first. */
export function copiesIn({ branches }: Pick<Branch, "branches">): number {
  return branches.map(copiesIn).reduceRight((rest, one) => (one === rest ? one + 1 : Math.max(one, rest)), 1);
}

/** The most that any tree of so many cases needs. */
export function copiesFor(cases: number): number {
  return 32 - Math.clz32(cases);
}
