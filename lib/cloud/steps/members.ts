import { runMembers } from "../../run/fit/members.js";
import { WORK } from "../../run/format/record.js";
import type { MemberBatch } from "../../run/format/waves.js";
import { isSlowDown } from "../../store/s3-client.js";
import type { Store } from "../../store/store.js";
import type { Bucket } from "../bucket.js";
import { loadDeployed } from "../deployed-code.js";
import { recordFailure } from "../failures.js";
import type { ItemEvent } from "../protocol.js";
import { openRun } from "./open-runs.js";

const TIMES = `${WORK}times/`;

/** Runs some members of a wave. One whose trial fails is stored like the rest, so only a fault of the Lambda's throws. */
export async function membersStep(bucket: Bucket, event: ItemEvent, members: MemberBatch): Promise<void> {
  const { wave, first, count } = members;
  try {
    const { run } = await openRun(bucket, event);
    if (run.record.code) await loadDeployed(run.record.code);
    const milliseconds = Math.ceil(1000 * (await runMembers(run, members)));
    // The name says it all, so one listing tells what a map took.
    await run.store.put(`${TIMES}${event.item.map}/${first}-${count}-${milliseconds}`, "");
  } catch (error) {
    if (!isSlowDown(error))
      await recordFailure(bucket.run(event.runId), { case: 0, first, count }, error, wave).catch(() => undefined);
    throw error;
  }
}

/** The mean of the members that a map ran. Undefined if it ran none. */
export async function measuredSeconds(store: Store, map: string): Promise<number | undefined> {
  let [members, milliseconds] = [0, 0];
  for (const { key } of await store.list(`${TIMES}${map}/`)) {
    const [, count = 0, taken = 0] = (/-(\d+)-(\d+)$/.exec(key) ?? []).map(Number);
    members += count;
    milliseconds += taken;
  }
  return members > 0 ? milliseconds / 1000 / members : undefined;
}
