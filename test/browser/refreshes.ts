// Two refreshes of a schedule, made by the code that the cloud runs, in folders instead of a bucket.
import { join } from "node:path";
import type { Bucket } from "../../lib/cloud/bucket.js";
import { withChanges } from "../../lib/cloud/refresh.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { withReport } from "../../lib/report/report.js";
import { completeLocally } from "../../lib/run/local.js";
import { draftRun, newRunId, writePlan } from "../../lib/run/plan.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { FolderStore } from "../../lib/store/folder-store.js";

/** Runs `input`, lets `edit` change it, and runs it again. Gives the two runs' folders. */
export async function twoRefreshes(
  runs: string,
  input: string,
  options: PlanOptions,
  edit: () => void,
): Promise<[earlier: string, later: string]> {
  let runId: string | undefined;
  const storeOf = (id: string): FolderStore => new FolderStore(join(runs, id));
  const bucket = { run: storeOf, latest: async () => runId && { runId } } as unknown as Bucket;
  const refresh = async (scheduledTime: string): Promise<string> => {
    const preparation = await prepare(diskSource, diskPath(input), options);
    const id = newRunId("monthly", new Date(scheduledTime));
    const store = storeOf(id);
    const run = draftRun(preparation, store, id);
    run.record.refresh = { schedule: "monthly", scheduledTime };
    await writePlan(run, preparation);
    await completeLocally(run, store, { workers: 1 }, () =>
      withReport(run, (record) => withChanges(bucket, run, record)),
    );
    runId = id;
    return store.location;
  };
  const earlier = await refresh("2026-01-01T00:00:00Z");
  edit();
  return [earlier, await refresh("2026-02-01T00:00:00Z")];
}
