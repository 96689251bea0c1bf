import { basename, join } from "node:path";
import { vacantFolder } from "../api/locate.js";
import type { RunOptions, RunResult } from "../api/run.js";
import { InputError, messageOf, type Problem } from "../base/errors.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import { withReport } from "../report/report.js";
import type { Progress } from "../run/progress.js";
import { completeLocally } from "../run/local.js";
import { newRunId, plan } from "../run/plan.js";
import { prepare } from "../run/prepare.js";
import { Refusal } from "./http.js";

export interface Job {
  status: "idle" | "running" | "complete" | "stopped" | "failed";
  progress?: Progress;
  /** The name of the run's folder, once it is complete. */
  run?: string;
  error?: string;
  problems?: readonly Problem[];
}

/** `run` takes the folder of the run itself, which could then not be named after the run's id. */
export async function runUnder(runs: string, input: string, options: RunOptions): Promise<RunResult> {
  const preparation = await prepare(diskSource, diskPath(input), options);
  const id = newRunId(preparation.entry);
  const store = await vacantFolder(join(runs, id));
  const record = await completeLocally(await plan(preparation, store, id), store, options, withReport);
  return { location: store.location, record };
}

/** Does one run at a time, since one uses every core. It outlives the request, so the page may be reloaded. */
export class Runner {
  job: Job = { status: "idle" };
  private stopper = new AbortController();
  private ended: Promise<void> = Promise.resolve();

  start(work: (options: RunOptions) => Promise<RunResult>): Job {
    if (this.job.status === "running") throw new Refusal(409, "A run is under way. Wait for it, or stop it.");
    const job: Job = (this.job = { status: "running" });
    const { signal } = (this.stopper = new AbortController());
    this.ended = work({ signal, onProgress: (progress) => void (job.progress = progress) }).then(
      ({ location }) => void (this.job = { status: "complete", run: basename(location) }),
      (error: unknown) => {
        const problems = error instanceof InputError ? error.problems : undefined;
        this.job = signal.aborted ? { status: "stopped" } : { status: "failed", error: messageOf(error), problems };
      },
    );
    return job;
  }

  async stop(): Promise<Job> {
    this.stopper.abort();
    await this.ended;
    return this.job;
  }
}
