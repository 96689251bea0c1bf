import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import type { Code } from "../code/code.js";
import { CarecastError, InputError, messageOf } from "../base/errors.js";
import type { Statistics } from "../stats/statistics.js";
import type { Batch } from "./format/batches.js";
import type { MemberBatch } from "./format/waves.js";
import type { Executor } from "./executor.js";
import type { Observation } from "./observe.js";
import type { Slice } from "./open/slices.js";
import { DamagedTrialsError } from "./open/trial-file.js";
import type { Job, Reply } from "./worker.js";

const ATTEMPTS = 3;

/** Does a local run's jobs on worker threads. A worker that dies is replaced, and its job is tried again. */
export class WorkerPool implements Executor {
  private readonly pool: Piscina;
  private readonly underWay = new Set<AbortController>();
  private lastDeath: unknown;
  private round = 0;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    readonly concurrency: number,
    workerFile: string = createRequire(import.meta.url).resolve("#worker"),
    code?: Code,
  ) {
    // The caller's own flags, such as --input-type, would stop a worker from starting.
    this.pool = new Piscina({
      filename: pathToFileURL(workerFile).href,
      minThreads: concurrency,
      maxThreads: concurrency,
      execArgv: [],
      workerData: code,
    });
    // A death between jobs is reported here, and loses nothing.
    this.pool.on("error", (error: unknown) => (this.lastDeath = error));
    this.pool.on("workerDestroy", () => setImmediate(() => this.releaseStrandedJobs()));
  }

  runTrials(batch: Batch): Promise<number> {
    return this.perform({ kind: "runTrials", batch });
  }

  runMembers(members: MemberBatch): Promise<number> {
    return this.perform({ kind: "runMembers", members });
  }

  gather(block: Batch): Promise<string[]> {
    return this.perform({ kind: "gather", batch: block });
  }

  summarise(slice: Slice): Promise<Statistics[]> {
    return this.perform({ kind: "summarise", slice });
  }

  observe(wanted: Observation): Promise<number[]> {
    return this.perform({ kind: "observe", wanted });
  }

  replan(): void {
    this.round++;
  }

  /** Stops the workers, even in the middle of a job. */
  close(): Promise<void> {
    return (this.closing ??= this.pool.destroy());
  }

  private async perform<T>(job: Job): Promise<T> {
    const reply = await this.replyTo(job);
    if ("result" in reply) return reply.result as T;
    if ("problems" in reply) throw new InputError(reply.problems);
    if ("damaged" in reply) throw new DamagedTrialsError(reply.damaged, reply.isPresent);
    throw reply.isExpected ? new CarecastError(reply.failure) : new Error(reply.failure);
  }

  /** Piscina does not replace a worker that dies while starting, and would leave its queue waiting for ever. */
  private releaseStrandedJobs(): void {
    if (this.closing || this.pool.threads.length > 0) return;
    for (const job of this.underWay) job.abort(this.lastDeath ?? new Error("it could not start"));
  }

  private async replyTo(job: Job): Promise<Reply> {
    let death: unknown;
    for (let attempt = 0; attempt < ATTEMPTS && !this.closing; attempt++) {
      const controller = new AbortController();
      const { signal } = controller;
      this.underWay.add(controller);
      try {
        return await this.pool.run({ folder: this.folder, round: this.round, job }, { signal });
      } catch (error) {
        death = signal.reason ?? error;
      } finally {
        this.underWay.delete(controller);
      }
    }
    throw new CarecastError(
      `A worker stopped ${ATTEMPTS} times in a row (${messageOf(death)}). If memory is short, use fewer --workers.`,
      { cause: death },
    );
  }
}
