// A run with one worker needs no second thread, which would load and compile everything again.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Statistics } from "../stats/statistics.js";
import type { Bundle } from "./course/bundle.js";
import { MOST_IN_FAMILY } from "./course/families.js";
import { goesByStep } from "./course/tree.js";
import { InlineExecutor } from "./executor.js";
import type { Batch } from "./format/batches.js";
import { caseCount } from "./format/record.js";
import type { Run } from "./open/run.js";
import type { Slice } from "./open/slices.js";
import { range } from "../models/layout.js";

/** An option by which the caller says that its thread has nothing else to do. The library's users cannot give it. */
export const LENDS_THREAD = Symbol("lends its thread");

// A larger trial has steps that would keep Ctrl-C waiting, and might take the process with it if memory ran out.
const MOST_TRIAL_BYTES = 500e6;
const TURN_MS = 50;

/** Whether its trials can be broken off often enough. A run of many cases gains too little to look at them all. */
export function suitsOwnThread(run: Run): boolean {
  const cases = caseCount(run.record);
  return (
    !run.record.calibration &&
    cases <= MOST_IN_FAMILY &&
    goesByStep(run) &&
    range(cases).every((index) => (run.simulation(index).footprint?.bytes ?? Infinity) <= MOST_TRIAL_BYTES)
  );
}

/** Does the jobs on the calling thread, and gives its event loop a turn between steps. */
export class OwnThread extends InlineExecutor {
  private isClosed = false;
  private turnDue = 0;

  protected override readonly turns = {
    isDue: (): boolean => performance.now() >= this.turnDue,
    give: (): Promise<void> => this.giveTurn(),
  };

  override async runTrials(batch: Bundle): Promise<number> {
    await this.giveTurn();
    return super.runTrials(batch);
  }

  override async gather(block: Batch): Promise<string[]> {
    await this.giveTurn();
    return super.gather(block);
  }

  override async summarise(slice: Slice): Promise<Statistics[]> {
    await this.giveTurn();
    return super.summarise(slice);
  }

  /** A trial that is under way fails at its next turn. */
  async close(): Promise<void> {
    this.isClosed = true;
  }

  private async giveTurn(): Promise<void> {
    await nextTurn();
    if (this.isClosed) throw new Error("The run was stopped.");
    this.turnDue = performance.now() + TURN_MS;
  }
}
