// Scheduled refreshes: the pointer to a schedule's latest run, and what changed from one run to the next.
import { changesBetween } from "../run/changes.js";
import { findRecord, parseJson, type RunRecord } from "../run/format/record.js";
import { Run } from "../run/open/run.js";
import { type Bucket, type Latest, latestKey } from "./bucket.js";

const MOST_STEPS_BACK = 20;

/** Moves the pointer to a complete run, unless it is on a newer one. Safe against other runs doing the same. */
export async function advanceLatest(bucket: Bucket, { id, status, refresh }: RunRecord): Promise<void> {
  if (!refresh || status !== "complete") return;
  const key = latestKey(refresh.schedule);
  const latest: Latest = { runId: id, location: bucket.run(id).location, scheduledTime: refresh.scheduledTime };
  const text = JSON.stringify(latest, null, 2);
  for (;;) {
    const current = await bucket.root.getTagged(key);
    if (current && parseJson<Latest>(current.bytes).scheduledTime >= refresh.scheduledTime) return;
    if (await (current ? bucket.root.replace(key, text, current.tag) : bucket.root.put(key, text, { ifAbsent: true })))
      return;
  }
}

/** Adds to a refresh's record what changed since the latest complete refresh that was due before it. */
export async function withChanges(bucket: Bucket, run: Run, record: RunRecord): Promise<RunRecord> {
  const { refresh } = record;
  if (!refresh) return record;
  let id = (await bucket.latest(refresh.schedule))?.runId;
  for (let step = 0; id !== undefined && step < MOST_STEPS_BACK; step++) {
    const earlier = await findRecord(bucket.run(id));
    if (earlier?.refresh && earlier.refresh.scheduledTime < refresh.scheduledTime) {
      return {
        ...record,
        refresh: { ...refresh, changes: changesBetween(await Run.open(bucket.run(id)), run, record) },
      };
    }
    id = earlier?.refresh?.changes?.since;
  }
  return record;
}
