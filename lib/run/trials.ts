import { gzipSync } from "node:zlib";
import { InputError } from "../errors.js";
import { widthOf } from "../models/layout.js";
import type { Series } from "../models/model.js";
import type { Arena } from "../stats/arena.js";
import { type Batch, gapsIn, keyOf, partsOf } from "./batches.js";
import { WHOLE_RESULTS } from "./record.js";
import type { Run } from "./run.js";
import { columnIn, DamagedTrialsError, readEach, writeTrialFile } from "./trial-file.js";

export function wholeResultKey(caseIndex: number, trial: number): string {
  return `${WHOLE_RESULTS}${caseIndex}/${trial}.json.gz`;
}

/** Runs a batch of trials and stores their values in one file. */
export async function runTrials(run: Run, batch: Batch, arena: Arena): Promise<void> {
  const simulation = run.simulation(batch.case);
  const values = arena.take(widthOf(simulation.stored));
  const contents = arena.take(values.length * (batch.count + 1));
  for (let index = 0; index < batch.count; index++) {
    const trial = batch.first + index;
    const whole =
      run.record.settings.keep === "full"
        ? simulation.describeTrial(trial, values, {})
        : simulation.runTrial(trial, values);
    const failed = copyToColumns(values, contents, index, batch.count + 1);
    if (failed >= 0)
      throw tooLarge(run, batch.case, simulation.stored.flatMap((series) => series.periods.map(() => series))[failed]);
    // Written before the batch's own file, so that a trial which counts as done has it.
    if (whole !== undefined)
      await run.store.put(wholeResultKey(batch.case, trial), gzipSync(JSON.stringify(whole), { level: 1 }), {
        remakeable: true,
      });
  }
  await writeTrialFile(run, batch, contents);
}

/** Gives the first column whose value is not finite, or −1. */
function copyToColumns(values: Float64Array, contents: Float64Array, row: number, stride: number): number {
  for (let column = 0; column < values.length; column++) {
    if (!Number.isFinite(values[column])) return column;
    contents[column * stride + row] = values[column];
  }
  return -1;
}

export function tooLarge(run: Run, caseIndex: number, { measure, group }: Series): InputError {
  return new InputError({
    at: { file: run.record.input },
    problem: `${measure} (${group}) grows too large to compute in the scenario ${run.caseAt(caseIndex).scenario}.`,
    remedy: "Check the input for a rate or a yearly change that is far too high.",
  });
}

/** Joins a block's parts into its file, and gives the keys of the parts, which are no longer needed. */
export async function gather(run: Run, block: Batch, arena: Arena): Promise<string[]> {
  const parts = await partsOf(run.store, block);
  if (gapsIn(block, parts).length > 0) throw new DamagedTrialsError(keyOf(run.record, block), false);
  const width = widthOf(run.simulation(block.case).stored);
  const contents = arena.take(width * (block.count + 1));
  await readEach(run, parts, { first: 0, count: width }, arena, (part, stored) => {
    for (let column = 0; column < width; column++) {
      contents.set(columnIn(stored, part, column), column * (block.count + 1) + part.first - block.first);
    }
  });
  await writeTrialFile(run, block, contents);
  return parts.map((part) => keyOf(run.record, part));
}
