// An incomplete run of an earlier results version starts again. Its new trials have keys of their own, so one write of
// the record makes the change, and nothing that an earlier process stored, or is still storing, can count as done.
import { InputError, type Problem } from "../base/errors.js";
import { Problems } from "../input/problems.js";
import type { FolderStore } from "../store/folder-store.js";
import { VERSION } from "../base/version.js";
import { PARTS } from "./format/batches.js";
import { commonFocus } from "./open/measures.js";
import {
  BLOCKS,
  inVersion,
  INPUTS,
  readRecord,
  RECORD,
  type RunRecord,
  WHOLE_RESULTS,
  writeRecord,
} from "./format/record.js";
import { otherVersion, resultsVersionOf, Run } from "./open/run.js";

export function redoWarning(run: Run): Problem {
  return {
    level: "warning",
    at: { file: RECORD },
    problem: `${otherVersion(run)} All its trials are run again, so that versions are not mixed.`,
    remedy: "Its numbers may differ from those of runs that were completed before.",
  };
}

/** The run as this version would carry it on, which is itself if the versions agree. Writes nothing. */
export function draftRedo(run: Run): Run {
  if (run.isCurrent) return run;
  const { store, record, model, prepared } = run;
  const resultsVersion = resultsVersionOf(model, prepared);
  const at = { file: store.location };
  if (record.resultsVersion > resultsVersion)
    throw new InputError({ at, problem: otherVersion(run), remedy: "Update Carecast." });

  const problems = new Problems();
  problems.add(redoWarning(run));
  problems.attemptNow(() => model.check(prepared, problems));
  if (problems.all[0].level === "error") {
    problems.error(
      at,
      `${otherVersion(run)} Its trials must all be run again, and its input does not pass this version's checks.`,
      `Correct a copy of the files in ${INPUTS} and run that, or finish it with the version that began it.`,
    );
    throw new InputError(problems.all.filter(({ level }) => level === "error"));
  }
  for (const warning of record.warnings) problems.add(warning);

  const redone = new Run(
    store,
    {
      ...record,
      productVersion: VERSION,
      resultsVersion,
      redoneFrom: record.resultsVersion,
      // A stopping rule must decide by the new numbers alone.
      trials: record.precision?.firstRound ?? record.trials,
      calibration: record.calibration && { ...record.calibration, done: [], files: [], takenFrom: undefined },
      warnings: problems.all,
      assumptions: model.assumptions?.(prepared),
    },
    model,
    prepared,
  );
  const simulations = record.scenarios.map((_, index) => redone.simulation(index));
  redone.record.focus =
    new Problems().attemptNow(() => commonFocus(simulations, record.focus ?? {})) ?? commonFocus(simulations, {});
  return redone;
}

/** Gives the run to carry on with. */
export async function redo(run: Run): Promise<Run> {
  const redone = draftRedo(run);
  if (redone === run) return run;
  // Another process may have begun the same, and must not be set back.
  const stored = await readRecord(run.store);
  if (stored.resultsVersion !== run.record.resultsVersion || stored.status === "complete")
    return stored.calibration ? Run.open(run.store) : new Run(run.store, stored, run.model, run.prepared);
  await writeRecord(run.store, redone.record);
  return redone;
}

/** Deletes the trials of earlier versions. */
export async function clearEarlierVersions(store: FolderStore, record: RunRecord): Promise<void> {
  if (record.redoneFrom === undefined) return;
  for (const prefix of [BLOCKS, WHOLE_RESULTS, PARTS]) {
    const keys = (await store.list(prefix)).map(({ key }) => key);
    const earlier = keys.filter((key) => !key.startsWith(inVersion(record, prefix)));
    await store.delete(earlier);
    // Only the earlier folders are tidied, since another process may be about to write in a new one.
    for (const folder of new Set(earlier.map((key) => key.slice(prefix.length).split("/")[0])))
      await store.removeEmpty(`${prefix}${folder}/`);
  }
}
