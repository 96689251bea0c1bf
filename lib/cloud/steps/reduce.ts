import { gunzipSync, gzipSync } from "node:zlib";
import { WORK } from "../../run/record.js";
import type { Run } from "../../run/run.js";
import type { Slice } from "../../run/slices.js";
import { DamagedTrialsError } from "../../run/trial-file.js";
import type { Statistics } from "../../stats/statistics.js";
import type { Bucket } from "../bucket.js";
import type { ItemEvent } from "../protocol.js";
import { openRun } from "./open-runs.js";

// Gzipped for the sake of its checksum.
function sliceKey({ record }: Run, slice: Slice): string {
  return `${WORK}slices/${slice.case}/${record.trials}/${slice.from}-${slice.to}.json.gz`;
}

/** What an earlier Lambda worked out for a slice, unless that is missing or damaged. */
export async function storedSlice(run: Run, slice: Slice): Promise<Statistics[] | undefined> {
  const bytes = await run.store.get(sliceKey(run, slice));
  try {
    // JSON writes an overflow as null, which would otherwise count as 0.
    return bytes && JSON.parse(gunzipSync(bytes).toString(), (_, value: unknown) => value ?? Number.NaN);
  } catch {
    return undefined;
  }
}

/** Gathers some blocks, or summarises some slices. The parts that a block replaces are left to expire. */
export async function reduceStep(bucket: Bucket, event: ItemEvent): Promise<void> {
  const { run, executor } = await openRun(bucket, event);
  const { item } = event;
  try {
    if ("gather" in item) for (const block of item.gather) await executor.gather(block);
    if ("summarise" in item) {
      for (const slice of item.summarise)
        await run.store.put(sliceKey(run, slice), gzipSync(JSON.stringify(await executor.summarise(slice))));
    }
  } catch (error) {
    // The aggregate step meets the same damage when it does what is left here, and it can have trials run again.
    if (!(error instanceof DamagedTrialsError)) throw error;
  }
}
