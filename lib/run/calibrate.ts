// A calibration on this computer: wave after wave on one pool.
import { CarecastError } from "../base/errors.js";
import { inBatches } from "./batching.js";
import type { Executor } from "./executor.js";
import { closeWave } from "./fit/close.js";
import { currentWave, surveyWave } from "./format/waves.js";
import type { Run } from "./open/run.js";
import { type Progress, progressOfFit } from "./progress.js";

const MOST_TRIES_AT_WAVE = 3;
/** A wave ends with its slowest batch, so each worker should have several. */
const LEAST_BATCHES_EACH = 4;

/** Runs the members that are missing, and gives the run with its fitted ensemble. */
export async function calibrate(
  planned: Run,
  executor: Executor,
  onProgress: (progress: Progress) => void,
): Promise<Run> {
  let run = planned;
  for (let tries = 1, wave = currentWave(run.record); wave !== undefined; wave = currentWave(run.record)) {
    await runWave(run, wave, executor, onProgress);
    run = await closeWave(run);
    executor.replan?.(run);
    if (currentWave(run.record) !== wave) {
      tries = 1;
      onProgress(progressOfFit(run.record, 0));
    } else if (tries++ === MOST_TRIES_AT_WAVE)
      throw new CarecastError(
        `The members of wave ${wave} are damaged each time that they are stored. Check the disk.`,
      );
  }
  return run;
}

async function runWave(
  { store, record }: Run,
  wave: number,
  executor: Executor,
  onProgress: (progress: Progress) => void,
): Promise<void> {
  const found = await surveyWave(store, record);
  let { done } = found;
  onProgress(progressOfFit(record, done));
  const atOnce = executor.concurrency;
  const most = Math.ceil(record.calibration!.members / atOnce / LEAST_BATCHES_EACH);
  const missing = found.missing.map(({ first, count }) => ({ case: 0, first, count }));
  await inBatches(missing, { most, atOnce }, async ({ first, count }) => {
    const seconds = await executor.runMembers({ wave, first, count });
    onProgress(progressOfFit(record, (done += count)));
    return seconds;
  });
}
