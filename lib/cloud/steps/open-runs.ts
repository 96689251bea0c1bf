import { InlineExecutor } from "../../run/executor.js";
import { Run } from "../../run/open/run.js";
import type { Bucket } from "../bucket.js";
import type { ItemEvent } from "../protocol.js";

let latest: { key: string; run: Run; executor: InlineExecutor } | undefined;

/** Keeps the run that a warm Lambda last served, so that its model is fetched once for each execution, round or wave. */
export async function openRun(
  bucket: Bucket,
  { runId, execution, item }: ItemEvent,
): Promise<{ run: Run; executor: InlineExecutor }> {
  const key = `${runId} ${execution} ${item.planned} ${"members" in item && item.members.wave}`;
  if (latest?.key !== key) {
    const run = await Run.open(bucket.run(runId));
    latest = { key, run, executor: new InlineExecutor(run) };
  }
  return latest;
}
