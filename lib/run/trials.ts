import { gunzipSync } from "node:zlib";
import { range, widthOf } from "../models/layout.js";
import type { TrialReport } from "../models/model.js";
import type { Arena } from "../stats/arena.js";
import { type Batch, gapsIn, keyOf, partsOf } from "./format/batches.js";
import { firstNotFinite, requireFinite } from "./open/finite.js";
import { parseJson, wholeResultKey } from "./format/record.js";
import { requireFitted } from "./format/waves.js";
import { gatherRecorded, runRecorded } from "./recorded/batch.js";
import { writeReports } from "./open/reports.js";
import type { Run } from "./open/run.js";
import { columnIn, DamagedTrialsError, readEach, writeTrialFile } from "./open/trial-file.js";
import { writeWhole } from "./open/whole-results.js";

/** Undefined unless the run kept it. A damaged copy is no error, since the trial can be run again. */
export async function keptResult({ store, record }: Run, caseIndex: number, trial: number): Promise<unknown> {
  const kept = record.settings.keep === "full" && (await store.get(wholeResultKey(record, caseIndex, trial)));
  try {
    return kept ? parseJson(gunzipSync(kept)) : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a batch of trials and stores their values in one file. */
export async function runTrials(run: Run, batch: Batch, arena: Arena): Promise<void> {
  requireFitted(run.record);
  if (run.record.columns) return runRecorded(run, batch, arena);
  const simulation = run.simulation(batch.case);
  const width = widthOf(simulation.stored);
  const contents = arena.take(width * (batch.count + 1));
  if (simulation.runTrials && !simulation.runReporting && run.record.settings.keep !== "full") {
    const columns = range(width).map((column) => columnIn(contents, batch, column));
    simulation.runTrials({ firstTrial: batch.first, count: batch.count }, columns);
    requireFinite(
      run,
      batch.case,
      columns.findIndex((column) => !hasFiniteSum(column) && firstNotFinite(column) >= 0),
    );
  } else {
    await runOneByOne(run, batch, arena.take(width), contents);
  }
  await writeTrialFile(run, batch, contents);
}

async function runOneByOne(run: Run, batch: Batch, values: Float64Array, contents: Float64Array): Promise<void> {
  for (let index = 0; index < batch.count; index++) {
    const trial = batch.first + index;
    const { whole, reports } = runAsAsked(run, batch.case, trial, values);
    requireFinite(run, batch.case, firstNotFinite(values));
    for (let column = 0; column < values.length; column++)
      contents[column * (batch.count + 1) + index] = values[column];
    // Written before the batch's own file, so that a trial which counts as done has them.
    if (reports) await writeReports(run, batch.case, trial, reports);
    if (whole !== undefined) await writeWhole(run, batch.case, trial, whole);
  }
}

/** Runs a trial, and gives what its run keeps of it besides its values. */
export function runAsAsked(
  run: Run,
  caseIndex: number,
  trial: number,
  values: Float64Array,
): { whole?: unknown; reports?: TrialReport[] } {
  const simulation = run.simulation(caseIndex);
  const keepsWhole = run.record.settings.keep === "full" && !simulation.recorder;
  const whole = keepsWhole ? simulation.describeTrial(trial, values, {}) : undefined;
  const reports = simulation.runReporting?.(trial, values);
  if (!keepsWhole && !reports) simulation.runTrial(trial, values);
  return { whole, reports };
}

/** A quicker test than `firstNotFinite`, which finite values fail only if they are huge. */
function hasFiniteSum(values: Float64Array): boolean {
  let sum = 0;
  let index = 0;
  for (; index + 3 < values.length; index += 4)
    sum += values[index] + values[index + 1] + (values[index + 2] + values[index + 3]);
  for (; index < values.length; index++) sum += values[index];
  return Number.isFinite(sum);
}

/** Joins a block's parts into its file, and gives the keys of the parts, which are no longer needed. */
export async function gather(run: Run, block: Batch, arena: Arena): Promise<string[]> {
  if (run.record.columns) return gatherRecorded(run, block, arena);
  const parts = await partsOf(run.store, run.record, block);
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
