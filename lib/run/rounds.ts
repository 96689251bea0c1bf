// The stopping rule. It looks only at whole rounds, so where it stops depends on the results alone.
import { range } from "../models/layout.js";
import { relativeMargin } from "../stats/mean-interval.js";
import { recordedStatistics } from "../stats/statistics.js";
import { ENOUGH } from "./open/folds.js";
import type { Joiner } from "./joiner.js";
import { focusValues, needOfFocus } from "./open/measures.js";
import { caseCount, mayGrow, readRecord, type RunRecord, writeRecord } from "./format/record.js";
import type { Run } from "./open/run.js";
import { casesAtOnce, spans, type Stage, totalNeed } from "./open/stages.js";

const MOST_IN_JOB = { cases: 500, trials: 4_000_000 };

interface Verdict {
  isPrecise: boolean;
}

/** Each round adds half of what there is, in multiples of the first: 100, 200, 300, 500, 800, 1,200… */
function trialsAfterRound(trials: number, firstRound: number, maxTrials: number): number {
  return Math.min(maxTrials, firstRound * Math.ceil((1.5 * trials) / firstRound));
}

/** How many rounds are still to come at most, with the one that is planned. */
export function mostRounds({ trials, precision }: RunRecord): number {
  let rounds = 1;
  for (let planned = trials; precision && planned < precision.maxTrials; rounds++)
    planned = trialsAfterRound(planned, precision.firstRound, precision.maxTrials);
  return rounds;
}

export async function isPrecise(run: Run, caseIndex: number): Promise<boolean> {
  if (run.record.awaited) return false;
  return relativeMargin(recordedStatistics(await focusValues(run, caseIndex))) <= run.record.precision!.target;
}

function untilImprecise(verdict: Verdict, next: Verdict): typeof ENOUGH | undefined {
  verdict.isPrecise = next.isPrecise;
  return verdict.isPrecise ? undefined : ENOUGH;
}

export function marginsStage(run: Run): Stage<Verdict> {
  const { record } = run;
  return {
    name: "margins",
    jobs: () => spans(caseCount(record), Math.min(MOST_IN_JOB.cases, MOST_IN_JOB.trials / record.trials)),
    needOf: ([from, to]) => totalNeed([needOfFocus(run)], to - from),
    perform: ([from, to], folds) =>
      folds.over("cases", {
        items: range(to - from, from),
        atOnce: casesAtOnce(run, (needOfFocus(run).values ?? 0) / record.trials),
        start: { isPrecise: true },
        load: async (index) => ({ isPrecise: await isPrecise(run, index) }),
        add: untilImprecise,
      }),
  };
}

/** Plans more trials if the run needs and may have them. All that it has planned so far must be stored. */
export async function addRound(run: Run, joiner: Joiner): Promise<boolean> {
  const { record, store } = run;
  if (!mayGrow(record)) return false;
  if ((await joiner.collect(marginsStage(run), { isPrecise: true }, untilImprecise)).isPrecise) return false;
  const next = trialsAfterRound(record.trials, record.precision!.firstRound, record.precision!.maxTrials);
  // Another process on the same run may be ahead, and must not be set back.
  const stored = await readRecord(store);
  record.trials = Math.max(next, stored.trials);
  if (stored.trials < next) await writeRecord(store, record);
  return true;
}
