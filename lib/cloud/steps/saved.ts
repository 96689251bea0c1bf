// What Plan and Aggregate do about checkpoints.
import { groupBy } from "../../models/group-by.js";
import type { Batch } from "../../run/format/batches.js";
import { listCheckpoints, removeCheckpoints } from "../../run/course/checkpoints.js";
import type { Run } from "../../run/open/run.js";
import type { State } from "../protocol.js";

// A trial whose checkpoints can never be used would otherwise start again for ever.
const MOST_SETBACKS = 3;

/** It rises with every invocation that saves a trial. */
export async function stepsSaved(run: Run, { sizing }: State): Promise<number | undefined> {
  return sizing?.bundling && (await listCheckpoints(run)).reduce((sum, { step }) => sum + step, 0);
}

/** The state for another round, if the last one moved a trial on or had to start one again. */
export async function afterSaving<Given extends State>(run: Run, state: Given): Promise<Given | undefined> {
  const gain = ((await stepsSaved(run, state)) ?? 0) - (state.stepsSaved ?? 0);
  const setbacks = (state.setbacks ?? 0) + 1;
  return gain > 0 ? state : gain < 0 && setbacks <= MOST_SETBACKS ? { ...state, setbacks } : undefined;
}

/** A trial's are all kept while any case lacks it, since one case may go on from another's. */
export async function removeSpentCheckpoints(run: Run, { sizing }: State, missing: readonly Batch[]): Promise<void> {
  if (!sizing?.bundling) return;
  const byTrial = [...groupBy(await listCheckpoints(run), ({ trial }) => String(trial)).values()];
  const spent = byTrial.filter(
    ([{ trial }]) => !missing.some(({ first, count }) => trial >= first && trial < first + count),
  );
  await removeCheckpoints(run, spent.flat());
}
