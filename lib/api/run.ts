import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, InputError, type Problem } from "../errors.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import { completeLocally, type LocalOptions, workerCount } from "../run/local.js";
import { newRunId, occupied, plan } from "../run/plan.js";
import { type PlanOptions, prepare } from "../run/prepare.js";
import { readRecord, RUN_ENTRIES, type RunRecord } from "../run/record.js";
import { Run } from "../run/run.js";
import { FolderStore } from "../store/folder-store.js";
import { locateFolder, runsFolder } from "./locate.js";

export interface RunResult {
  /** The run's folder. */
  location: string;
  record: RunRecord;
}

export interface RunOptions extends PlanOptions, LocalOptions {
  /** The run's folder. By default a new one under `runs/`. */
  out?: string;
  /** Called once the input has passed its checks and the run exists, before any trial. */
  onPlanned?: (planned: RunResult) => void;
}

/**
 * Runs an input on this computer's cores, and writes its summary and tables.
 *
 * @example
 * const { location, record } = await run("model_inputs.xlsx", { trials: 1000, scenarios: ["BasicServices"] });
 * console.table(record.headline?.rows);
 *
 * @throws {InputError} with every problem in the input. Nothing has then been written.
 * @throws {RunStoppedError} if the run began but did not end.
 */
export async function run(input: string, options: RunOptions = {}): Promise<RunResult> {
  workerCount(options);
  const preparation = await prepare(diskSource, diskPath(input), options);
  const id = newRunId(preparation.entry);
  const store = await vacantFolder(options.out ?? join(runsFolder(), id));
  const planned = await plan(preparation, store, id);
  options.onPlanned?.({ location: store.location, record: planned.record });
  return { location: store.location, record: await completeLocally(planned, store, options) };
}

/** Does the trials that a stopped run lacks, and completes it. A complete run is left as it is. */
export async function resume(folderOrId: string, options: LocalOptions = {}): Promise<RunResult> {
  const store = await locateFolder(folderOrId);
  const record = await readRecord(store);
  if (record.status === "complete") return { location: store.location, record };
  return { location: store.location, record: await completeLocally(await Run.open(store), store, options) };
}

/** Every error, warning and note that an input gives, errors first. Writes nothing. */
export async function validate(input: string, options: PlanOptions = {}): Promise<Problem[]> {
  try {
    return (await prepare(diskSource, diskPath(input), options)).warnings;
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
}

/** A folder that holds nothing which a run would overwrite. */
export async function vacantFolder(folder: string): Promise<FolderStore> {
  const store = new FolderStore(folder);
  const names = await readdir(store.location).catch((error: unknown) => {
    if (codeOf(error) !== "ENOTDIR") return [];
    throw new InputError({
      at: { option: "--out" },
      problem: `${folder} is a file, or lies under one.`,
      remedy: "Give a folder.",
    });
  });
  const taken = RUN_ENTRIES.find((entry) => names.some((name) => name.toLowerCase() === entry.replace("/", "")));
  if (taken !== undefined) throw occupied(store.location, taken);
  return store;
}
