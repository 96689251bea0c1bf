// Saved trials. They only spare work: whichever are lost or unusable, the results are the same.
import { createHash } from "node:crypto";
import pMap from "p-map";
import type { Starts, Underway } from "../../models/model.js";
import { VERSION } from "../../base/version.js";
import { type RunRecord, WORK } from "../format/record.js";
import type { Store } from "../../store/store.js";
import type { Run } from "../open/run.js";

export const CHECKPOINTS = `${WORK}checkpoints/`;
const DISCARDED = `${CHECKPOINTS}discarded/`;

// Node hashes at most 2 GB in one call.
const HASHED_AT_ONCE = 2 ** 30;

/** All but its size is in the file's name. */
export interface Checkpoint {
  trial: number;
  case: number;
  step: number;
  bytes: number;
  hash: string;
}

function keyOf({ trial, case: caseIndex, step, hash }: Checkpoint): string {
  return `${CHECKPOINTS}${trial}-${caseIndex}-${step}-${hash}.bin`;
}

/** Sound bytes fail this too if they are of another run, version, trial, case or step. */
function hashOf(record: RunRecord, place: Omit<Checkpoint, "hash">, bytes: Uint8Array): string {
  const { id, preparedModel, seed, resultsVersion } = record;
  const identity = [VERSION, resultsVersion, id, preparedModel.sha256, seed, place.trial, place.case, place.step];
  const hash = createHash("sha256").update(JSON.stringify(identity));
  for (let at = 0; at < bytes.length; at += HASHED_AT_ONCE) hash.update(bytes.subarray(at, at + HASHED_AT_ONCE));
  return hash.digest("hex").slice(0, 24);
}

export async function listCheckpoints({ store }: Pick<Run, "store">): Promise<Checkpoint[]> {
  return (await store.list(CHECKPOINTS)).flatMap(({ key, bytes }) => {
    const [, trial, caseIndex, step, hash] = /^(\d+)-(\d+)-(\d+)-(\w+)\.bin$/.exec(key.slice(CHECKPOINTS.length)) ?? [];
    return hash ? { trial: Number(trial), case: Number(caseIndex), step: Number(step), bytes, hash } : [];
  });
}

/** Where the checkpoints were that could not be used. Each has left an empty file, from which the user is told. */
export async function listDiscarded(store: Store): Promise<Omit<Checkpoint, "bytes" | "hash">[]> {
  return (await store.list(DISCARDED)).flatMap(({ key }) => {
    const [, trial, caseIndex, step] = /^(\d+)-(\d+)-(\d+)$/.exec(key.slice(DISCARDED.length)) ?? [];
    return step ? { trial: Number(trial), case: Number(caseIndex), step: Number(step) } : [];
  });
}

export async function saveCheckpoint(
  { store, record }: Run,
  trial: number,
  caseIndex: number,
  underway: Underway,
): Promise<Checkpoint> {
  const bytes = underway.save();
  const place = { trial, case: caseIndex, step: underway.step, bytes: bytes.length };
  const checkpoint = { ...place, hash: hashOf(record, place, bytes) };
  await store.put(keyOf(checkpoint), bytes, { remakeable: true });
  return checkpoint;
}

/** Undefined if it is gone or cannot be used, and it is then removed. */
export async function restoreCheckpoint(
  run: Run,
  checkpoint: Checkpoint,
  starts: Starts,
): Promise<Underway | undefined> {
  const bytes = new Uint8Array(checkpoint.bytes);
  const read =
    bytes.length === 0
      ? 0
      : await run.store.readInto(keyOf(checkpoint), 0, bytes).catch((error: unknown) => {
          // S3 says this of a missing key to a role that may not list.
          if ((error as Error)?.name !== "AccessDenied") throw error;
        });
  if (read === undefined) return undefined;
  try {
    const isSound = hashOf(run.record, checkpoint, bytes) === checkpoint.hash;
    const underway = isSound ? starts.restore(checkpoint.trial, bytes) : undefined;
    if (underway?.step === checkpoint.step) return underway;
  } catch {
    // The model cannot use the bytes.
  }
  await removeCheckpoints(run, [checkpoint]);
  const note = `${DISCARDED}${checkpoint.trial}-${checkpoint.case}-${checkpoint.step}`;
  await run.store.put(note, "", { remakeable: true }).catch(() => undefined);
  return undefined;
}

export async function removeCheckpoints({ store }: Run, checkpoints: readonly Checkpoint[]): Promise<void> {
  await pMap(checkpoints, (checkpoint) => store.delete([keyOf(checkpoint)]), { concurrency: store.concurrency });
}
