// Stored trials. A file holds one column after another: a little-endian double for each trial, then 8 bytes of check.
// Any run of columns can thus be read by byte range and verified on its own.
import { crc32 } from "node:zlib";
import pMap from "p-map";
import { CarecastError, InputError } from "../../base/errors.js";
import type { Arena } from "../../stats/arena.js";
import { type Batch, blocksOf, keyOf } from "../format/batches.js";
import type { RunRecord } from "../format/record.js";
import { requireFitted } from "../format/waves.js";
import type { Run } from "./run.js";

/** Stored trials are missing or fail their checksum. Running them again mends it. */
export class DamagedTrialsError extends CarecastError {
  override name = "DamagedTrialsError";

  constructor(
    readonly key: string,
    readonly isPresent: boolean,
  ) {
    super(`The stored trials in ${key} are ${isPresent ? "damaged" : "missing"}.`);
  }
}

/** For readers of a complete run, who cannot have trials run again. Any other error is given back as it is. */
export function explainUnreadTrials(error: unknown): unknown {
  if (!(error instanceof DamagedTrialsError)) return error;
  return new InputError({
    at: {},
    problem: error.message,
    remedy:
      "For a copy of a cloud run, `carecast pull` fetches them. Otherwise `carecast resume --repair` runs them again.",
  });
}

function bytesOf(values: Float64Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** The column at `index` of a file's contents, or of a part of them that starts at a column. */
export function columnIn(contents: Float64Array, batch: Batch, index: number): Float64Array {
  const start = index * (batch.count + 1);
  return contents.subarray(start, start + batch.count);
}

/** Seeds the checksums, so that a sound file from another run, version or batch fails them too. */
function identityOf(record: RunRecord, batch: Batch): number {
  const version = record.redoneFrom === undefined ? [] : [record.resultsVersion];
  const made = [record.preparedModel.sha256, record.seed, batch.case, batch.first, batch.count];
  return crc32([...made, ...version, ...(record.columns ? [record.columns.id] : [])].join("/"));
}

export async function writeTrialFile(
  run: Pick<Run, "store" | "record">,
  batch: Batch,
  contents: Float64Array,
): Promise<void> {
  requireFitted(run.record);
  const identity = identityOf(run.record, batch);
  const words = new Uint32Array(contents.buffer, contents.byteOffset, 2 * contents.length);
  for (let column = 0, check = batch.count; check < contents.length; column++, check += batch.count + 1) {
    words[2 * check] = crc32(bytesOf(columnIn(contents, batch, column)), identity);
    words[2 * check + 1] = column;
  }
  await run.store.put(keyOf(run.record, batch), bytesOf(contents), { remakeable: true });
}

function isSound(record: RunRecord, batch: Batch, firstColumn: number, contents: Float64Array): boolean {
  const identity = identityOf(record, batch);
  const words = new Uint32Array(contents.buffer, contents.byteOffset, 2 * contents.length);
  for (let index = 0, check = batch.count; check < contents.length; index++, check += batch.count + 1) {
    if (words[2 * check + 1] !== firstColumn + index) return false;
    if (words[2 * check] !== crc32(bytesOf(columnIn(contents, batch, index)), identity)) return false;
  }
  return true;
}

export function isSoundFile(record: RunRecord, batch: Batch, bytes: Uint8Array): boolean {
  const isWholeColumns = bytes.length > 0 && bytes.length % (8 * (batch.count + 1)) === 0;
  return isWholeColumns && isSound(record, batch, 0, new Float64Array(new Uint8Array(bytes).buffer));
}

/** Fills `contents` with as many columns as it has room for, starting at `firstColumn`. */
async function readTrialFile(run: Run, batch: Batch, firstColumn: number, contents: Float64Array): Promise<void> {
  const key = keyOf(run.record, batch);
  // A second try tells damage in transit from damage in the store.
  let read: number | undefined;
  for (let attempt = 0; attempt < 2; attempt++) {
    read = await run.store.readInto(key, 8 * firstColumn * (batch.count + 1), bytesOf(contents));
    if (read === contents.byteLength && isSound(run.record, batch, firstColumn, contents)) return;
  }
  throw new DamagedTrialsError(key, read !== undefined);
}

/** Reads some columns of several files, a few files at a time, and hands each one's contents to `use`. */
export async function readEach(
  run: Run,
  batches: readonly Batch[],
  columns: { first: number; count: number },
  arena: Arena,
  use: (batch: Batch, contents: Float64Array) => void,
): Promise<void> {
  const concurrency = Math.max(1, Math.min(run.store.concurrency, batches.length));
  const largest = batches.reduce((most, { count }) => Math.max(most, count), 0);
  const spare = arena.takeColumns(concurrency, columns.count * (largest + 1));
  let failure: { error: unknown } | undefined;
  // Reads under way must end before an error is raised, since the arena's memory is then used again.
  await pMap(
    batches,
    async (batch) => {
      if (failure) return;
      const buffer = spare.pop()!;
      const contents = buffer.subarray(0, columns.count * (batch.count + 1));
      await readTrialFile(run, batch, columns.first, contents).then(
        () => use(batch, contents),
        (error: unknown) => (failure ??= { error }),
      );
      spare.push(buffer);
    },
    { concurrency },
  );
  if (failure) throw failure.error;
}

/** Some stored columns of a case, each with every trial in order. */
export async function readColumns(
  run: Run,
  caseIndex: number,
  first: number,
  count: number,
  arena: Arena,
): Promise<Float64Array[]> {
  const columns = arena.takeColumns(count, run.record.trials);
  if (count === 0) return columns;
  await readEach(run, blocksOf(run.record, caseIndex), { first, count }, arena, (block, contents) => {
    columns.forEach((column, index) => column.set(columnIn(contents, block, index), block.first - 1));
  });
  return columns;
}
