// How trials that go by step are sent to Lambdas: which cases travel together, and for how long before they are saved.
import { range } from "../models/layout.js";
import { type Batch, blocksOf, trialsIn } from "../run/format/batches.js";
import { loadsOf, type Room } from "../run/course/bundles.js";
import { familiesOf, workOf } from "../run/course/families.js";
import { copiesFor } from "../run/course/tree.js";
import { caseCount, totalTrials } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { type Bundling, CHECKPOINT_SECONDS, type Sizing } from "./protocol.js";

// A case's compiled model, and that of its parameter set.
const BYTES_PER_CASE = 12e6;

type Limits = Pick<Bundling, "mostCases" | "mostCopies">;

/** With room to save one of the copies. */
export function bytesFor({ mostCases, mostCopies }: Limits, trialBytes: number): number {
  return (mostCopies + 1) * trialBytes + (mostCases - 1) * BYTES_PER_CASE;
}

/** It goes by the first trial's tree. One that branches more keeps to `mostCopies` by sharing less. */
export function limitsIn(run: Run, freeBytes: number, trialBytes: number): Limits {
  const needed = familiesOf(run).reduce((most, [{ copies }]) => Math.max(most, copies), 1);
  const largest = familiesOf(run).reduce((most, { length }) => Math.max(most, length), 1);
  const fits = (mostCases: number, mostCopies: number): boolean =>
    bytesFor({ mostCases, mostCopies }, trialBytes) <= freeBytes;
  const mostCases = range(largest, 1).findLast((cases) => fits(cases, Math.min(needed, copiesFor(cases)))) ?? 1;
  return { mostCases, mostCopies: range(copiesFor(mostCases), 1).findLast((copies) => fits(mostCases, copies)) ?? 1 };
}

export function roomFor(
  missing: readonly Batch[],
  trialsPerInvocation: number,
  { mostCases, lambdas }: Pick<Bundling, "mostCases" | "lambdas">,
): Room {
  // No more Lambdas than were asked for by packing the trials.
  const lanes = Math.min(lambdas, Math.ceil(trialsIn(missing) / trialsPerInvocation));
  return { lanes, trials: trialsPerInvocation, cases: mostCases };
}

export function bundlingOf(
  run: Run,
  trialsPerInvocation: number,
  limits: Limits & Pick<Bundling, "lambdas" | "savedBytes">,
): Bundling {
  const all = range(caseCount(run.record)).flatMap((index) => blocksOf(run.record, index));
  const loads = loadsOf(familiesOf(run), all, roomFor(all, trialsPerInvocation, limits));
  const packed = loads.filter(({ isApart }) => !isApart).reduce((sum, { count }) => sum + count, 0);
  const items = Math.ceil(packed / trialsPerInvocation) + loads.filter(({ isApart }) => isApart).length;
  const work = loads.reduce((sum, { family, count }) => sum + count * workOf(family), 0) / items;
  const largest = loads.reduce((most, { family }) => Math.max(most, workOf(family)), 0);
  const mostWork = Math.min(work * items, largest * trialsPerInvocation);
  return { ...limits, trials: totalTrials(run.record) / items, work, mostWork };
}

/** On average, counting each case's. */
export function trialsPerItem(sizing: Pick<Sizing, "trialsPerInvocation" | "bundling">): number {
  return sizing.bundling?.trials ?? sizing.trialsPerInvocation;
}

/** What makes a cloud run share less than its cases could, and whether its trials will be saved. */
export function bundlingNotes(run: Run, { bundling, secondsPerTrial }: Sizing): string[] {
  if (!bundling) return [];
  const { mostCases, trials, work, mostWork } = bundling;
  const families = familiesOf(run);
  const least = families.reduce((sum, family) => sum + workOf(family), 0) / caseCount(run.record);
  const cause = families.some(({ length }) => length > mostCases)
    ? `A Lambda has the memory for ${mostCases} of a trial's cases, and a larger trialMemoryMb would share more.`
    : "The trials are few, so their cases are spread over more Lambdas to finish sooner.";
  const saved = Math.round(100 * (1 - work / trials));
  const notes = saved < Math.round(100 * (1 - least)) ? [`${cause} Sharing then saves about ${saved} %.`] : [];
  if (mostWork * secondsPerTrial <= CHECKPOINT_SECONDS.standard) return notes;
  return [
    ...notes,
    `After ${CHECKPOINT_SECONDS.standard / 60} minutes a Lambda saves its trial, and another goes on with it.`,
  ];
}
