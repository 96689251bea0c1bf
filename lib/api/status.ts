import pMap from "p-map";
import type { PlaceOptions } from "../cloud/client/types.js";
import { explainMissing, explainMissingMembers, type MissingMembers, type MissingTrials } from "../cloud/failures.js";
import { PREFIX, RUN_ID } from "../cloud/protocol.js";
import { InputError } from "../base/errors.js";
import type { WaveSummary } from "../fit/terms.js";
import { currentWave, surveyWave } from "../run/format/waves.js";
import { survey } from "../run/format/batches.js";
import type { SavedTrial } from "../run/course/saved-trial.js";
import { discardedTrials, savedTrials } from "../run/course/saved-trials.js";
import { askToStop, isBeingRun } from "../run/local.js";
import { findRecord, readRecord, type RunRecord, totalTrials } from "../run/format/record.js";
import { runsFolder, runsIn } from "./locate.js";
import { type Aws, type RunPlace, withAws, withRun } from "./places.js";

interface FitStatus {
  /** With the run of the final members, which is the last. */
  waves: number;
  /** The fit in each wave that has ended. */
  done: WaveSummary[];
  /** In each wave. */
  members: number;
  /** Of the wave that is under way. Absent once the fit is done. */
  membersDone?: number;
  /** For a run that is not under way, the first twenty stretches of members that this wave lacks. */
  missing?: MissingMembers[];
}

export interface RunStatus {
  id: string;
  location: string;
  /** A run that is `stopped`, `failed` or `cancelled` can be resumed. Only cloud runs tell the last two apart. */
  status: "complete" | "running" | "stopped" | "failed" | "cancelled";
  /** Over all scenarios and sweep points. */
  trialsDone: number;
  trialsTotal: number;
  /** For a calibration. */
  fit?: FitStatus;
  /** Why a cloud run failed. */
  cause?: string;
  /** For a run that is not under way, the first twenty stretches of trials that it lacks. None is due before a fit is done. */
  missing?: MissingTrials[];
  /** The unfinished trials that have a checkpoint, each with its latest. */
  saved?: SavedTrial[];
  /** For an incomplete run, the checkpoints that were damaged or of another version, so that steps were run again. */
  discarded?: SavedTrial[];
  record: RunRecord;
}

export function status(run: string, options: PlaceOptions = {}): Promise<RunStatus> {
  return withRun(run, options, async (place) => statusOf(place, await readRecord(place.store)));
}

/** Stops a run that is under way. Its finished trials are kept. */
export function cancel(run: string, options: PlaceOptions = {}): Promise<RunStatus> {
  return withRun(run, options, async (place) => {
    const { store, aws } = place;
    const before = await statusOf(place, await readRecord(store));
    if (before.status !== "running") {
      throw new InputError({
        at: { file: store.location },
        problem: `This run is ${before.status}, not running.`,
        remedy: "There is nothing to cancel.",
      });
    }
    await (aws ? aws.stopExecution(aws.account, (await aws.readAttempt(store))!) : askToStop(store));
    return statusOf(place, await readRecord(store));
  });
}

export interface ListOptions extends PlaceOptions {
  /** The folder to look in. `runs` by default. */
  folder?: string;
  /** List the runs in the stack's bucket instead. */
  cloud?: boolean;
  /** Told of each run that is left out because it cannot be read. */
  onUnreadable?: (error: Error) => void;
}

/** Runs, oldest first. */
export function listRuns(options: ListOptions = {}): Promise<RunStatus[]> {
  const describe = async (runs: (RunPlace & { record: RunRecord | Error | undefined })[]): Promise<RunStatus[]> => {
    for (const { record } of runs) if (record instanceof Error) options.onUnreadable?.(record);
    const found = await pMap(
      runs,
      async (run) => (run.record && !(run.record instanceof Error) ? statusOf(run, run.record) : []),
      { concurrency: 4 },
    );
    return found.flat().toSorted((a, b) => Date.parse(a.record.createdAt) - Date.parse(b.record.createdAt));
  };
  return options.cloud
    ? withAws(options, async (aws) => describe(await runsInBucket(aws)))
    : runsIn(options.folder ?? runsFolder()).then(describe);
}

async function runsInBucket(aws: Aws): Promise<(RunPlace & { record: RunRecord | Error | undefined })[]> {
  const { bucket } = await aws.account.stack();
  const stores = (await bucket.root.children(PREFIX.runs)).folders
    .filter((id) => RUN_ID.test(id))
    .map((id) => bucket.run(id));
  return pMap(
    stores,
    async (store) => ({ store, aws, record: await findRecord(store).catch((error: Error) => error) }),
    { concurrency: bucket.root.concurrency },
  );
}

async function statusOf({ store, aws }: RunPlace, record: RunRecord): Promise<RunStatus> {
  const { calibration } = record;
  const fit = calibration && { waves: calibration.waves, done: calibration.done, members: calibration.members };
  const planned = { id: record.id, location: store.location, trialsTotal: totalTrials(record), ...(fit && { fit }) };
  if (record.status === "complete") return { ...planned, status: "complete", trialsDone: planned.trialsTotal, record };

  const [saved, discarded] = await Promise.all([savedTrials(store, record), discardedTrials(store, record)]);
  const known = { ...planned, ...(saved.length > 0 && { saved }), ...(discarded.length > 0 && { discarded }) };
  const latest = await aws?.latestAttempt(aws.account, store);
  const outcome = latest?.outcome.status;
  const ended = outcome === "failed" || outcome === "cancelled" ? outcome : "stopped";
  const cause = latest?.outcome.cause;
  if (fit && currentWave(record) !== undefined) {
    const wave = await surveyWave(store, record);
    const inWave = { ...known, trialsDone: 0, fit: { ...fit, membersDone: wave.done }, record };
    if (aws ? outcome === "running" : await isBeingRun(store)) return { ...inWave, status: "running" };
    const missing = await explainMissingMembers(store, wave.missing);
    return { ...inWave, status: ended, cause, missing: [], fit: { ...inWave.fit, missing } };
  }
  if (aws && latest?.outcome.status === "running") {
    const { stage, done } = await aws.progressOf(aws.account, store, record, latest.attempt);
    return { ...known, status: "running", trialsDone: stage === "trials" ? done : known.trialsTotal, record };
  }
  const { trialsDone, missing } = await survey(store, record);
  if (!aws && (await isBeingRun(store))) return { ...known, status: "running", trialsDone, record };
  return {
    ...known,
    status: ended,
    trialsDone,
    cause,
    missing: await explainMissing(store, record, missing),
    record,
  };
}
