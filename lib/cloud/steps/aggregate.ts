import { randomUUID } from "node:crypto";
import { CarecastError } from "../../base/errors.js";
import { aggregate } from "../../run/aggregate.js";
import { type Survey, survey } from "../../run/format/batches.js";
import { InlineExecutor } from "../../run/executor.js";
import { Paused } from "../../run/open/folds.js";
import { digestOf, type RunRecord, mayGrow } from "../../run/format/record.js";
import { settleColumns } from "../../run/recorded/settle.js";
import { addRound, isPrecise, marginsStage } from "../../run/rounds.js";
import { Run } from "../../run/open/run.js";
import { DamagedTrialsError } from "../../run/open/trial-file.js";
import type { Bucket } from "../bucket.js";
import { missingMessage, verdictOnMap } from "../failures.js";
import { type Execution, STACK_DEFAULTS, type State, WORK_SECONDS } from "../protocol.js";
import { advanceLatest, withChanges } from "../refresh.js";
import { isWorthSlicing } from "../slicing.js";
import { blocksStage, discardChecked, filesStage } from "./check.js";
import { type Running, toTrials } from "./maps.js";
import { type Baton, Relay } from "./relay.js";
import { getValue, putValue, ResultKeys } from "./results.js";
import { afterSaving, removeSpentCheckpoints } from "./saved.js";
import { Sharing } from "./sharing.js";
import { Stages } from "./stages.js";
import { afterWave } from "./waves.js";

const MOST_REPAIRS = 10;

class MissingTrialsError extends CarecastError {
  override name = "MissingTrialsError";
}

export interface AggregateEvent {
  /** Its `next` names the map that has just ended. */
  state: Running;
  execution: Execution;
}

interface Invocation {
  bucket: Bucket;
  run: Run;
  execution: Execution;
  sharing: Sharing;
  isTimeUp: () => boolean;
}

/** Takes a run as far towards completion as it can, and answers with what is next: a map, itself again, or nothing. */
export async function aggregateStep(
  bucket: Bucket,
  { state, execution }: AggregateEvent,
  {
    maxConcurrency = STACK_DEFAULTS.maxConcurrency,
    seconds = WORK_SECONDS,
  }: { maxConcurrency?: number; seconds?: number } = {},
): Promise<State> {
  const end = performance.now() + 1000 * seconds;
  const run = await Run.open(bucket.run(state.runId));
  if (run.record.status === "complete" && !state.repair) return done(bucket, state, run.record);

  const sharing = new Sharing(bucket, run, state.sizing.concurrency ?? maxConcurrency);
  if (state.fit)
    return afterWave({ bucket, execution, concurrency: sharing.concurrency }, run, { ...state, fit: state.fit });
  const invocation = { bucket, run, execution, sharing, isTimeUp: () => performance.now() >= end };
  try {
    const beforeBlocks = state.reached ? undefined : await towardsBlocks(invocation, state);
    return beforeBlocks ?? (await fromBlocks(invocation, { ...state, reached: state.reached ?? "blocks" }));
  } catch (error) {
    const repairs = (state.repairs ?? 0) + 1;
    if (repairs > MOST_REPAIRS) throw error;
    // An invocation that failed had finished a file, or the upload has expired. The results of jobs are still there.
    if ((error as Error)?.name === "NoSuchUpload") return { ...state, next: "aggregate", baton: undefined, repairs };
    if (!(error instanceof DamagedTrialsError)) throw error;
    if (error.isPresent) await run.store.delete([error.key]);
    return toMissing(invocation, { ...state, repairs });
  }
}

async function done(bucket: Bucket, { runId }: State, record: RunRecord): Promise<State> {
  await advanceLatest(bucket, record);
  return { runId, next: "done" };
}

async function toMissing({ bucket, run, execution }: Invocation, state: Running): Promise<State> {
  return toTrials(bucket, run, state, await survey(run.store, run.record), execution);
}

