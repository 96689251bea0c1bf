// Running a trial of another results version again, and telling whether it still gives what the run stored.
import { CarecastError } from "../base/errors.js";
import { widthOf } from "../models/layout.js";
import type { Series, TrialView } from "../models/model.js";
import { Arena } from "../stats/arena.js";
import { isSameSeries, storedCase } from "./as-stored.js";
import { blockHolding } from "./format/batches.js";
import { INPUTS } from "./format/record.js";
import { otherVersion, type Run } from "./open/run.js";
import { firstColumnOf } from "./open/slices.js";
import { columnIn, readEach } from "./open/trial-file.js";

/** A trial's whole result by this version, and the values that it would store. */
export function replayed(run: Run, index: number, trial: number, view: TrialView): [unknown, Float64Array] {
  try {
    const simulation = run.replay(index) ?? run.simulation(index);
    const values = new Float64Array(widthOf(simulation.stored));
    return [simulation.describeTrial(trial, values, view), values];
  } catch (error) {
    if (run.isCurrent || (error instanceof CarecastError && run.replay(index))) throw error;
    throw new CarecastError(
      `${otherVersion(run)} This version cannot run its input: \`carecast validate\` on the files in ${INPUTS} says why.`,
      { cause: error },
    );
  }
}

/** Gives the first stored series of a trial that a replay's values do not match, if any. */
export type ReplayCheck = (trial: number, values: Float64Array) => Promise<Series | undefined>;

/** For a complete run. */
export async function replayCheck(run: Run, index: number): Promise<ReplayCheck> {
  const { stored, lost } = await storedCase(run, index, () => true);
  const today = run.replay(index)?.stored ?? [];
  const pairs = stored
    .filter(({ use }) => use !== "internal")
    .map((series) => {
      const own = today.find((one) => isSameSeries(one, series));
      const isAlike = JSON.stringify(own?.periods) === JSON.stringify(series.periods);
      return { series, column: firstColumnOf(stored, series), at: isAlike ? firstColumnOf(today, own!) : undefined };
    });
  let latest: { first: number; contents: Float64Array } | undefined;
  return async (trial, values) => {
    const block = blockHolding(run.record, index, trial);
    if (latest?.first !== block.first) {
      await readEach(run, [block], { first: 0, count: widthOf(stored) }, new Arena(), (_, contents) => {
        latest = { first: block.first, contents };
      });
    }
    const storedAt = (column: number): number => columnIn(latest!.contents, block, column)[trial - block.first];
    const differing = pairs.find(
      ({ series, column, at }) =>
        at === undefined || series.periods.some((_, period) => storedAt(column + period) !== values[at + period]),
    );
    return differing?.series ?? lost[0];
  };
}

/** What a user must know of a replay. Nothing if it is shown to give all the run's own figures. */
export async function replayWarning(
  run: Run,
  index: number,
  trial: number,
  values: Float64Array | undefined,
): Promise<string | undefined> {
  if (run.isCurrent) return undefined;
  const start = `${otherVersion(run)} Trial ${trial} was run again by this version, and`;
  const unknown = `${start} its numbers may differ from the run's.`;
  if (!values || run.record.status !== "complete") return unknown;
  try {
    const differing = await (await replayCheck(run, index))(trial, values);
    return differing && `${start} its numbers differ from the run's, as in ${differing.measure} (${differing.group}).`;
  } catch (error) {
    // The answer does not need the stored trials, which a copy of a cloud run may lack.
    if (error instanceof CarecastError) return unknown;
    throw error;
  }
}
