// Running some members of a calibration's wave.
import { range } from "../../models/layout.js";
import { PARTS } from "../../registry/registry.js";
import type { Members } from "../../study/basics/calibration.js";
import { type Calibrated, observeMember } from "../../study/calibration/observing.js";
import { type MemberBatch, membersKey, readWaveFile, writePart } from "../format/waves.js";
import type { Run } from "../open/run.js";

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

/** Stores their outcomes in one file. The run must have been opened after the wave before was closed. */
export async function runMembers(run: Run, batch: MemberBatch): Promise<void> {
  const { wave, first, count } = batch;
  const { store, record } = run;
  const { sets } = await membersOf(run, wave);
  const outcomes = range(count, first - 1).map((row) =>
    observeMember(PARTS, studyOf(run), { sets, row, wave, seed: record.seed }),
  );
  await writePart(store, record, batch, outcomes);
}
