// How long the jobs that follow the trials should take on Lambda, and how they are packed into invocations.
import { range } from "../models/layout.js";
import type { Batch } from "../run/format/batches.js";
import { type Need, totalNeed } from "../run/open/stages.js";
import type { Sizing } from "./protocol.js";
import { ASSUMED, MOST_JOBS_IN_ITEM } from "./sizing.js";

const ITEM_SECONDS = { least: 2, most: 60 };
/** Past this, work goes to a map. Aggregate could do it all, but a map does it sooner. */
const MOST_INLINE_SECONDS = 45;
/** S3 promises 5,500 for one prefix. The rest is for the records, the lists of work and other readers. */
const MOST_READS_PER_SECOND = 5000;
// With more, each one's share of those reads would be too small to get from one pause to the next.
const MOST_LAMBDAS = 100;
// What one Lambda comes to when many of its reads must wait for another's answer.
const USUAL_READS_PER_SECOND = 100;
const ROWS_PER_SECOND = 100_000;
const SECONDS_PER_CASE = 0.01;

/** For each of some Lambdas that read one run at once. */
export function readsPerSecond(lambdas: number): number {
  return MOST_READS_PER_SECOND / Math.min(lambdas, MOST_LAMBDAS);
}

/** Of one job, in a map that runs `concurrency` Lambdas at once. */
export function secondsOf(need: Need, concurrency: number): number {
  const { cases, reads, bytes, values, rows } = totalNeed([need]);
  return (
    2 * ASSUMED.requestSeconds +
    reads / Math.min(USUAL_READS_PER_SECOND, readsPerSecond(concurrency)) +
    bytes / ASSUMED.bytesPerSecond +
    values * ASSUMED.secondsPerValue +
    rows / ROWS_PER_SECOND +
    cases * SECONDS_PER_CASE
  );
}

export function needOfGather(block: Batch, trialsPerInvocation: number, trialBytes: number): Need {
  const reads = Math.ceil(block.count / trialsPerInvocation);
  return { reads, bytes: trialBytes * (2 * block.count + reads) };
}

export function sumOfSeconds(jobs: readonly { seconds: number }[]): number {
  return jobs.reduce((sum, { seconds }) => sum + seconds, 0);
}

/** Enough to keep every Lambda busy to the end: a multiple of `concurrency`, unless there is little to do. */
export function itemCount(jobs: number, seconds: number, concurrency: number): number {
  const filling = concurrency * Math.ceil(seconds / concurrency / ITEM_SECONDS.most);
  const wanted = Math.min(filling, Math.ceil(seconds / ITEM_SECONDS.least));
  const count = Math.min(jobs, Math.max(wanted, Math.ceil(jobs / MOST_JOBS_IN_ITEM)));
  return concurrency > MOST_LAMBDAS ? Math.min(count, MOST_LAMBDAS) : count;
}

/** Deals the jobs out from the longest, back and forth, so that items take about as long. Any over wait for the next map. */
export function packJobs<Job>(jobs: readonly { job: Job; seconds: number }[], concurrency: number): Job[][] {
  const count = itemCount(jobs.length, sumOfSeconds(jobs), concurrency);
  const items = range(count).map((): Job[] => []);
  jobs
    .toSorted((a, b) => b.seconds - a.seconds)
    .slice(0, count * MOST_JOBS_IN_ITEM)
    .forEach(({ job }, turn) => items[Math.min(turn % (2 * count), 2 * count - 1 - (turn % (2 * count)))].push(job));
  return items;
}

export function needsMap(seconds: number, { reduce }: Sizing): boolean {
  return reduce === "staged" || seconds > MOST_INLINE_SECONDS;
}
