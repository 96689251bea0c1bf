import { availableParallelism, hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { heldProgram } from "../code/code.js";
import { CarecastError, InputError, messageOf } from "../base/errors.js";
import { type FolderStore, isAlive, shortPath } from "../store/folder-store.js";
import type { Store } from "../store/store.js";
import type { Finish } from "./aggregate.js";
import { complete } from "./complete.js";
import type { Progress } from "./progress.js";
import type { Executor } from "./executor.js";
import { LENDS_THREAD, OwnThread, suitsOwnThread } from "./own-thread.js";
import { watchForDiscarded } from "./course/saved-trials.js";
import { parseJson, type RunRecord, totalTrials, WORK } from "./format/record.js";
import { FAILURE_ADVICE } from "./recorded/failures.js";
import type { Run } from "./open/run.js";

const OWNER = `${WORK}owner.json`;
const STOP = `${WORK}stop`;
const STOP_POLL_MS = 200;
const DISCARDED_POLL_MS = 5000;
const MOST_WORKERS = 256;

/** How a run is carried out. None of this changes its results. */
export interface LocalOptions {
  /** Worker threads. One for each core by default. */
  workers?: number;
  onProgress?: (progress: Progress) => void;
  /** Told if the run was begun by a version with other numbers, and so starts again, or if a checkpoint cannot be used. */
  onWarning?: (warning: string) => void;
  /** Stops the run, which can then be resumed. */
  signal?: AbortSignal;
}

/** A run stopped before it was complete. What it had done is kept, and `resume(location)` does the rest. */
export class RunStoppedError extends CarecastError {
  override name = "RunStoppedError";

  constructor(
    readonly location: string,
    reason: string,
    options?: ErrorOptions,
  ) {
    const place = quoteForShell(location.startsWith("s3://") ? location : shortPath(location));
    const next = reason.endsWith(FAILURE_ADVICE)
      ? ` The other trials are kept. To summarise them alone: carecast resume ${place} --skip-failed`
      : ` The finished trials are kept. To go on: carecast resume ${place}`;
    super(reason + next, options);
  }
}

export function quoteForShell(text: string): string {
  return /^[\w@%+=:,./\\-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

export function workerCount({ workers = availableParallelism() }: LocalOptions): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new InputError({
    at: { option: "--workers" },
    problem: `${workers} workers cannot be used.`,
    remedy: `Give a whole number from 1 to ${MOST_WORKERS}.`,
  });
}

type Lending = LocalOptions & { [LENDS_THREAD]?: true };

async function executorFor(run: Run, folder: string, options: Lending): Promise<Executor & { close(): Promise<void> }> {
  const { code } = run.record;
  const workers = Math.min(
    workerCount(options),
    Math.max(totalTrials(run.record), run.record.calibration?.members ?? 0),
  );
  if (workers === 1 && options[LENDS_THREAD] && !code && suitsOwnThread(run)) return new OwnThread(run);
  const { WorkerPool } = await import("./pool.js");
  return new WorkerPool(folder, workers, undefined, code && heldProgram(code)?.code);
}

export async function completeLocally(
  run: Run,
  store: FolderStore,
  options: Lending,
  finish: Finish,
): Promise<RunRecord> {
  const { signal } = options;
  const warnOfDiscarded = await watchForDiscarded(store, run.record, options.onWarning);
  const pool = await executorFor(run, store.location, options);
  let isStopped = signal?.aborted;
  const stop = (): void => {
    isStopped = true;
    void pool.close();
  };
  const watch = setInterval(
    () =>
      void store.get(STOP).then(
        (asked) => asked && stop(),
        () => undefined,
      ),
    STOP_POLL_MS,
  );
  const warnings = setInterval(() => void warnOfDiscarded(), DISCARDED_POLL_MS);
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    await store.delete([STOP]);
    await store.put(OWNER, JSON.stringify({ host: hostname(), pid: process.pid }), { remakeable: true });
    const record = await complete(run, pool, options.onProgress, finish).finally(warnOfDiscarded);
    await clearWork(store);
    return record;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new RunStoppedError(
      store.location,
      isStopped ? "The run was stopped." : messageOf(error).replace(/\.?$/, "."),
      { cause: error },
    );
  } finally {
    signal?.removeEventListener("abort", stop);
    clearInterval(watch);
    clearInterval(warnings);
    await pool.close();
    await store.delete([OWNER, STOP]).catch(() => undefined);
    await store.tidy(WORK).catch(() => undefined);
  }
}

/** For a complete run. A process that is killed at the very end leaves this undone. */
export async function clearWork(store: FolderStore): Promise<void> {
  await store.delete((await store.list(WORK)).map(({ key }) => key));
  await store.tidy(WORK);
}

/** Whether a process on this computer is working on the run. */
export async function isBeingRun(store: Store): Promise<boolean> {
  try {
    const owner = parseJson<{ host: string; pid: number }>((await store.get(OWNER))!);
    return owner.host === hostname() && isAlive(owner.pid);
  } catch {
    return false;
  }
}

/** Leaves a mark for the process that has the run, and waits a while for it. A signal could hit a reused process id. */
export async function askToStop(store: Store): Promise<void> {
  await store.put(STOP, "");
  for (let polls = 0; polls < 50 && (await isBeingRun(store)); polls++) await sleep(STOP_POLL_MS);
}
