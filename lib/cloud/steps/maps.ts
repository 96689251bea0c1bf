import { randomUUID } from "node:crypto";
import type { Survey } from "../../run/format/batches.js";
import { bundlesOf } from "../../run/course/bundles.js";
import { WORK } from "../../run/format/record.js";
import type { Run } from "../../run/open/run.js";
import { type Bucket, writeAttempt } from "../bucket.js";
import { roomFor } from "../bundling.js";
import { MAP_RESULTS } from "../failures.js";
import type { Execution, Item, Sizing, State } from "../protocol.js";
import { checkpointSecondsOf, childType, packTrials } from "../sizing.js";
import { stepsSaved } from "./saved.js";

export type Running = State & { sizing: Sizing };

/** Stores a map's items, and gives the state that sends the execution to that map, or past it if there are none. */
export async function toMap(
  bucket: Bucket,
  { record }: Run,
  state: Running,
  next: State["next"],
  items: readonly Item[],
): Promise<State> {
  if (items.length === 0) return { ...state, next: "aggregate" };
  const store = bucket.run(state.runId);
  const name = `${next}-${randomUUID()}`;
  const key = `${WORK}items/${name}.json`;
  await store.put(
    key,
    JSON.stringify(record.precision ? items.map((item) => ({ ...item, planned: record.trials })) : items),
  );
  return { ...state, next, items: store.address(key).Key, results: store.address(MAP_RESULTS + name).Key };
}

export async function toTrials(
  bucket: Bucket,
  run: Run,
  state: Running,
  { missing, trialsDone }: Survey,
  execution: Execution,
): Promise<State> {
  const { sizing } = state;
  await writeAttempt(run.store, { executionArn: execution.Id, sizing, trialsDoneBefore: trialsDone });
  // Whatever had been reached after the trials must be reached again.
  const { reached: _reached, sent: _sent, baton: _baton, ...kept } = state;
  const { trialsPerInvocation, bundling } = sizing;
  const bundles = bundling ? await bundlesOf(run, missing, roomFor(missing, trialsPerInvocation, bundling)) : missing;
  const checkpointSeconds = checkpointSecondsOf(run, sizing);
  const items = packTrials(bundles, trialsPerInvocation).map((trials) => ({
    trials,
    checkpointSeconds,
    mostCopies: bundling?.mostCopies,
  }));
  return toMap(
    bucket,
    run,
    { ...kept, redrives: execution.RedriveCount ?? 0, trialsDone, stepsSaved: await stepsSaved(run, state) },
    childType(run, sizing),
    items,
  );
}
