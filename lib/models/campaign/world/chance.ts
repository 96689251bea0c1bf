import type { Stream } from "../../../random/stream.js";
import { MOST_STEPS } from "../basics/clock.js";

/** A place in a campaign where something is decided by chance. Each has its own random stream. */
export type Decision = number;

// An entry is who, the decision, its repeats, and the entry before it in its bucket.
const FIELDS = 4;
const LEAST_BUCKETS = 256;
// On average.
const MOST_IN_BUCKET = 2;

/**
 * The draws of a campaign's decisions. One depends on the decision, the person, the step, and how often that same
 * decision has already been made for them in that step; never on what else has been drawn.
 */
export class Chance {
  private readonly streams: (Stream | undefined)[];
  /** The step's decisions so far. A person's come in a run and share a bucket, so they are found in the cache. */
  private entries = new Int32Array();
  private buckets = new Int32Array();
  private mask = 0;
  /** Where `end` calls for more buckets. */
  private limit = 0;
  // Entry 0 stands for none.
  private end = FIELDS;
  private step = -1;

  constructor(
    private readonly decisions: readonly Stream[],
    private readonly trial: number,
  ) {
    this.streams = Array.from({ length: decisions.length });
  }

  draw(decision: Decision, who: number, step: number): number {
    const repeats = this.countRepeat(decision, who, step);
    return this.streamOf(decision).uniform(who, step + MOST_STEPS * repeats);
  }

  /** For a decision that is made at most once a step for anyone: its `uniform(who, step)` is what `draw` would give. */
  streamOf(decision: Decision): Stream {
    return (this.streams[decision] ??= this.decisions[decision].numbered(this.trial));
  }

  private countRepeat(decision: Decision, who: number, step: number): number {
    if (step !== this.step || this.end === this.limit) this.makeRoom(step);
    const { entries, buckets, end } = this;
    const bucket = who & this.mask;
    for (let entry = buckets[bucket]; entry !== 0; entry = entries[entry + 3])
      if (entries[entry + 1] === decision && entries[entry] === who) return ++entries[entry + 2];
    entries[end] = who;
    entries[end + 1] = decision;
    entries[end + 2] = 0;
    entries[end + 3] = buckets[bucket];
    buckets[bucket] = end;
    this.end = end + FIELDS;
    return 0;
  }

  private makeRoom(step: number): void {
    if (step !== this.step) {
      this.step = step;
      this.openBuckets(this.end / FIELDS);
      this.end = FIELDS;
      return;
    }
    this.openBuckets((2 * this.end) / FIELDS);
    const { entries, buckets, mask } = this;
    for (let entry = FIELDS; entry < this.end; entry += FIELDS) {
      entries[entry + 3] = buckets[entries[entry] & mask];
      buckets[entries[entry] & mask] = entry;
    }
  }

  /** Only as many are used as the step seems to need, since those of the busiest step would not stay in the cache. */
  private openBuckets(decisions: number): void {
    const size = Math.max(LEAST_BUCKETS, 1 << (32 - Math.clz32(decisions - 1)));
    if (size > this.buckets.length) {
      const entries = new Int32Array(MOST_IN_BUCKET * FIELDS * size);
      entries.set(this.entries.subarray(0, this.end));
      this.entries = entries;
      this.buckets = new Int32Array(size);
    } else this.buckets.fill(0, 0, size);
    this.mask = size - 1;
    this.limit = MOST_IN_BUCKET * FIELDS * size;
  }
}
