const SORT_UP_TO = 128;
const MOST_BUCKETS = 4096;
const DEEPEST_SPLIT = 3;

const bucketSizes = new Int32Array(MOST_BUCKETS + 1);
const nextSlot = new Int32Array(MOST_BUCKETS + 1);
// One buffer for each depth, kept between calls because touching fresh memory costs more than the selection.
const buffers: Float64Array[] = [];

function bufferAt(depth: number, length: number): Float64Array {
  if ((buffers[depth]?.length ?? -1) < length) buffers[depth] = new Float64Array(Math.ceil(length * 1.25));
  return buffers[depth].subarray(0, length);
}

export interface Extent {
  low: number;
  high: number;
}

function extentOf(values: Float64Array): Extent {
  let low = values[0];
  let high = low;
  for (let index = 1; index < values.length; index++) {
    if (values[index] < low) low = values[index];
    if (values[index] > high) high = values[index];
  }
  return { low, high };
}

/**
 * The values that would stand at the given positions (from 0) if `values` were sorted. Exact, in linear time, and
 * `values`, which must be finite, is left as it was. A histogram finds the few buckets that hold those positions,
 * and only they are looked at further.
 */
export function orderStatistics(
  values: Float64Array,
  ranks: readonly number[],
  { low, high }: Extent = extentOf(values),
  depth = 0,
): number[] {
  if (low === high) return ranks.map(() => low);

  const buckets = Math.min(MOST_BUCKETS, values.length >> 2);
  const scale = buckets / (high - low);
  if (values.length <= SORT_UP_TO || depth === DEEPEST_SPLIT || !(scale > 0 && scale < Infinity)) {
    const sorted = bufferAt(depth, values.length);
    sorted.set(values);
    sorted.sort();
    return ranks.map((rank) => sorted[rank]);
  }

  countBuckets(values, low, scale, buckets);
  const wanted = bucketsHolding(ranks, buckets);
  const picked = bufferAt(
    depth,
    wanted.reduce((total, bucket) => total + bucket.size, 0),
  );
  pickWanted(values, low, scale, picked);

  const found = ranks.map(() => 0);
  for (const { start, size, firstRank, requests } of wanted) {
    const within = requests.map((request) => ranks[request] - firstRank);
    const answers = orderStatistics(picked.subarray(start, start + size), within, undefined, depth + 1);
    requests.forEach((request, index) => (found[request] = answers[index]));
  }
  return found;
}

function countBuckets(values: Float64Array, low: number, scale: number, buckets: number): void {
  bucketSizes.fill(0, 0, buckets + 1);
  for (let index = 0; index < values.length; index++) bucketSizes[((values[index] - low) * scale) | 0]++;
}

interface WantedBucket {
  /** Where its values go among the picked ones. */
  start: number;
  size: number;
  firstRank: number;
  /** Which of the requested ranks it holds. */
  requests: number[];
}

/** Also sets `nextSlot` for `pickWanted`: a place for each wanted bucket, and −1 for the rest. */
function bucketsHolding(ranks: readonly number[], buckets: number): WantedBucket[] {
  nextSlot.fill(-1, 0, buckets + 1);
  const wanted: WantedBucket[] = [];
  let bucket = 0;
  let firstRank = 0;
  let start = 0;
  for (const request of ranks.map((_, index) => index).toSorted((a, b) => ranks[a] - ranks[b])) {
    while (firstRank + bucketSizes[bucket] <= ranks[request]) firstRank += bucketSizes[bucket++];
    if (nextSlot[bucket] < 0) {
      nextSlot[bucket] = start;
      wanted.push({ start, size: bucketSizes[bucket], firstRank, requests: [] });
      start += bucketSizes[bucket];
    }
    wanted[wanted.length - 1].requests.push(request);
  }
  return wanted;
}

function pickWanted(values: Float64Array, low: number, scale: number, picked: Float64Array): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const bucket = ((value - low) * scale) | 0;
    if (nextSlot[bucket] >= 0) picked[nextSlot[bucket]++] = value;
  }
}
