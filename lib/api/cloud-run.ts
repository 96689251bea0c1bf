import { join } from "node:path";
import type { CloudOptions } from "../cloud/client/types.js";
import type { Attempt } from "../cloud/bucket.js";
import { type Estimate, overBudget } from "../cloud/estimate.js";
import { missingMessage } from "../cloud/failures.js";
import { DEFAULT_MAX_COST } from "../cloud/protocol.js";
import { wishesAfter } from "../cloud/sizing.js";
import { CarecastError, InputError, messageOf } from "../base/errors.js";
import { mayRunTrials, survey, trialsIn } from "../run/format/batches.js";
import { copyRun } from "../run/copy.js";
import { tellSaved, watchForDiscarded } from "../run/course/saved-trials.js";
import { RunStoppedError } from "../run/local.js";
import { draftRun, writePlan } from "../run/plan.js";
import type { Preparation } from "../run/prepare.js";
import { readRecord, type RunRecord } from "../run/format/record.js";
import { currentWave, surveyWave } from "../run/format/waves.js";
import { draftRedo, redoWarning } from "../run/redo.js";
import { discardDamage } from "../run/repair.js";
import { Run } from "../run/open/run.js";
import type { S3Store } from "../store/s3-store.js";
import { sizeOnStack } from "./cloud-estimate.js";
import { folderForCopy, runsFolder } from "./locate.js";
import { loadCode, requireDeployed } from "./own-code.js";
import type { Aws } from "./places.js";
import type { ExecutionOptions, ResumeOptions, RunOptions, RunResult } from "./run-options.js";

// Beyond this, stored trials stay in S3 until `pull` asks for them, because data out of AWS is charged for.
const MOST_FETCHED_TRIAL_BYTES = 200e6;
// Reports were asked for, so more of them are worth the charge.
const MOST_FETCHED_REPORT_BYTES = 2e9;
// Whoever agrees to "about" a sum should not have a calibration stopped for a cent more.
const LEEWAY = 1.25;

export async function runInCloud(
  aws: Aws,
  preparation: Preparation,
  id: string,
  options: RunOptions,
): Promise<RunResult> {
  const stack = await aws.account.stackFor(preparation.model);
  const run = draftRun(preparation, stack.bucket.run(id), id);
  requireDeployed(run.record, stack.settings);
  const { sizing, cost } = await sizeOnStack(aws, run, stack.settings, options);
  const maxCost = await approve(cost, options);
  await writePlan(run, preparation);
  options.onPlanned?.({ location: run.store.location, record: run.record });
  return seeThrough(
    aws,
    stack.bucket.run(id),
    run.record,
    () => aws.startExecution(aws.account, stack, id, sizing, 0, { maxCost }),
    options,
  );
}

