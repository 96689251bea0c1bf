// Deciding which work goes to a map of Reduce. It is sent again while each map gets some done.
import { randomUUID } from "node:crypto";
import type { Batch } from "../../run/format/batches.js";
import type { Run } from "../../run/open/run.js";
import type { Stage } from "../../run/open/stages.js";
import type { Bucket } from "../bucket.js";
import { needOfGather, needsMap, packJobs, readsPerSecond, secondsOf, sumOfSeconds } from "../job-sizes.js";
import type { Item, StagedJob, State } from "../protocol.js";
import { bytesPerTrial } from "../sizing.js";
import { type Running, toMap } from "./maps.js";
import type { ResultKeys } from "./results.js";

/** Each method gives the state that leads to a map, or nothing if what is left is for Aggregate to do. */
export class Sharing {
  constructor(
    private readonly bucket: Bucket,
    private readonly run: Run,
    readonly concurrency: number,
  ) {}

  async gather(state: Running, blocks: readonly Batch[]): Promise<State | undefined> {
    if (blocks.length === 0) return undefined;
    const trialBytes = bytesPerTrial(this.run);
    const jobs = blocks.map((job) => ({
      job,
      seconds: secondsOf(needOfGather(job, state.sizing.trialsPerInvocation, trialBytes), this.concurrency),
    }));
    if (!needsMap(sumOfSeconds(jobs), state.sizing)) return undefined;
    const items = packJobs(jobs, this.concurrency).map((gather) => ({ gather }));
    return this.send(state, "gather", { name: "gather", progress: -blocks.length }, items);
  }

  /** `stored` has the keys that earlier maps wrote. */
  async stages(
    state: Running,
    stages: readonly Stage[],
    { keys, stored, isSliced }: { keys: ResultKeys; stored: ReadonlySet<string>; isSliced: boolean },
  ): Promise<State | undefined> {
    const jobs: { job: StagedJob; seconds: number }[] = [];
    let progress = 0;
    for (const stage of stages) {
      for (const job of stage.jobs()) {
        let pauses = 0;
        while (stored.has(keys.ofPause(stage.name, job, pauses + 1))) pauses++;
        const isDone = stored.has(keys.ofJob(stage.name, job));
        progress += pauses + Number(isDone);
        if (!isDone)
          jobs.push({
            job: { stage: stage.name, job, pauses },
            seconds: secondsOf(stage.needOf(job), this.concurrency),
          });
      }
    }
    const isBegun = jobs.some(({ job }) => job.pauses);
    if (jobs.length === 0 || !(isBegun || needsMap(sumOfSeconds(jobs), state.sizing))) return undefined;
    const items = packJobs(jobs, this.concurrency).map((own) => ({ jobs: own, round: keys.round, isSliced }));
    return this.send({ ...state, hasResults: true }, "summarise", { name: stages[0].name, progress }, items);
  }

  private async send(
    state: Running,
    next: "gather" | "summarise",
    { name, progress }: { name: string; progress: number },
    items: readonly Item[],
  ): Promise<State | undefined> {
    if (progress <= (state.sent?.[name] ?? -Infinity)) return undefined;
    const shared = { map: randomUUID(), readsPerSecond: readsPerSecond(Math.min(items.length, this.concurrency)) };
    const sent = { ...state.sent, [name]: progress };
    return toMap(
      this.bucket,
      this.run,
      { ...state, sent },
      next,
      items.map((item) => ({ ...item, ...shared })),
    );
  }
}
