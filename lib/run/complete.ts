import pMap from "p-map";
import { aggregate, type Finish } from "./aggregate.js";
import { survey } from "./format/batches.js";
import { inBatches } from "./batching.js";
import type { Progress } from "./progress.js";
import { casesIn } from "./course/bundle.js";
import { bundlesOf } from "./course/bundles.js";
import type { Executor } from "./executor.js";
import { Joiner } from "./joiner.js";
import { readRecord, type RunRecord, totalTrials } from "./format/record.js";
import { settleColumns } from "./recorded/settle.js";
import { addRound } from "./rounds.js";
import type { Run } from "./open/run.js";
import type { Summariser } from "./summary.js";
import { DamagedTrialsError } from "./open/trial-file.js";

/** Runs whatever waves and trials a run lacks, and aggregates them. Trials found damaged on the way are run again. */
export async function complete(
  planned: Run,
  executor: Executor,
  onProgress: (progress: Progress) => void = () => {},
  finish?: Finish,
): Promise<RunRecord> {
  const run = planned.record.calibration
    ? await (await import("./calibrate.js")).calibrate(planned, executor, onProgress)
    : planned;
  const { store, record } = run;
  const repairs = new Map<string, number>();
  for (;;) {
    try {
      const { missing, trialsDone } = await survey(store, record);
      let done = trialsDone;
      const count = (trials: number): void =>
        onProgress({ stage: "trials", done: (done += trials), total: totalTrials(record) });
      count(0);
      const bundles = await bundlesOf(run, missing, { lanes: executor.concurrency });
      await inBatches(bundles, { most: record.blockTrials, atOnce: executor.concurrency }, async (batch) => {
        const seconds = await executor.runTrials(batch);
        count(batch.count * casesIn(batch).length);
        return seconds;
      });

      if (await settleColumns(run)) executor.replan?.(run);

      const { unwritten } = await survey(store, record);
      await pMap(unwritten, async (block) => store.delete(await executor.gather(block)), {
        concurrency: executor.concurrency,
      });
      if (await addRound(run, new Joiner(run))) {
        executor.replan?.(run);
        continue;
      }
      return await writeResults(run, executor, onProgress, finish);
    } catch (error) {
      // Another process may have finished the run, and cleared away what this one was using.
      const latest = await readRecord(store).catch(() => record);
      if (latest.status === "complete" && record.status !== "complete") return latest;
      if (!(error instanceof DamagedTrialsError) || repairs.get(error.key) === 2) throw error;
      repairs.set(error.key, (repairs.get(error.key) ?? 0) + 1);
      if (error.isPresent) await store.delete([error.key]);
    }
  }
}

async function writeResults(
  run: Run,
  executor: Executor,
  onProgress: (progress: Progress) => void,
  finish?: Finish,
): Promise<RunRecord> {
  const joiner = new Joiner(run);
  // More than the workers can do at once, so that they have work while this thread writes.
  const ahead = 2 * executor.concurrency;
  let done = 0;
  const summariser: Summariser = {
    atOnce: { slices: 2 * ahead, cases: ahead },
    summarise: (slice) => executor.summarise(slice),
    onProgress: (share) => onProgress({ stage: "summary", done: (done += share) > 1 - 1e-9 ? 1 : done, total: 1 }),
  };
  try {
    return await aggregate(run, summariser, joiner, finish?.(run));
  } catch (error) {
    await joiner.files.abort();
    throw error;
  }
}
