import { survey } from "../run/batches.js";
import { isBeingRun } from "../run/local.js";
import { readRecord, type RunRecord, totalTrials } from "../run/record.js";
import type { Store } from "../store/store.js";
import { locateFolder, runsFolder, runsIn } from "./locate.js";

export interface RunStatus {
  id: string;
  location: string;
  /** A run that is `stopped` can be resumed. */
  status: "complete" | "running" | "stopped";
  /** Over all scenarios and sweep points. */
  trialsDone: number;
  trialsTotal: number;
  record: RunRecord;
}

export async function status(folderOrId: string): Promise<RunStatus> {
  const store = await locateFolder(folderOrId);
  return statusOf(store, await readRecord(store));
}

export interface ListOptions {
  /** The folder to look in. `runs` by default. */
  folder?: string;
  /** Told of each run that is left out because it cannot be read. */
  onUnreadable?: (error: Error) => void;
}

/** The runs in a folder, oldest first. */
export async function listRuns({ folder = runsFolder(), onUnreadable }: ListOptions = {}): Promise<RunStatus[]> {
  const found: RunStatus[] = [];
  for (const { store, record } of await runsIn(folder)) {
    if (record instanceof Error) onUnreadable?.(record);
    else found.push(await statusOf(store, record));
  }
  return found.toSorted((a, b) => Date.parse(a.record.createdAt) - Date.parse(b.record.createdAt));
}

async function statusOf(store: Store, record: RunRecord): Promise<RunStatus> {
  const known = { id: record.id, location: store.location, trialsTotal: totalTrials(record) };
  if (record.status === "complete") return { ...known, status: "complete", trialsDone: known.trialsTotal, record };
  const { trialsDone } = await survey(store, record);
  return { ...known, status: (await isBeingRun(store)) ? "running" : "stopped", trialsDone, record };
}
