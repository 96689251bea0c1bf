// Running and gathering trials whose columns are not yet settled. A batch is stored with the columns that it has, and
// a file under work/columns/ says what those are.
import { gzipSync } from "node:zlib";
import pMap from "p-map";
import { TrialFailure } from "../../code/code.js";
import { ALL } from "../../models/layout.js";
import type { Arena } from "../../stats/arena.js";
import { type Batch, gapsIn, keyOf, partsOf } from "../format/batches.js";
import { type Columns, type RunRecord, wholeResultKey } from "../format/record.js";
import type { Run } from "../open/run.js";
import { columnIn, DamagedTrialsError, isSoundFile, writeTrialFile } from "../open/trial-file.js";
import { Collected } from "../columns/collected.js";
import { columnsWith, FAILED, foundIn } from "../columns/columns.js";
import { type Failure, MOST_NAMED, noteFailures } from "./failures.js";
import { noteShape, shapesOf } from "./shapes.js";

export async function runRecorded(run: Run, batch: Batch, arena: Arena): Promise<void> {
  const { store, record } = run;
  const recorder = run.simulation(batch.case).recorder!;
  const collected = new Collected(batch.count);
  const failures: Failure[] = [];
  let failed = 0;
  for (let row = 0; row < batch.count; row++) {
    const trial = batch.first + row;
    // Apart from the batch's, whose order of measures would show in the result.
    const alone = record.settings.keep === "full" ? new Collected(1) : undefined;
    try {
      if (alone) alone.run(recorder, trial, 0);
      else collected.run(recorder, trial, row);
    } catch (error) {
      if (!(error instanceof TrialFailure)) throw error;
      collected.column(FAILED, ALL, yearOfFailures(record))[row] = 1;
      if (failed++ < MOST_NAMED) failures.push({ case: batch.case, trial, at: error.at, reason: error.message });
      continue;
    }
    if (!alone) continue;
    const records = alone.recordsOf(0);
    for (const { measure, group, year, value } of records) collected.column(measure, group, year)[row] = value;
    const whole = gzipSync(JSON.stringify({ trial, records }), { level: 1 });
    await store.put(wholeResultKey(record, batch.case, trial), whole, { remakeable: true });
  }
  // Both are written first, so that a trial which counts as done has them.
  const columns = columnsWith(record.columns!, collected.found());
  if (columns !== record.columns) await noteShape(store, columns);
  if (failed > 0) await noteFailures(store, failures, failed);
  await write(run, batch, columns, collected, arena);
}

/** Any year will do, but it must stay the same if the focus moves. */
function yearOfFailures({ columns, focus }: RunRecord): number {
  return Number(columns!.series.find(({ measure }) => measure === FAILED)?.years ?? focus!.year);
}

async function write(run: Run, batch: Batch, columns: Columns, collected: Collected, arena: Arena): Promise<void> {
  const contents = arena.take(columns.width * (batch.count + 1));
  collected.layOut(columns, run.simulation(batch.case).recorder!, (index) => columnIn(contents, batch, index));
  await writeTrialFile({ store: run.store, record: { ...run.record, columns } }, batch, contents);
}

/** Writes a block with the run's settled columns, from its parts or from its own earlier file. Gives the parts' keys. */
export async function gatherRecorded(run: Run, block: Batch, arena: Arena): Promise<string[]> {
  const { store, record } = run;
  const parts = await partsOf(store, record, block);
  const collected = new Collected(block.count);
  const shapes = new Map<number, Promise<Columns[]>>();
  const read = async (batch: Batch): Promise<void> => {
    const key = keyOf(record, batch);
    const bytes = await store.get(key);
    if (!bytes) throw new DamagedTrialsError(key, false);
    const fits = (columns: Columns): boolean => isSoundFile({ ...record, columns }, batch, bytes);
    const width = bytes.length / (8 * (batch.count + 1));
    let shape = width === record.columns!.width && fits(record.columns!) ? record.columns : undefined;
    if (!shape && !shapes.has(width)) shapes.set(width, shapesOf(store, width));
    shape ??= (await shapes.get(width)!).find(fits);
    if (!shape) throw new DamagedTrialsError(key, true);
    const contents = new Float64Array(new Uint8Array(bytes).buffer);
    let index = 0;
    for (const { measure, group, years } of foundIn(shape))
      for (const year of years)
        collected.column(measure, group, year).set(columnIn(contents, batch, index++), batch.first - block.first);
  };
  await pMap(gapsIn(block, parts).length === 0 ? parts : [block], read, { concurrency: store.concurrency });
  if (columnsWith(record.columns!, collected.found()) !== record.columns)
    throw new Error("A block was gathered before its run's columns were settled.");
  await write(run, block, record.columns, collected, arena);
  return parts.map((part) => keyOf(record, part));
}
