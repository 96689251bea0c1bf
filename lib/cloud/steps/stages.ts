// A run's stages, as both the Lambdas that do their jobs and the one that joins the results see them.
import { widthOf } from "../../models/layout.js";
import { withReport } from "../../report/report.js";
import type { Finisher } from "../../run/aggregate.js";
import { InlineExecutor } from "../../run/executor.js";
import type { RunRecord } from "../../run/format/record.js";
import { marginsStage } from "../../run/rounds.js";
import type { Run } from "../../run/open/run.js";
import { summarise } from "../../run/open/slices.js";
import { casesAtOnce, type Stage } from "../../run/open/stages.js";
import { casesStage, type Summariser } from "../../run/summary.js";
import { Arena } from "../../stats/arena.js";
import type { Statistics } from "../../stats/statistics.js";
import { jobOf, ON_S3, slicesStage } from "../slicing.js";
import { blocksStage, filesStage } from "./check.js";
import { getValue, type ResultKeys } from "./results.js";

const MOST_CASES_AT_ONCE = 8;

export class Stages {
  readonly finisher: Finisher;
  readonly summariser: Summariser;
  readonly slices: Stage;
  readonly cases: Stage;

  /** `isSliced` says that a map has stored the slices. One that is missing all the same is worked out again. */
  constructor(
    private readonly run: Run,
    keys: ResultKeys,
    isSliced: boolean,
    amend?: (record: RunRecord) => Promise<RunRecord>,
  ) {
    const { store } = run;
    const executor = new InlineExecutor(run);
    this.slices = slicesStage(run);
    this.finisher = withReport(run, amend);
    this.summariser = {
      limits: ON_S3,
      atOnce: {
        slices: isSliced ? store.concurrency : 1,
        cases: Math.min(MOST_CASES_AT_ONCE, casesAtOnce(run, widthOf(run.simulation(0).stored))),
      },
      summarise: async (slice) =>
        isSliced
          ? ((await getValue<Statistics[]>(store, keys.ofJob(this.slices.name, jobOf(slice)))) ??
            executor.summarise(slice))
          : summarise(run, slice, new Arena()),
    };
    this.cases = casesStage(run, this.summariser, this.finisher, isSliced);
  }

  /** Undefined for one that only another release has. */
  named(name: string): Stage | undefined {
    const { run } = this;
    const all = [
      this.slices,
      this.cases,
      ...this.finisher.stages,
      marginsStage(run),
      blocksStage(run),
      filesStage(run),
    ];
    return all.find((stage) => stage.name === name);
  }
}
