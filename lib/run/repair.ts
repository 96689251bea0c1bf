import { InputError } from "../base/errors.js";
import { range, widthOf } from "../models/layout.js";
import { storedCase } from "./as-stored.js";
import { type Batch, blocksOf, keyOf, PARTS, batchNamed } from "./format/batches.js";
import { ENOUGH, Folds } from "./open/folds.js";
import { caseCount, INPUTS, lostFile, wholeResultKey } from "./format/record.js";
import { hasReports, readReportList } from "./open/report-lists.js";
import { reportListKey } from "./open/reports.js";
import { otherVersion, type Run } from "./open/run.js";
import { DamagedTrialsError, isSoundFile } from "./open/trial-file.js";
import { AlteredFileError, inflates, isAsWritten } from "./format/verify.js";

/** Checks every file of a run, and removes the trials that must be run again. Gives whether all was sound. */
export async function discardDamage(run: Run): Promise<boolean> {
  const { store, record } = run;
  for (const input of [...record.inputs, ...(record.calibration?.files ?? [])])
    if (!(await isAsWritten(store, input))) throw lostFile(store, input.path, "damaged");

  const parts = (await store.list(PARTS)).flatMap(({ key }) => batchNamed(record, key) ?? []);
  const blocks = range(caseCount(record)).flatMap((index) => blocksOf(record, index));
  const damaged = new Set<string>();
  for (const batch of [...blocks, ...parts]) {
    const key = await damageIn(run, batch, new Folds());
    if (key === undefined) continue;
    damaged.add(key);
    if (run.isCurrent) await store.delete([keyOf(record, batch)]);
  }
  for (const output of record.outputs) if (!(await isAsWritten(store, output))) damaged.add(output.path);
  if (damaged.size === 0 || run.isCurrent) return damaged.size === 0;
  throw new InputError({
    at: { file: store.location },
    problem: `Missing or damaged: ${[...damaged].slice(0, 5).join(", ")}${damaged.size > 5 ? " and more" : ""}. ${otherVersion(run)} A repair could change its numbers, so nothing was touched.`,
    remedy: `Restore the files from a copy, repair it with the version that made it, or run the files in ${INPUTS} again.`,
  });
}

/** The key of the first of a batch's files that is missing or damaged. */
export async function damageIn(run: Run, batch: Batch, folds: Folds): Promise<string | undefined> {
  const { store, record } = run;
  const key = keyOf(record, batch);
  const bytes = await store.get(key);
  if (!bytes || !isSoundFile(record, batch, bytes)) return key;
  try {
    const { stored } = await storedCase(run, batch.case, () => false);
    if (bytes.length !== 8 * widthOf(stored) * (batch.count + 1)) return key;
  } catch (error) {
    if (error instanceof DamagedTrialsError || error instanceof AlteredFileError) return error.key;
    throw error;
  }
  if (record.settings.keep !== "full" && !hasReports(record)) return undefined;
  const found = await folds.over("trials", {
    items: range(batch.count, batch.first),
    atOnce: store.concurrency,
    start: [] as string[],
    load: (trial) => damageInTrial(run, batch.case, trial),
    add: (keys, damaged) => damaged !== undefined && keys.push(damaged) && ENOUGH,
  });
  return found[0];
}

async function damageInTrial({ store, record }: Run, caseIndex: number, trial: number): Promise<string | undefined> {
  if (record.settings.keep === "full") {
    const wholeKey = wholeResultKey(record, caseIndex, trial);
    const whole = await store.get(wholeKey);
    if (!whole || !inflates(whole)) return wholeKey;
  }
  if (!hasReports(record)) return undefined;
  const listKey = reportListKey(record, caseIndex, trial);
  const files = await readReportList(store, listKey);
  if (!files) return listKey;
  for (const file of files) if (!(await isAsWritten(store, file))) return file.path;
  return undefined;
}
