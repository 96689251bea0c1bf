import { join } from "node:path";
import type { Estimate } from "../cloud/estimate.js";
import { InputError, type Problem } from "../base/errors.js";
import { withReport } from "../report/report.js";
import { describeSharing } from "../run/course/describe.js";
import { tellSaved } from "../run/course/saved-trials.js";
import { clearWork, completeLocally, workerCount } from "../run/local.js";
import { newRunId, plan } from "../run/plan.js";
import type { PlanOptions } from "../run/prepare.js";
import { readRecord } from "../run/format/record.js";
import { clearEarlierVersions, redo, redoWarning } from "../run/redo.js";
import { discardDamage } from "../run/repair.js";
import { Run } from "../run/open/run.js";
import { estimateInCloud } from "./cloud-estimate.js";
import { resumeInCloud, runInCloud } from "./cloud-run.js";
import { runsFolder, vacantFolder } from "./locate.js";
import { allowFailures, loadCodeToResume, prepareOwn, rememberCode } from "./own-code.js";
import { withAws, withRun } from "./places.js";
import type { ResumeOptions, RunOptions, RunResult } from "./run-options.js";

export type { ExecutionOptions, ResumeOptions, RunOptions, RunResult } from "./run-options.js";

/**
 * Runs an input, on this computer's cores or on AWS, and writes its summary, tables and report.
 *
 * @example
 * const { location, record } = await run("model_inputs.xlsx", { trials: 1000, scenarios: ["BasicServices"] });
 * console.table(record.headline?.rows);
 *
 * @throws {InputError} with every problem in the input. Nothing has then been written.
 * @throws {RunStoppedError} if the run began but did not end.
 */
export async function run(input: string, options: RunOptions = {}): Promise<RunResult> {
  workerCount(options);
  const preparation = await prepareOwn(input, options);
  const id = newRunId(preparation.entry);
  const store = await vacantFolder(
    options.out ?? join(runsFolder(), id),
    preparation.model.settings(preparation.prepared),
  );
  if (options.cloud) return withAws(options, (aws) => runInCloud(aws, preparation, id, options));
  const planned = await plan(preparation, store, id);
  await rememberCode(planned);
  options.onPlanned?.({ location: store.location, record: planned.record, sharing: describeSharing(planned) });
  return { location: store.location, record: await completeLocally(planned, store, options, withReport) };
}

/**
 * Does the trials that a stopped run lacks, where that run is, and completes it. If an earlier results version began
 * it, that is all of them. A complete run is left as it is, unless it is to be repaired.
 */
export function resume(location: string, options: ResumeOptions = {}): Promise<RunResult> {
  return withRun(location, options, async ({ store, aws }) => {
    if (options.skipFailed) await allowFailures(store);
    if (aws) return resumeInCloud(aws, store, options);
    const record = await readRecord(store);
    const opened = record.status === "complete" && !options.repair ? undefined : await Run.open(store);
    const current = opened?.record.status === "incomplete" ? await redo(opened) : opened;
    if (current !== opened) options.onWarning?.(redoWarning(opened!).problem);
    if (current) await loadCodeToResume(current, options);
    const isSound = !options.repair || (await discardDamage(current!));
    const latest = current?.record ?? record;
    if (latest.status === "complete" && isSound) {
      // The folder may be read-only, and the run is whole without this.
      await clearWork(store).catch(() => undefined);
      return { location: store.location, record: latest };
    }
    await clearEarlierVersions(store, latest);
    if (current === opened) await tellSaved(store, latest, options.onCheckpoints);
    return { location: store.location, record: await completeLocally(current!, store, options, withReport) };
  });
}

/** What running an input on the stack should cost and take, or on a default one if there is none. Uploads nothing. */
export async function estimateRun(input: string, options: RunOptions = {}): Promise<Estimate> {
  const preparation = await prepareOwn(input, options);
  return withAws(options, (aws) => estimateInCloud(aws, preparation, options));
}

/** Every error, warning and note that an input gives, errors first. Writes nothing. */
export async function validate(input: string, options: PlanOptions = {}): Promise<Problem[]> {
  try {
    return (await prepareOwn(input, options, { isThorough: true })).warnings;
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
}