/** Starts an execution for the missing trials, or waits for one that is under way. */
export async function resumeInCloud(aws: Aws, store: S3Store, options: ResumeOptions): Promise<RunResult> {
  const stored = await readRecord(store);
  const asItIs = async (): Promise<RunResult> =>
    options.detach ? { location: store.location, record: stored } : fetchResult(store, stored, options);
  if (stored.status === "complete" && !options.repair) return asItIs();
  const opened = await Run.open(store);
  // The stack cannot make such a run's files again, so they are only checked, from here.
  if (stored.status === "complete" && !opened.isCurrent) return discardDamage(opened).then(asItIs);
  const stack = await aws.account.stackFor(opened.model);
  if (stack.bucket.run(stored.id).location !== store.location) {
    throw new InputError({
      at: { file: store.location },
      problem: `This run is not in the bucket of the stack ${stack.name}.`,
      remedy: "Give its own stack with --stack, or pull it and resume it here.",
    });
  }
  const earlier = await aws.latestAttempt(aws.account, store);
  if (earlier?.outcome.status === "running" && options.repair) {
    throw new InputError({
      at: { option: "--repair" },
      problem: "An execution is still at work on this run.",
      remedy: "Wait until it ends, or stop it with `carecast cancel`.",
    });
  }
  if (earlier?.outcome.status === "running")
    return seeThrough(aws, store, stored, async () => earlier.attempt, options);

  // The plan step writes this change, so a resume that is refused for its cost leaves the run as it was.
  const run = draftRedo(opened);
  const { record } = run;
  if (run !== opened) options.onWarning?.(redoWarning(opened).problem);
  const { missing, trialsDone } = await survey(store, record);
  if (record.code && (options.repair || (await mayRunTrials(store, record)))) requireDeployed(record, stack.settings);
  if (options.model !== undefined) await loadCode(run, options.model);
  const before = wishesAfter(earlier?.attempt.sizing, stack.settings, run === opened);
  const wishes = {
    ...before,
    trialsPerInvocation: options.trialsPerInvocation ?? before.trialsPerInvocation,
    reduce: options.reduce ?? before.reduce,
    onLongTiming: options.onLongTiming,
  };
  const membersDone = currentWave(record) === undefined ? 0 : (await surveyWave(store, record)).done;
  const { sizing, cost } = await sizeOnStack(aws, run, stack.settings, wishes, {
    trials: trialsIn(missing),
    membersDone,
  });
  const maxCost = await approve(cost, options);
  if (run === opened) await tellSaved(store, record, options.onCheckpoints);
  return seeThrough(
    aws,
    store,
    record,
    () => aws.startExecution(aws.account, stack, record.id, sizing, trialsDone, { repair: options.repair, maxCost }),
    options,
  );
}

/** Gives the most that the execution may cost. */
async function approve(cost: Estimate, options: CloudOptions & { signal?: AbortSignal }): Promise<number> {
  options.onEstimate?.(cost);
  const refusal = overBudget(cost, options.maxCost);
  if (refusal && !(await options.confirmCost?.(cost))) throw refusal;
  if (options.signal?.aborted) throw new CarecastError("Stopped before anything was started.");
  return refusal ? LEEWAY * cost.dollars : (options.maxCost ?? DEFAULT_MAX_COST);
}

async function seeThrough(
  aws: Aws,
  store: S3Store,
  record: RunRecord,
  start: () => Promise<Attempt>,
  options: ExecutionOptions,
): Promise<RunResult> {
  const { location } = store;
  const stopped = (error: unknown): never => {
    throw new RunStoppedError(location, messageOf(aws.explain(error)), { cause: error });
  };
  const warnOfDiscarded = await watchForDiscarded(store, record, options.detach ? undefined : options.onWarning);
  const attempt = await start().catch(stopped);
  if (options.detach) return { location, record };

  const outcome = await aws.follow(aws.account, store, record, attempt, options).catch(stopped);
  await warnOfDiscarded();
  if (outcome.status === "running")
    throw new RunStoppedError(
      location,
      `No longer watching. The run goes on in AWS unless you give: carecast cancel ${location}.`,
    );
  const latest = await readRecord(store);
  // A run that is being repaired was complete all along.
  const isDone = record.status === "complete" ? outcome.status === "succeeded" : latest.status === "complete";
  if (isDone) return fetchResult(store, latest, options);
  if (outcome.status === "cancelled") throw new RunStoppedError(location, "The run was cancelled.");

  const missing = currentWave(latest) === undefined ? (await survey(store, latest)).missing : [];
  const cause = (outcome.cause ?? "").replace(/\.?$/, ".");
  const named =
    missing.length > 0 && !cause.includes(" missing: ") ? ` ${await missingMessage(store, latest, missing)}` : "";
  throw new RunStoppedError(location, `The run failed. ${cause}${named}`);
}

async function fetchResult(store: S3Store, record: RunRecord, { out }: ExecutionOptions): Promise<RunResult> {
  const folder = await folderForCopy(out ?? join(runsFolder(), record.id), record);
  const { bytesLeft, reportBytesLeft } = await copyRun(store, folder, {
    mostTrialBytes: MOST_FETCHED_TRIAL_BYTES,
    mostReportBytes: MOST_FETCHED_REPORT_BYTES,
  });
  return { location: folder.location, record, cloud: { location: store.location, bytesLeft, reportBytesLeft } };
}
