import { CsvFiles } from "./format/csv.js";
import { Folds } from "./open/folds.js";
import type { FileDigest } from "./format/record.js";
import type { Run } from "./open/run.js";
import type { Job, Stage } from "./open/stages.js";
import { type RowBatch, storedBatches } from "./format/stored-table.js";

/** Takes the results of jobs in order, and writes the run's files from them. This one does every job itself. */
export class Joiner {
  constructor(
    protected readonly run: Pick<Run, "store">,
    readonly files: CsvFiles = CsvFiles.in(run.store),
    readonly folds: Folds = new Folds(),
  ) {}

  /** `start` and `add` are those of a `Fold`. */
  collect<Result, State>(
    stage: Stage<Result>,
    start: State,
    add: (state: State, result: Result, job: Job) => unknown,
  ): Promise<State> {
    const load = (job: Job, folds: Folds): Promise<Result> => this.resultOf(stage, job, folds);
    return this.folds.over(stage.name, { items: stage.jobs(), atOnce: this.jobsAtOnce(stage), start, load, add });
  }

  /** Reads back one of the files that were written. */
  async scan<State>(file: FileDigest, start: State, add: (state: State, batch: RowBatch) => void): Promise<State> {
    for await (const batch of storedBatches(this.run.store, file)) add(start, batch);
    return start;
  }

  protected resultOf<Result>(stage: Stage<Result>, job: Job, folds: Folds): Promise<Result> {
    return stage.perform(job, folds);
  }

  protected jobsAtOnce(_stage: Stage): number {
    return 1;
  }
}