/** Undefined once every block of the round is stored. */
async function towardsBlocks(
  { bucket, run, execution, sharing, isTimeUp }: Invocation,
  state: Running,
): Promise<State | undefined> {
  const { store, record } = run;
  const found = await survey(store, record);
  const again = found.missing.length > 0 && (await forAnotherRound(run, state, found, execution));
  await removeSpentCheckpoints(run, state, found.missing);
  if (again) return toTrials(bucket, run, again, found, execution);

  // All of the round's trials are stored. Blocks that were written with other columns must be gathered too.
  const { unwritten } = (await settleColumns(run)) ? await survey(store, record) : found;
  const mapped = await sharing.gather(state, unwritten);
  if (mapped) return mapped;
  const executor = new InlineExecutor(run);
  for (const block of unwritten) {
    await executor.gather(block);
    if (isTimeUp()) return { ...state, next: "aggregate" };
  }
  return undefined;
}

/** The check of a repair, the stopping rule, and then the results. */
async function fromBlocks(invocation: Invocation, given: Running): Promise<State> {
  const { bucket, run, execution, sharing, isTimeUp } = invocation;
  const { store, record } = run;
  let state = given;
  if (state.repair === "trials") return done(bucket, state, record);

  const keys = new ResultKeys(
    digestOf("", `${execution.Name} ${record.trials} ${record.columns?.id}`).sha256.slice(0, 16),
  );
  const stored = new Set(state.hasResults ? (await store.list(keys.prefix)).map(({ key }) => key) : []);
  const isSliced = [...stored].some((key) => key.startsWith(keys.ofStage("slices")));
  const results = { keys, stored, isSliced };
  const baton = state.baton === undefined ? undefined : await getValue<Baton>(store, keys.prefix + state.baton);
  const relay = await Relay.take(run, keys, stored, isTimeUp, baton);
  try {
    if (state.repair === "check") {
      const mapped = await sharing.stages(state, [blocksStage(run), filesStage(run)], results);
      if (mapped) return mapped;
      return await toMissing(invocation, {
        ...state,
        repair: (await discardChecked(run, relay)) ? "trials" : "results",
      });
    }
    if (state.reached === "blocks" && mayGrow(record) && record.status !== "complete") {
      // Most rounds fall short in every case, and need no map to tell.
      const mapped = (await isPrecise(run, 0)) && (await sharing.stages(state, [marginsStage(run)], results));
      if (mapped) return mapped;
      if (await addRound(run, relay)) return await toMissing(invocation, state);
    }

    const stages = new Stages(run, keys, isSliced, (finished) => withChanges(bucket, run, finished));
    if (state.reached !== "join") {
      state = { ...state, reached: "last round" };
      const mapped =
        (isWorthSlicing(run, sharing.concurrency) && (await sharing.stages(state, [stages.slices], results))) ||
        (await sharing.stages(state, [stages.cases, ...stages.finisher.stages], results));
      if (mapped) return mapped;
      state = { ...state, reached: "join" };
    }
    return await done(bucket, state, await aggregate(run, stages.summariser, relay, stages.finisher));
  } catch (error) {
    if (error instanceof Paused) {
      const name = `baton-${randomUUID()}`;
      await putValue(store, keys.prefix + name, await relay.handOver());
      return { ...state, next: "aggregate", baton: name };
    }
    // Uploads that an earlier invocation began are left for the next try. The bucket removes them in the end.
    if (!baton) await relay.files.abort();
    throw error;
  }
}

/** Fails if sending the missing trials again would not help. A redrive starts here with the same state, and asks for it. */
async function forAnotherRound(
  run: Run,
  state: Running,
  { missing, trialsDone }: Survey,
  { RedriveCount = 0 }: Execution,
): Promise<Running> {
  const { store, record } = run;
  const wasOfTrials = state.next === "express" || state.next === "standard";
  if (!wasOfTrials || RedriveCount > (state.redrives ?? 0)) return state;
  const verdict = await verdictOnMap(store, state);
  if (verdict !== "never" && trialsDone > (state.trialsDone ?? 0)) return state;
  const saved = verdict !== "never" && (await afterSaving(run, state));
  if (saved) return saved;
  if (verdict === "always") return { ...state, throttledRounds: (state.throttledRounds ?? 0) + 1 };
  throw new MissingTrialsError(await missingMessage(store, record, missing));
}
