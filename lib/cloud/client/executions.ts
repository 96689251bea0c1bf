import { setTimeout as sleep } from "node:timers/promises";
import {
  DescribeExecutionCommand,
  DescribeMapRunCommand,
  type MapRunListItem,
  paginateListMapRuns,
  StartExecutionCommand,
  StopExecutionCommand,
} from "@aws-sdk/client-sfn";
import { survey } from "../../run/format/batches.js";
import { currentWave, surveyWave } from "../../run/format/waves.js";
import { type Progress, progressOfFit } from "../../run/progress.js";
import { readRecord, type RunRecord, totalTrials } from "../../run/format/record.js";
import type { Store } from "../../store/store.js";
import { type Attempt, readAttempt, writeAttempt } from "../bucket.js";
import { isOutOfMemory, STEP_OUT_OF_MEMORY } from "../memory.js";
import type { Sizing } from "../protocol.js";
import type { PlannedRunRequest } from "../request.js";
import type { Account, Stack } from "./account.js";

// ListMapRuns and DescribeMapRun each allow one call a second for the whole account, after a burst.
const POLL_SECONDS = { first: 0.5, growth: 1.3, longest: 5 };
const MOST_FAILED_POLLS = 10;

export interface Outcome {
  status: "running" | "succeeded" | "failed" | "cancelled";
  cause?: string;
}

export async function startExecution(
  account: Account,
  stack: Stack,
  runId: string,
  sizing: Sizing,
  trialsDoneBefore: number,
  { repair, maxCost }: Pick<PlannedRunRequest, "repair" | "maxCost"> = {},
): Promise<Attempt> {
  // A stack of an earlier release refuses keys that it does not know.
  const { trialsPerInvocation, secondsPerTrial, reportBytes, reduce, memberTiming } = sizing;
  const request: PlannedRunRequest = {
    runId,
    trialsPerInvocation,
    secondsPerTrial,
    reportBytes,
    reduce,
    repair: repair || undefined,
    ...(memberTiming && { ...memberTiming, maxCost }),
  };
  // The name is fixed before the call, so the SDK's own retries cannot start a second execution.
  const name = `${runId}-${Date.now().toString(36)}`;
  const started = await account.sfn.send(
    new StartExecutionCommand({ stateMachineArn: stack.stateMachineArn, name, input: JSON.stringify(request) }),
  );
  const attempt = { executionArn: started.executionArn!, sizing, trialsDoneBefore };
  await writeAttempt(stack.bucket.run(runId), attempt);
  return attempt;
}

/** The latest execution of a run and how it stands, unless there has been none or its history has expired. */
export async function latestAttempt(
  account: Account,
  store: Store,
): Promise<{ attempt: Attempt; outcome: Outcome } | undefined> {
  const attempt = await readAttempt(store);
  try {
    return attempt && { attempt, outcome: await outcomeOf(account, attempt) };
  } catch (error) {
    if ((error as Error).name === "ExecutionDoesNotExist") return undefined;
    throw error;
  }
}

async function outcomeOf({ sfn }: Account, { executionArn }: Attempt): Promise<Outcome> {
  const { status, error, cause } = await sfn.send(new DescribeExecutionCommand({ executionArn }));
  if (status === "RUNNING" || status === "PENDING_REDRIVE") return { status: "running" };
  if (status === "SUCCEEDED") return { status: "succeeded" };
  if (status === "ABORTED") return { status: "cancelled" };
  if (isOutOfMemory(error, cause)) return { status: "failed", cause: STEP_OUT_OF_MEMORY };
  return { status: "failed", cause: readableCause(cause) ?? error ?? status };
}

/** A Lambda's error arrives as JSON, with a stack trace that users need not see. */
function readableCause(cause: string | undefined): string | undefined {
  try {
    return JSON.parse(cause ?? "").errorMessage ?? cause;
  } catch {
    return cause || undefined;
  }
}

export async function stopExecution({ sfn }: Account, { executionArn }: Attempt): Promise<void> {
  await sfn.send(
    new StopExecutionCommand({ executionArn, error: "Cancelled", cause: "Cancelled with carecast cancel." }),
  );
}

/**
 * Read from the counts of the execution's latest map, which costs the same for any number of trials. An item of trials
 * that go by step also succeeds when it only saves them, so those are counted in the store. So are a calibration's
 * members and trials, whose maps look alike.
 */
export async function progressOf(
  { sfn }: Account,
  store: Store,
  record: RunRecord,
  attempt: Attempt,
): Promise<Progress> {
  if (currentWave(record) !== undefined) return progressOfFit(record, (await surveyWave(store, record)).done);
  const mapRuns: MapRunListItem[] = [];
  for await (const page of paginateListMapRuns({ client: sfn, pageSize: 1000 }, { executionArn: attempt.executionArn }))
    mapRuns.push(...(page.mapRuns ?? []));
  const total = totalTrials(record);
  const latest = mapRuns.toSorted((a, b) => Number(a.startDate) - Number(b.startDate)).at(-1);
  if (!latest) return { stage: "trials", done: attempt.trialsDoneBefore, total };
  const { itemCounts } = await sfn.send(new DescribeMapRunCommand({ mapRunArn: latest.mapRunArn }));
  const succeeded = itemCounts?.succeeded ?? 0;
  if (latest.mapRunArn?.includes("/Reduce"))
    return { stage: "summary", done: succeeded / Math.max(1, itemCounts?.total ?? 0), total: 1 };
  if (attempt.sizing.bundling || record.calibration)
    return { stage: "trials", done: (await survey(store, record)).trialsDone, total };
  const perItem = attempt.sizing.trialsPerInvocation;
  // A map that sends lost trials again begins with more done than the attempt did.
  const listed = (itemCounts?.total || Infinity) * perItem;
  const before = Math.max(attempt.trialsDoneBefore, total - listed);
  return { stage: "trials", done: Math.min(total, Math.floor(before + succeeded * perItem)), total };
}

/** Waits for an execution to end. Gives `running` if the signal ends the wait first. */
export async function follow(
  account: Account,
  store: Store,
  planned: RunRecord,
  attempt: Attempt,
  { onProgress, signal }: { onProgress?: (progress: Progress) => void; signal?: AbortSignal },
): Promise<Outcome> {
  let record = planned;
  // Waves end between polls, and the last may leave fewer trials.
  const catchUp = async (): Promise<void> => {
    if (!onProgress || currentWave(record) === undefined) return;
    record = await readRecord(store).catch(() => record);
    if (currentWave(record) === undefined) onProgress(progressOfFit(record, 0));
  };
  let failedPolls = 0;
  for (
    let seconds = POLL_SECONDS.first;
    !signal?.aborted;
    seconds = Math.min(POLL_SECONDS.longest, seconds * POLL_SECONDS.growth)
  ) {
    try {
      const outcome = await outcomeOf(account, attempt);
      await catchUp();
      if (outcome.status !== "running") return outcome;
      failedPolls = 0;
    } catch (error) {
      // A new execution may not be visible yet, and a laptop's network comes and goes.
      if (++failedPolls === MOST_FAILED_POLLS) throw error;
    }
    if (onProgress) await progressOf(account, store, record, attempt).then(onProgress, () => undefined);
    await sleep(1000 * seconds, undefined, { signal }).catch(() => undefined);
  }
  return { status: "running" };
}
