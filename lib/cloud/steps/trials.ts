import { batchesIn } from "../../run/course/bundle.js";
import { runBundle, stoppingAfter } from "../../run/course/perform.js";
import { isSlowDown } from "../../store/s3-client.js";
import type { Bucket } from "../bucket.js";
import { loadDeployed } from "../deployed-code.js";
import { recordFailure } from "../failures.js";
import type { ItemEvent } from "../protocol.js";
import { membersStep } from "./members.js";
import { openRun } from "./open-runs.js";

/**
 * Runs one item's trials. A second delivery writes the same bytes to the same keys, so they count once. Trials that go
 * by step are saved when time is up, and Aggregate sends them on with whatever else is missing.
 */
export async function trialsStep(bucket: Bucket, event: ItemEvent): Promise<void> {
  if ("members" in event.item) return membersStep(bucket, event, event.item.members);
  if (!("trials" in event.item)) return;
  const { trials, checkpointSeconds, mostCopies } = event.item;
  const pace = checkpointSeconds === undefined ? undefined : stoppingAfter(checkpointSeconds);
  for (const bundle of trials) {
    try {
      const { run, executor } = await openRun(bucket, event);
      if (run.record.code) await loadDeployed(run.record.code);
      if (!pace) await executor.runTrials(bundle);
      else if (!(await runBundle(run, bundle, pace, mostCopies))) return;
    } catch (error) {
      // One more request would meet the same answer, after another minute that is paid for.
      for (const batch of isSlowDown(error) ? [] : batchesIn(bundle))
        await recordFailure(bucket.run(event.runId), batch, error).catch(() => undefined);
      throw error;
    }
  }
}
