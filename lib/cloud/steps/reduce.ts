import { InlineExecutor } from "../../run/executor.js";
import { type Bookmarks, Folds, Paused } from "../../run/open/folds.js";
import { Run } from "../../run/open/run.js";
import { DamagedTrialsError } from "../../run/open/trial-file.js";
import type { Store } from "../../store/store.js";
import type { Bucket } from "../bucket.js";
import { type ItemEvent, type StagedJob, WORK_SECONDS } from "../protocol.js";
import { paced } from "./paced.js";
import { getValue, putValue, ResultKeys } from "./results.js";
import { Stages } from "./stages.js";

let latest: { map: string; run: Run } | undefined;

/** A warm Lambda fetches the model once for each map. Between maps the record may change. */
async function openRun(bucket: Bucket, { runId, item: { map, readsPerSecond } }: ItemEvent): Promise<Run> {
  if (map !== undefined && latest?.map === map) return latest.run;
  const store = bucket.run(runId);
  latest = { map: map ?? "", run: await Run.open(readsPerSecond ? paced(store, readsPerSecond) : store) };
  return latest.run;
}

/**
 * Gathers some blocks, or does some jobs of the later stages. Aggregate sends again for what there was no time for.
 * The parts that a block replaces are left to expire.
 */
export async function reduceStep(bucket: Bucket, event: ItemEvent, seconds: number = WORK_SECONDS): Promise<void> {
  const end = performance.now() + 1000 * seconds;
  const isTimeUp = (): boolean => performance.now() >= end;
  const run = await openRun(bucket, event);
  const { item } = event;
  const tasks: (() => Promise<unknown>)[] = [];
  if ("gather" in item) {
    const executor = new InlineExecutor(run);
    tasks.push(...item.gather.map((block) => () => executor.gather(block)));
  }
  if ("jobs" in item) {
    const keys = new ResultKeys(item.round);
    const stages = new Stages(run, keys, item.isSliced);
    tasks.push(...item.jobs.map((job) => () => perform(run.store, stages, keys, job, isTimeUp)));
  }
  for (const task of tasks) {
    await task().catch((error: unknown) => {
      // Aggregate meets the same damage when it does what is left, and it can have trials run again.
      if (!(error instanceof DamagedTrialsError)) throw error;
    });
    if (isTimeUp()) return;
  }
}

async function perform(
  store: Store,
  stages: Stages,
  keys: ResultKeys,
  { stage: name, job, pauses = 0 }: StagedJob,
  isTimeUp: () => boolean,
): Promise<void> {
  const stage = stages.named(name);
  if (!stage) return;
  const bookmarks = (pauses > 0 && (await getValue<Bookmarks>(store, keys.ofPause(name, job, pauses)))) || {};
  try {
    await putValue(store, keys.ofJob(name, job), await stage.perform(job, new Folds(bookmarks, isTimeUp)));
  } catch (error) {
    if (!(error instanceof Paused)) throw error;
    await putValue(store, keys.ofPause(name, job, pauses + 1), bookmarks);
  }
}
