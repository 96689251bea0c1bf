// Running some members of a calibration's wave.
import { InputError } from "../../base/errors.js";
import { range } from "../../models/layout.js";
import { PARTS } from "../../registry/registry.js";
import type { Members } from "../../study/basics/calibration.js";
import { type Calibrated, observeMember } from "../../study/calibration/observing.js";
import { type MemberBatch, membersKey, readWaveFile, writePart } from "../format/waves.js";
import { otherVersion, type Run } from "../open/run.js";

const latest = new WeakMap<Run, { wave: number; members: Members }>();

/** Takes a run that has a calibration. */
export function studyOf({ prepared }: Run): Calibrated {
  return prepared as Calibrated;
}

export async function membersOf(run: Run, wave: number): Promise<Members> {
  if (wave === 1) return studyOf(run).calibration.first;
  if (latest.get(run)?.wave !== wave)
    latest.set(run, { wave, members: await readWaveFile(run.store, run.record, membersKey(wave)) });
  return latest.get(run)!.members;
}

/** Stores their outcomes in one file, and gives their seconds. The run must have been opened since the last wave closed. */
export async function runMembers(run: Run, batch: MemberBatch): Promise<number> {
  if (!run.isCurrent)
    throw new InputError({ at: {}, problem: otherVersion(run), remedy: "`carecast resume` fits the run again." });
  const { wave, first, count } = batch;
  const { store, record } = run;
  const { sets } = await membersOf(run, wave);
  const start = performance.now();
  const outcomes = range(count, first - 1).map((row) =>
    observeMember(PARTS, studyOf(run), { sets, row, wave, seed: record.seed }),
  );
  const seconds = (performance.now() - start) / 1000;
  await writePart(store, record, batch, outcomes);
  return seconds;
}
