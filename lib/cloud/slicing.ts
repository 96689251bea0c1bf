// When and how the cases of a cloud run are summarised in slices, ahead of the stage that goes through them.
import { range } from "../models/layout.js";
import { caseCount } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { needOfSlice, type Slice, type SliceLimits, slicesOf, summarise } from "../run/open/slices.js";
import { type Job, type Stage, totalNeed } from "../run/open/stages.js";
import { Arena } from "../stats/arena.js";
import type { Statistics } from "../stats/statistics.js";
import { secondsOf } from "./job-sizes.js";

/** Far larger than on a disk, since a slice makes a request to every block. It holds 256 MB, or works for some seconds. */
export const ON_S3: SliceLimits = { stored: 32_000_000, derived: 256_000_000 };

const LONG_CASE_SECONDS = 20;

export function jobOf(slice: Slice): Job {
  return [slice.case, slice.from, slice.to];
}

export function slicesStage(run: Run, cases?: readonly number[]): Stage<Statistics[]> {
  const sliceOf = ([index, from, to]: Job): Slice => ({ case: index, from, to });
  return {
    name: "slices",
    jobs: () => (cases ?? range(caseCount(run.record))).flatMap((index) => slicesOf(run, index, ON_S3).map(jobOf)),
    needOf: (job) => needOfSlice(run, sliceOf(job)),
    perform: (job) => summarise(run, sliceOf(job), new Arena()),
  };
}

/** Whether the cases are too few or too long to be shared out whole. */
export function isWorthSlicing(run: Run, concurrency: number): boolean {
  if (caseCount(run.record) < concurrency) return true;
  const sample = slicesStage(run, run.sampleCases());
  const need = totalNeed(
    sample.jobs().map((job) => sample.needOf(job)),
    1 / run.sampleCases().length,
  );
  return secondsOf(need, concurrency) > LONG_CASE_SECONDS;
}
