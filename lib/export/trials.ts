// Every trial's values: in a model's own columns, or by measure in a long table.
import { CarecastError } from "../base/errors.js";
import type { Front } from "../models/kit/front.js";
import { range } from "../models/layout.js";
import type { Series } from "../models/model.js";
import { PARTS } from "../registry/registry.js";
import { lostMeasure, storedCase } from "../run/as-stored.js";
import { valuesByPeriod } from "../run/open/measures.js";
import { caseCount } from "../run/format/record.js";
import { type ReplayCheck, replayCheck, replayed } from "../run/replay.js";
import { otherVersion, type Run } from "../run/open/run.js";
import { type CaseLayout, seriesOf } from "../run/open/slices.js";
import { explainUnreadTrials } from "../run/open/trial-file.js";
import { keptResult } from "../run/trials.js";
import { partsIn } from "../study/cases.js";
import { type Row, type Selection, type Table, unknownMeasure } from "./table.js";

const MEASURE_COLUMNS = "point,scenario,trial,measure,group,year,month,value".split(",");
const ROWS_AT_ONCE = 10_000;

type Warn = (warning: string) => void;

export async function trialTable(run: Run, { scenario, point, measure }: Selection, warn?: Warn): Promise<Table> {
  const cases = range(caseCount(run.record)).filter((index) => {
    const own = run.caseAt(index);
    return own.scenario === (scenario ?? own.scenario) && own.point === (point ?? own.point);
  });
  const own = partsIn(PARTS, run)[0]?.front.trialRows;
  if (own && measure === undefined) {
    if (run.isCurrent || (await areTrialsAsTheyWere(run, cases)))
      return {
        name: "trials",
        columns: () => Promise.resolve(own.columns),
        batches: ownRows(run, cases, own),
        missing: own.missing,
      };
    warn?.(
      `${otherVersion(run)} Its ${own.what} were not stored and would now differ, so its stored measures are given instead.`,
    );
  }
  return {
    name: "trials",
    columns: () => Promise.resolve(MEASURE_COLUMNS),
    batches: measureRows(run, cases, measure, warn),
  };
}

/** A current run is quicker to replay than to read. */
async function keptBy(run: Run, index: number, trial: number): Promise<unknown> {
  return run.isCurrent ? undefined : keptResult(run, index, trial);
}

/** Whether each trial of another version's run was kept whole, or still gives all that the run stored of it. */
async function areTrialsAsTheyWere(run: Run, cases: readonly number[]): Promise<boolean> {
  try {
    for (const index of cases) {
      let check: ReplayCheck | undefined;
      for (const trial of range(run.record.trials, 1)) {
        if (await keptBy(run, index, trial)) continue;
        check ??= await replayCheck(run, index);
        if (await check(trial, replayed(run, index, trial, {})[1])) return false;
      }
    }
    return true;
  } catch (error) {
    if (error instanceof CarecastError) return false;
    throw error;
  }
}

/** These are not stored, so each trial is run again. */
async function* ownRows(
  run: Run,
  cases: readonly number[],
  own: NonNullable<Front["trialRows"]>,
): AsyncGenerator<Row[]> {
  for (const index of cases) {
    const { scenario, point } = run.caseAt(index);
    for (let trial = 1; trial <= run.record.trials; trial++) {
      const whole = (await keptBy(run, index, trial)) ?? replayed(run, index, trial, {})[0];
      yield own.of(whole, { scenario, point, trial });
    }
  }
}

async function* measureRows(
  run: Run,
  cases: readonly number[],
  measure: string | undefined,
  warn?: Warn,
): AsyncGenerator<Row[]> {
  const isWanted = (series: Series): boolean => series.measure === (measure ?? series.measure);
  const known = new Set<string>();
  const lost = new Set<string>();
  try {
    for (const index of cases) {
      const layout = await storedCase(run, index, isWanted);
      if (measure !== undefined && layout.lost.length > 0) throw lostMeasure(run, layout.lost[0]);
      for (const series of layout.lost) lost.add(series.measure);
      for (const series of seriesOf(layout).filter(({ use }) => use === "summary")) {
        known.add(series.measure);
        if (isWanted(series)) yield* seriesRows(run, index, series, layout);
      }
    }
  } catch (error) {
    throw explainUnreadTrials(error);
  }
  if (lost.size > 0)
    warn?.(
      `${otherVersion(run)} Groups of ${[...lost].join(" and ")} that cannot be worked out as they were are left out. summary.csv has their statistics.`,
    );
  if (measure !== undefined && !known.has(measure)) throw unknownMeasure(measure, known);
}

async function* seriesRows(run: Run, index: number, series: Series, layout: CaseLayout): AsyncGenerator<Row[]> {
  const { scenario, point } = run.caseAt(index);
  const { measure, group, periods } = series;
  for await (const [period, values] of valuesByPeriod(run, index, series, layout)) {
    const { year, month } = periods[period];
    for (let done = 0; done < values.length; done += ROWS_AT_ONCE) {
      const trials = range(Math.min(ROWS_AT_ONCE, values.length - done), done + 1).filter(
        (trial) => !Number.isNaN(values[trial - 1]),
      );
      if (trials.length > 0)
        yield trials.map((trial) => [point, scenario, trial, measure, group, year, month, values[trial - 1]]);
    }
  }
}
