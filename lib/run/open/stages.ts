// The work that follows the trials, cut into jobs that any process can do.
import { range } from "../../models/layout.js";
import type { Folds } from "./folds.js";
import type { RunRecord } from "../format/record.js";
import type { Run } from "./run.js";

// 32 MB of values are read at a time.
const VALUES_AT_ONCE = 4_000_000;
const MOST_HELD_VALUES = 16_000_000;

/** A few numbers that say all there is to a job of its stage, such as its first case and the one after its last. */
export type Job = readonly number[];

/** Roughly what some work takes. */
export interface Need {
  /** Simulations to make. */
  cases?: number;
  reads?: number;
  bytes?: number;
  /** Values to work out, or to take into statistics. */
  values?: number;
  /** Rows of CSV to write. */
  rows?: number;
}

export interface Stage<Result = unknown> {
  readonly name: string;
  jobs(): Job[];
  needOf(job: Job): Need;
  /** Writes nothing. The result is plain data, and depends only on the job and the run's trials. */
  perform(job: Job, folds: Folds): Promise<Result>;
}

/** From 0 to `count`, as pairs of a first and one past a last. */
export function spans(count: number, size: number): [from: number, to: number][] {
  const step = Math.max(1, Math.floor(size));
  return range(Math.ceil(count / step)).map((index) => [index * step, Math.min(count, (index + 1) * step)]);
}

export function columnsAtOnce({ trials }: RunRecord): number {
  return Math.max(1, Math.floor(VALUES_AT_ONCE / trials));
}

/** Of reading some neighbouring columns of one case, `atOnce` at a time. */
export function readingOf(record: RunRecord, columns: number, atOnce = columnsAtOnce(record)): Need {
  const values = columns * record.trials;
  const blocks = Math.ceil(record.trials / record.blockTrials);
  return { reads: columns === 0 ? 0 : blocks * Math.ceil(columns / atOnce), bytes: 8 * values, values };
}

export function totalNeed(needs: readonly Need[], times = 1): Required<Need> {
  const sum = (part: keyof Need): number => times * needs.reduce((total, need) => total + (need[part] ?? 0), 0);
  return { cases: sum("cases"), reads: sum("reads"), bytes: sum("bytes"), values: sum("values"), rows: sum("rows") };
}

/** Small cases are read several at a time, since S3 is slow to answer. Each holds `columns` meanwhile. */
export function casesAtOnce({ record, store }: Run, columns = 1): number {
  const blocks = Math.ceil(record.trials / record.blockTrials);
  return Math.max(1, Math.floor(Math.min(store.concurrency / blocks, MOST_HELD_VALUES / (columns * record.trials))));
}
