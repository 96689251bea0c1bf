import { range, widthOf } from "../models/layout.js";
import { type Batch, blocksOf, keyOf } from "./batches.js";
import { caseCount, lostFile } from "./record.js";
import type { Run } from "./run.js";
import { isSoundFile } from "./trial-file.js";
import { wholeResultKey } from "./trials.js";
import { inflates, isAsWritten } from "./verify.js";

/** Checks every file of a run, and removes the blocks that must be run again. Gives whether all was sound. */
export async function discardDamage(run: Run): Promise<boolean> {
  const { store, record } = run;
  for (const input of record.inputs)
    if (!(await isAsWritten(store, input))) throw lostFile(store, input.path, "damaged");

  let isSound = true;
  for (const index of range(caseCount(record))) {
    for (const block of blocksOf(record, index)) {
      if (await isSoundBlock(run, block)) continue;
      await store.delete([keyOf(record, block)]);
      isSound = false;
    }
  }
  for (const output of record.outputs) isSound &&= await isAsWritten(store, output);
  return isSound;
}

async function isSoundBlock(run: Run, block: Batch): Promise<boolean> {
  const { store, record } = run;
  const width = widthOf(run.simulation(block.case).stored);
  const bytes = await store.get(keyOf(record, block));
  if (bytes?.length !== 8 * width * (block.count + 1) || !isSoundFile(record, block, bytes)) return false;
  for (const trial of record.settings.keep === "full" ? range(block.count, block.first) : []) {
    const whole = await store.get(wholeResultKey(block.case, trial));
    if (!whole || !inflates(whole)) return false;
  }
  return true;
}
