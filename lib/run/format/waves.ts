// The files of a calibration's waves, and what a wave still lacks.
import { InputError } from "../../base/errors.js";
import type { Outcome } from "../../fit/terms.js";
import type { Store } from "../../store/store.js";
import { type Batch, gapsIn, trialsIn } from "./batches.js";
import {
  CALIBRATION,
  digestOf,
  type FileDigest,
  getSound,
  inVersion,
  lostFile,
  parseJson,
  type RunRecord,
  WORK,
} from "./record.js";

export const WAVE_PARTS = `${WORK}waves/`;
export const WAVES = `${CALIBRATION}waves/`;
export const ENSEMBLE = `${WAVES}ensemble.json`;

/** Consecutive members of one wave. Both count from 1. */
export interface MemberBatch {
  wave: number;
  first: number;
  count: number;
}

export const membersKey = (wave: number): string => `${WAVES}${wave}-members.json`;
export const outcomesKey = (wave: number): string => `${WAVES}${wave}-outcomes.json`;

/** The wave that is under way. Undefined once the fit is done, and for a run that has none. */
export function currentWave({ calibration }: RunRecord): number | undefined {
  return calibration && calibration.done.length < calibration.waves ? calibration.done.length + 1 : undefined;
}

/** Until then a run's parameter sets are stand-ins, whose trials would pass for the fitted ones. */
export function requireFitted(record: RunRecord): void {
  if (currentWave(record) === undefined) return;
  throw new InputError({
    at: { file: record.input },
    problem: "No trial can be run before the calibration is done.",
    remedy: "Finish it with `carecast resume`.",
  });
}

export function partKey(record: RunRecord, { wave, first, count }: MemberBatch): string {
  return `${inVersion(record, WAVE_PARTS)}${wave}/${first}-${first + count - 1}.json`;
}

/** By first member. They may overlap. */
export async function partsOfWave(store: Store, record: RunRecord, wave: number): Promise<MemberBatch[]> {
  const listed = await store.list(`${inVersion(record, WAVE_PARTS)}${wave}/`);
  return listed
    .flatMap(({ key }) => {
      const [, first, last] = (/\/(\d+)-(\d+)\.json$/.exec(key) ?? []).map(Number);
      return last >= first && last <= record.calibration!.members ? { wave, first, count: last - first + 1 } : [];
    })
    .toSorted((a, b) => a.first - b.first);
}

/** Judged by the names of files. Takes a run that has a current wave. */
export async function surveyWave(store: Store, record: RunRecord): Promise<{ missing: MemberBatch[]; done: number }> {
  const [wave, { members }] = [currentWave(record)!, record.calibration!];
  const parts = (await partsOfWave(store, record, wave)).map((part): Batch => ({ ...part, case: 0 }));
  const gaps = gapsIn({ case: 0, first: 1, count: members }, parts);
  return { missing: gaps.map(({ first, count }) => ({ wave, first, count })), done: members - trialsIn(gaps) };
}

/** It covers the run and the key too, so that a sound file in the wrong place fails it. */
function checksumOf(record: RunRecord, batch: MemberBatch, outcomes: unknown): string {
  const { preparedModel, seed } = record;
  return digestOf("", JSON.stringify([preparedModel.sha256, seed, partKey(record, batch), outcomes])).sha256;
}

export async function writePart(
  store: Store,
  record: RunRecord,
  batch: MemberBatch,
  outcomes: Outcome[],
): Promise<void> {
  const text = JSON.stringify({ outcomes, checksum: checksumOf(record, batch, outcomes) });
  await store.put(partKey(record, batch), text, { remakeable: true });
}

/** Undefined if it is missing or damaged. */
export async function readPart(store: Store, record: RunRecord, batch: MemberBatch): Promise<Outcome[] | undefined> {
  const bytes = await store.get(partKey(record, batch));
  try {
    const { outcomes, checksum } = parseJson<{ outcomes: Outcome[]; checksum: string }>(bytes!);
    return checksum === checksumOf(record, batch, outcomes) ? outcomes : undefined;
  } catch {
    return undefined;
  }
}

export async function writeWaveFile(store: Store, key: string, contents: unknown): Promise<FileDigest> {
  const text = JSON.stringify(contents);
  await store.put(key, text);
  return digestOf(key, text);
}

export async function readWaveFile<Contents>(store: Store, record: RunRecord, key: string): Promise<Contents> {
  const due = record.calibration!.files.find(({ path }) => path === key);
  const bytes = await getSound(store, key, (stored) =>
    digestOf(key, stored).sha256 === due?.sha256 ? stored : undefined,
  );
  if (!bytes) throw lostFile(store, key, "missing");
  return parseJson(bytes);
}
