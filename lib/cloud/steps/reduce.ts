import { WORK } from "../../run/record.js";
import type { Slice } from "../../run/slices.js";
import { DamagedTrialsError } from "../../run/trial-file.js";
import type { Bucket } from "../bucket.js";
import type { ItemEvent } from "../protocol.js";
import { openRun } from "./open-runs.js";

export function sliceKey(slice: Slice, trials: number): string {
  return `${WORK}slices/${slice.case}/${trials}/${slice.from}-${slice.to}.json`;
}

/** Gathers some blocks, or summarises some slices. The parts that a block replaces are left to expire. */
export async function reduceStep(bucket: Bucket, event: ItemEvent): Promise<void> {
  const { run, executor } = await openRun(bucket, event);
  const { item } = event;
  try {
    if ("gather" in item) for (const block of item.gather) await executor.gather(block);
    if ("summarise" in item) {
      for (const slice of item.summarise)
        await run.store.put(sliceKey(slice, run.record.trials), JSON.stringify(await executor.summarise(slice)));
    }
  } catch (error) {
    // The aggregate step meets the same damage when it does what is left here, and it can have trials run again.
    if (!(error instanceof DamagedTrialsError)) throw error;
  }
}
