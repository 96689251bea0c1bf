import { Arena } from "../stats/arena.js";
import type { Statistics } from "../stats/statistics.js";
import type { Batch } from "./format/batches.js";
import type { Bundle } from "./course/bundle.js";
import { runBundle, savingEvery, type Turns } from "./course/perform.js";
import { goesByStep } from "./course/tree.js";
import { runMembers } from "./fit/members.js";
import type { MemberBatch } from "./format/waves.js";
import type { Run } from "./open/run.js";
import { type Slice, summarise } from "./open/slices.js";
import { gather, runTrials } from "./trials.js";

// About the most that a kill or Ctrl-C can cost each worker.
const CHECKPOINT_SECONDS = 60;

/** Does the kinds of job that a run is made of. */
export interface Executor {
  /** How many jobs it can do at once. */
  readonly concurrency: number;
  /** Gives the seconds that the trials took. */
  runTrials(batch: Bundle): Promise<number>;
  /** Likewise for some members of a calibration. */
  runMembers(batch: MemberBatch): Promise<number>;
  /** Gives the keys of the parts that the block replaces. */
  gather(block: Batch): Promise<string[]>;
  summarise(slice: Slice): Promise<Statistics[]>;
  /** Told that the run's record has changed, and of the run as it now is. */
  replan?(run: Run): void;
}

/** Does each job on the calling thread, one at a time. */
export class InlineExecutor implements Executor {
  readonly concurrency = 1;
  protected readonly turns?: Turns;
  private readonly arena = new Arena();
  private lastJob: Promise<unknown> = Promise.resolve();

  constructor(private run: Run) {}

  replan(run: Run): void {
    this.run = run;
  }

  runTrials(batch: Bundle): Promise<number> {
    return this.inTurn(async () => {
      const start = performance.now();
      if (goesByStep(this.run))
        await runBundle(this.run, batch, { ...savingEvery(CHECKPOINT_SECONDS), turns: this.turns });
      else await runTrials(this.run, batch, this.arena);
      return (performance.now() - start) / 1000;
    });
  }

  runMembers(batch: MemberBatch): Promise<number> {
    return this.inTurn(async () => {
      const start = performance.now();
      await runMembers(this.run, batch);
      return (performance.now() - start) / 1000;
    });
  }

  gather(block: Batch): Promise<string[]> {
    return this.inTurn(() => gather(this.run, block, this.arena));
  }

  summarise(slice: Slice): Promise<Statistics[]> {
    return this.inTurn(() => summarise(this.run, slice, this.arena));
  }

  /** Jobs share the arena, so one waits for the last even if its caller has given up on it. */
  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.lastJob.then(() => {
      this.arena.reset();
      return job();
    });
    this.lastJob = result.catch(() => undefined);
    return result;
  }
}
