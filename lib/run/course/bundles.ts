// Turns a run's missing trials into bundles, as large as they can be while every worker has one.
import { groupBy } from "../../models/group-by.js";
import { range } from "../../models/layout.js";
import type { Batch } from "../format/batches.js";
import type { Run } from "../open/run.js";
import { type Bundle, partOf } from "./bundle.js";
import { type Checkpoint, listCheckpoints } from "./checkpoints.js";
import { familiesOf, type Family, MOST_IN_FAMILY, only, split, workOf } from "./families.js";
import { goesByStep } from "./tree.js";

// Splitting a family repeats what it shares, which must buy at least this much time.
const LEAST_GAIN = 0.95;

export interface Room {
  /** How many jobs run at once. */
  lanes: number;
  /** The trial numbers in one job. 1 by default. */
  trials?: number;
  /** The most cases that a job has the memory for. */
  cases?: number;
}

/** Some trials that all these cases lack. */
export interface Load {
  family: Family;
  first: number;
  count: number;
  isApart?: true;
}

export async function bundlesOf(run: Run, missing: readonly Batch[], room: Room): Promise<readonly Bundle[]> {
  if (missing.length === 0 || !goesByStep(run)) return missing;
  const familyOf = new Map(familiesOf(run).flatMap((family, place) => family.map((kin) => [kin.case, String(place)])));
  const saved = groupBy<Checkpoint>(await listCheckpoints(run), (one) => familyOf.get(one.case) ?? "");
  return loadsOf(familiesOf(run), missing, room).map(({ family, ...trials }) => {
    const [leader, ...others] = family.map((kin) => kin.case);
    const whole = { case: leader, ...trials, ...(others.length > 0 && { others }) };
    return partOf({ ...whole, saved: saved.get(familyOf.get(leader)!) }, trials.first, trials.count);
  });
}

export function loadsOf(families: readonly Family[], missing: readonly Batch[], room: Room): Load[] {
  const gapsByCase = groupBy(missing, (gap) => String(gap.case));
  const loads = families.flatMap((family) => {
    const gaps = family.flatMap((kin) => gapsByCase.get(String(kin.case)) ?? []);
    const edges = [...new Set(gaps.flatMap(({ first, count }) => [first, first + count]))].toSorted((a, b) => a - b);
    return edges.slice(1).flatMap((end, place) => {
      const first = edges[place];
      const covering = gaps.filter((gap) => gap.first <= first && first < gap.first + gap.count);
      const lacking = only(family, (index) => covering.some((gap) => gap.case === index));
      const pieces = Math.ceil(lacking.length / (room.cases ?? MOST_IN_FAMILY));
      return split(lacking, pieces).map((piece) => ({ family: piece, first, count: end - first }));
    });
  });
  // The largest come last, where they can be split.
  loads.sort((a, b) => a.family.length - b.family.length);
  return loads.at(-1)!.family.length > 1 ? spread(loads, room) : loads;
}

/** Splits the families of the last jobs, if lanes would otherwise stand idle while those run. */
function spread(loads: readonly Load[], { lanes, trials = 1 }: Room): Load[] {
  const jobs = loads.reduce((sum, { count }) => sum + Math.ceil(count / trials), 0);
  const early = [...loads];
  const late: Load[] = [];
  while (late.length < Math.min(jobs, lanes + (jobs % lanes))) {
    const { family, first, count } = early.pop()!;
    const kept = trials * (Math.ceil(count / trials) - 1);
    if (kept > 0) early.push({ family, first, count: kept });
    late.push({ family, first: first + kept, count: count - kept });
  }

  const time = ({ family, count }: Load): number => count * workOf(family);
  const timeOfAll = (all: readonly Load[]): number =>
    all.reduce((sum, load, place) => (place % lanes === 0 ? sum + time(load) : sum), 0);
  const splitting = (some: number, pieces: number): Load[] =>
    late
      .flatMap((load, place) =>
        place < some ? split(load.family, pieces).map((family) => ({ ...load, family, isApart: true as const })) : load,
      )
      .toSorted((a, b) => time(b) - time(a));
  let best = { late: undefined as Load[] | undefined, time: timeOfAll(splitting(0, 1)) };
  for (const pieces of range(late[0].family.length - 1, 2)) {
    for (const some of [jobs % lanes, late.length]) {
      const tried = splitting(some, pieces);
      if (timeOfAll(tried) < LEAST_GAIN * best.time) best = { late: tried, time: timeOfAll(tried) };
    }
  }
  return best.late ? [...early, ...best.late] : [...loads];
}
