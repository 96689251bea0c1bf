// The entry point of a worker thread. It serves one run.
import { workerData } from "piscina";
import type { Code } from "../code/code.js";
import { CarecastError, InputError, messageOf, type Problem } from "../base/errors.js";
import { FolderStore } from "../store/folder-store.js";
import type { Batch } from "./format/batches.js";
import type { MemberBatch } from "./format/waves.js";
import { InlineExecutor } from "./executor.js";
import { type Observation, observeTrial } from "./observe.js";
import { Run } from "./open/run.js";
import type { Slice } from "./open/slices.js";
import { DamagedTrialsError } from "./open/trial-file.js";

export type Job =
  | { kind: "runTrials" | "gather"; batch: Batch }
  | { kind: "runMembers"; members: MemberBatch }
  | { kind: "observe"; wanted: Observation }
  | { kind: "summarise"; slice: Slice };

/** Errors lose their class between threads, so those that callers tell apart travel as data. */
export type Reply =
  | { result: unknown }
  | { problems: readonly Problem[] }
  | { damaged: string; isPresent: boolean }
  | { failure: string; isExpected: boolean };

/** From the process that started this thread, and never from the run. */
const code: Code | undefined = workerData;

let opened: { round: number; run: Run; executor: InlineExecutor } | undefined;

export default async function perform({
  folder,
  round,
  job,
}: {
  folder: string;
  round: number;
  job: Job;
}): Promise<Reply> {
  try {
    if (!opened && code) await (await import("../code/evaluate.js")).load(code);
    if (opened?.round !== round) {
      const run = await Run.open(new FolderStore(folder));
      opened = { round, run, executor: new InlineExecutor(run) };
    }
    const { run, executor } = opened;
    if (job.kind === "observe") return { result: observeTrial(run, job.wanted) };
    if (job.kind === "runMembers") return { result: await executor.runMembers(job.members) };
    return { result: await (job.kind === "summarise" ? executor.summarise(job.slice) : executor[job.kind](job.batch)) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    if (error instanceof DamagedTrialsError) return { damaged: error.key, isPresent: error.isPresent };
    return { failure: messageOf(error), isExpected: error instanceof CarecastError };
  }
}
