import { range } from "../../models/layout.js";
import type { Store } from "../../store/store.js";
import { BLOCKS, caseCount, inVersion, mayGrow, type RunRecord, totalTrials, WORK } from "./record.js";

/** Consecutive trials of one case, within one block. Trials count from 1. */
export interface Batch {
  case: number;
  first: number;
  count: number;
}

export const PARTS = `${WORK}parts/`;

/** Blocks are fixed by the plan, so a finished run has the same files however its trials were shared out. */
export function blocksOf(record: RunRecord, caseIndex: number): Batch[] {
  return Array.from({ length: Math.ceil(record.trials / record.blockTrials) }, (_, block) =>
    blockHolding(record, caseIndex, block * record.blockTrials + 1),
  );
}

export function blockHolding({ blockTrials, trials }: RunRecord, caseIndex: number, trial: number): Batch {
  const first = trial - ((trial - 1) % blockTrials);
  return { case: caseIndex, first, count: Math.min(blockTrials, trials - first + 1) };
}

function spanOf({ first, count }: Batch): string {
  return `${first}-${first + count - 1}`;
}

function partsPrefix(record: RunRecord, block: Batch): string {
  return `${inVersion(record, PARTS)}${block.case}/${block.first}/`;
}

/** A batch smaller than its block is a part, which waits to be gathered into the block. */
export function keyOf(record: RunRecord, batch: Batch): string {
  const block = blockHolding(record, batch.case, batch.first);
  return `${block.count === batch.count ? `${inVersion(record, BLOCKS)}${batch.case}/` : partsPrefix(record, block)}${spanOf(batch)}.bin`;
}

/** The reverse of `keyOf`. Undefined for any other file, such as one of another version. */
export function batchNamed(record: RunRecord, key: string): Batch | undefined {
  const folder = inVersion(record, key.startsWith(PARTS) ? PARTS : BLOCKS);
  const name = key.startsWith(folder) ? key.slice(folder.length) : "";
  const [, caseIndex, first, last] = (/^(\d+)\/(?:\d+\/)?(\d+)-(\d+)\.bin$/.exec(name) ?? []).map(Number);
  return last >= first ? { case: caseIndex, first, count: last - first + 1 } : undefined;
}

async function listParts(store: Store, record: RunRecord, prefix: string): Promise<Batch[]> {
  const parts = (await store.list(prefix)).flatMap(({ key }) => batchNamed(record, key) ?? []);
  return parts.toSorted((a, b) => a.case - b.case || a.first - b.first);
}

export function partsOf(store: Store, record: RunRecord, block: Batch): Promise<Batch[]> {
  return listParts(store, record, partsPrefix(record, block));
}

/** The trials of a block that none of its sorted parts holds. Parts may overlap. */
export function gapsIn(block: Batch, parts: readonly Batch[]): Batch[] {
  const gaps: Batch[] = [];
  let next = block.first;
  for (const { first, count } of [...parts, { first: block.first + block.count, count: 0 }]) {
    if (first > next) gaps.push({ case: block.case, first: next, count: first - next });
    next = Math.max(next, first + count);
  }
  return gaps;
}

export interface Survey {
  missing: Batch[];
  /** Blocks that have no file yet, whether or not their trials are done. */
  unwritten: Batch[];
  trialsDone: number;
}

/** What a run still lacks, judged by the names of its files. */
export async function survey(store: Store, record: RunRecord): Promise<Survey> {
  let sizes = new Map<string, number>();
  // A block that has other columns than the run holds its trials, but must be written again.
  const isWritten = (block: Batch): boolean =>
    record.columns
      ? sizes.get(keyOf(record, block)) === 8 * record.columns.width * (block.count + 1)
      : sizes.has(keyOf(record, block));
  const unwrittenNow = async (): Promise<Batch[]> => {
    sizes = new Map((await store.list(inVersion(record, BLOCKS))).map(({ key, bytes }) => [key, bytes]));
    return range(caseCount(record)).flatMap((index) => blocksOf(record, index).filter((block) => !isWritten(block)));
  };
  // On S3 there may be a million parts, which need not be listed once they have been gathered.
  if ((await unwrittenNow()).length === 0) return { missing: [], unwritten: [], trialsDone: totalTrials(record) };

  const partsByBlock = new Map<string, Batch[]>();
  for (const part of await listParts(store, record, inVersion(record, PARTS))) {
    const key = partsPrefix(record, blockHolding(record, part.case, part.first));
    if (!partsByBlock.get(key)?.push(part)) partsByBlock.set(key, [part]);
  }
  // Blocks again, so that parts which were gathered meanwhile are not taken for missing.
  const unwritten = await unwrittenNow();
  const missing = unwritten
    .filter((block) => !sizes.has(keyOf(record, block)))
    .flatMap((block) => gapsIn(block, partsByBlock.get(partsPrefix(record, block)) ?? []));
  return { missing, unwritten, trialsDone: totalTrials(record) - trialsIn(missing) };
}

/** False if all that is left is to summarise. */
export async function mayRunTrials(store: Store, record: RunRecord): Promise<boolean> {
  return (record.status !== "complete" && mayGrow(record)) || (await survey(store, record)).missing.length > 0;
}

export function trialsIn(batches: readonly Batch[]): number {
  return batches.reduce((total, { count }) => total + count, 0);
}
