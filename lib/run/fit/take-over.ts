// Giving a new run the fit of an earlier one, where fitting again would give the same bytes.
import { CarecastError } from "../../base/errors.js";
import type { Members } from "../../study/basics/calibration.js";
import type { Store } from "../../store/store.js";
import { digestOf, type RunRecord } from "../format/record.js";
import { currentWave, ENSEMBLE, readWaveFile } from "../format/waves.js";
import { Run } from "../open/run.js";
import { studyOf } from "./members.js";

export interface TakenFit {
  /** The new run, as it is once its waves are done. */
  run: Run;
  /** What is still to be written to its store, before its record. */
  files: Map<string, string>;
}

/** Undefined if anything that decides the fit differs, or if the earlier one cannot be read whole. */
export async function takeOverFit(draft: Run, from: Store): Promise<TakenFit | undefined> {
  try {
    const earlier = await Run.open(from);
    const isFitted = earlier.record.calibration && currentWave(earlier.record) === undefined;
    return isFitted && whatDecides(earlier) === whatDecides(draft) ? await taken(draft, earlier) : undefined;
  } catch (error) {
    if (error instanceof CarecastError) return undefined;
    throw error;
  }
}

/** It leaves out only what is known not to count, so that anything new in a study leads to a new fit. */
function whatDecides(run: Run): string {
  const { seed, resultsVersion, code } = run.record;
  const { calibration, firstWord = [], lastWord } = studyOf(run);
  const { question, early, first } = calibration;
  return JSON.stringify({
    seed,
    resultsVersion,
    code: code?.fingerprint,
    study: {
      ...studyOf(run),
      ...blank("name", "description", "scenarios", "sweep", "parameterSets", "runSettings"),
      firstWord: unplaced(firstWord),
      lastWord: unplaced(lastWord),
      calibration: {
        ...calibration,
        ...blank("setsTrials", "carried"),
        question: { ...question, ranges: unplaced(question.ranges), targets: unplaced(question.targets) },
        placements: unplaced(calibration.placements),
        early: early && { ...early, overrides: unplaced(early.overrides) },
        first: { ...first, sets: { ...first.sets, destinations: unplaced(first.sets.destinations) } },
      },
    },
  });
}

function blank(...keys: string[]): object {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

/** A line that is added to a study moves whatever follows it. */
function unplaced(all: readonly object[]): object[] {
  return all.map((one) => ({ ...one, ...blank("at") }));
}

async function taken(draft: Run, earlier: Run): Promise<TakenFit> {
  const study = studyOf(draft);
  const { destinations } = study.calibration.first.sets;
  const fit = earlier.record.calibration!;
  const files = new Map<string, string>();
  for (const { path } of fit.files) {
    const held = await readWaveFile<Members | unknown[]>(earlier.store, earlier.record, path);
    files.set(path, JSON.stringify(Array.isArray(held) ? held : { ...held, sets: { ...held.sets, destinations } }));
  }
  const { sets }: Members = JSON.parse(files.get(ENSEMBLE)!);
  const record: RunRecord = {
    ...draft.record,
    trials: study.calibration.setsTrials ? sets.rows.length : draft.record.trials,
    calibration: {
      ...fit,
      files: [...files].map(([path, text]) => digestOf(path, text)),
      takenFrom: fit.takenFrom ?? earlier.record.id,
    },
  };
  return { run: new Run(draft.store, record, draft.model, { ...study, parameterSets: sets }), files };
}
