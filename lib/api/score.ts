import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import pMap from "p-map";
import { CarecastError, codeOf, InputError, type Problem } from "../base/errors.js";
import type { PlaceOptions } from "../cloud/client/types.js";
import { medianOf } from "../fit/numbers.js";
import { diskPath, diskSource, unreadable } from "../input/disk-source.js";
import { InputFiles } from "../input/files.js";
import type { Json } from "../input/located.js";
import { Problems } from "../input/problems.js";
import type { AnyPart, Inputs } from "../models/kit/part.js";
import type { AnalyzerScore, RowScore, Scorer, TrialScore } from "../models/kit/scoring.js";
import { range } from "../models/layout.js";
import { PARTS } from "../registry/registry.js";
import { RECORD } from "../run/format/record.js";
import { currentWave } from "../run/format/waves.js";
import { workerCount } from "../run/local.js";
import { observeTrial } from "../run/observe.js";
import { otherVersion, Run } from "../run/open/run.js";
import type { Progress } from "../run/progress.js";
import { type Statistics, statisticsOf } from "../stats/statistics.js";
import { partsIn, trialIn } from "../study/cases.js";
import { withRun } from "./places.js";
import { type CaseChoice, chosenCase } from "./trial.js";

/** All of these are for a run. */
export interface ScoreOptions extends CaseChoice, PlaceOptions {
  /** One for each core by default. A run that is in S3 has one. */
  workers?: number;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

export interface Score {
  /** For a run, this and each analyzer's `score` and `floored` are medians over its trials. */
  total: number;
  /** In the form's order. */
  analyzers: AnalyzerScore[];
  /** For a report: each observation under each analyzer that takes it. */
  rows?: RowScore[];
  /** For a run: the case that was scored, how the total varies over its trials, and each trial's scores. */
  scenario?: string;
  point?: number;
  spread?: Statistics;
  trials?: { trial: number; total: number; floored: number; analyzers: number[] }[];
  /** Warnings and notes. */
  problems: Problem[];
}

const SCORED = (PARTS as readonly AnyPart[]).find(({ front }) => front.scoring)!;
export const SCORING = SCORED.front.scoring!;

/** The labs' score against an ingest form, of a by-age report or of each trial of a run. A run's trials are run again. */
export async function score(form: string, reportOrRun: string, options: ScoreOptions = {}): Promise<Score> {
  const [files, problems] = [new InputFiles(diskSource), new Problems()];
  const scorer = await SCORING.read(files, diskPath(form), problems);
  const kind = await files.kindOf(diskPath(reportOrRun));
  const isReport = kind === "file" ? basename(reportOrRun) !== RECORD : !kind && /\.csv$/i.test(reportOrRun);
  const found = isReport
    ? await scoreReport(scorer, reportOrRun, options, problems)
    : await withRun(reportOrRun, options, async ({ store, aws }) =>
        scoreRun(scorer, await Run.open(store), aws ? { ...options, workers: 1 } : options, problems),
      );
  return { ...found, problems: problems.all };
}

async function scoreReport(
  scorer: Scorer<Inputs>,
  path: string,
  options: ScoreOptions,
  problems: Problems,
): Promise<TrialScore> {
  for (const name of ["scenario", "point"] as const)
    if (options[name] !== undefined)
      problems.error({ option: `--${name}` }, "This applies to a run, and not to a report.", "Leave it out.");
  if (!(await diskSource.inspect(path)))
    problems.error({ file: path }, "There is no such file.", "Give a report on this computer, or a run.");
  problems.throwIfErrors();
  const values = await scorer
    .valuesIn({ file: basename(path), bytes: createReadStream(path) })
    .catch((error: unknown) => (codeOf(error) ? unreadable(path)(error) : Promise.reject(error)));
  const scored = scorer.scoreOf(values);
  warnOfFloored(scored, "", problems);
  return scored;
}

async function scoreRun(
  scorer: Scorer<Inputs>,
  run: Run,
  options: ScoreOptions,
  problems: Problems,
): Promise<Omit<Score, "problems">> {
  const { record } = run;
  if (!partsIn(PARTS, run).includes(SCORED))
    throw new InputError({ at: {}, problem: `This run has no ${SCORED.key}.`, remedy: "Give a run that has one." });
  if (currentWave(record) !== undefined)
    throw new InputError({
      at: {},
      problem: "This run's calibration has not ended, so it has no trials yet.",
      remedy: "Wait for it, or finish it with `carecast resume`.",
    });
  const index = chosenCase(record, options);
  const rules = scorer.rulesFor(trialIn(PARTS, run, run.caseAt(index)).inputs);
  problems.throwIfErrors();
  if (!run.isCurrent)
    problems.warning(
      {},
      `${otherVersion(run)} Its trials were run again by this version, so these may not be the scores of its own numbers.`,
      "If it wrote reports, score those.",
    );

  // Only one trial's rows are kept, since there may be a thousand of them in each of thousands of trials.
  let worst: { trial: number; floored: number; scored: TrialScore } | undefined;
  const all = await observeAll(run, index, rules, options, (values, trial) => {
    const scored = scorer.scoreOf(values);
    const floored = scored.rows.filter(({ isFloored }) => isFloored).length;
    if (!worst || floored > worst.floored || (floored === worst.floored && trial < worst.trial))
      worst = { trial, floored, scored };
    return { trial, total: scored.total, floored, analyzers: scored.analyzers };
  });
  const affected = all.filter(({ floored }) => floored > 0).length;
  warnOfFloored(
    worst!.scored,
    `Rows are floored in ${affected} of ${all.length} trials, and most in trial ${worst!.trial}: `,
    problems,
  );
  const median = (of: (one: (typeof all)[number]) => number): number => medianOf(all.map(of));
  return {
    total: median(({ total }) => total),
    analyzers: all[0].analyzers.map((first, at) => ({
      ...first,
      floored: median(({ analyzers }) => analyzers[at].floored),
      score: median(({ analyzers }) => analyzers[at].score),
    })),
    ...run.caseAt(index),
    spread: statisticsOf(Float64Array.from(all, ({ total }) => total)),
    trials: all.map((one) => ({ ...one, analyzers: one.analyzers.map((analyzer) => analyzer.score) })),
  };
}

async function observeAll<T>(
  run: Run,
  index: number,
  rules: Json,
  { onProgress, signal, ...options }: ScoreOptions,
  use: (values: number[], trial: number) => T,
): Promise<T[]> {
  const total = run.record.trials;
  const concurrency = Math.min(workerCount(options), total);
  const pool =
    concurrency > 1 ? new (await import("../run/pool.js")).WorkerPool(run.store.location, concurrency) : undefined;
  let done = 0;
  const observe = async (trial: number): Promise<T> => {
    const wanted = { index, trial, rules };
    // The pause lets a signal be heard between trials on this thread.
    const values = await (pool ? pool.observe(wanted) : setImmediate().then(() => observeTrial(run, wanted)));
    onProgress?.({ stage: "trials", done: ++done, total });
    return use(values, trial);
  };
  try {
    signal?.throwIfAborted();
    onProgress?.({ stage: "trials", done, total });
    return await pMap(range(total, 1), observe, { concurrency, signal });
  } catch (error) {
    throw signal?.aborted ? new CarecastError("Scoring was stopped.", { cause: error }) : error;
  } finally {
    await pool?.close();
  }
}

function warnOfFloored({ rows }: TrialScore, lead: string, problems: Problems): void {
  const floored = rows.filter(({ isFloored }) => isFloored);
  if (floored.length === 0) return;
  const [{ at, model, observed, score: floor }] = floored;
  const [given, wanted] = [model, observed].map((value) => Number(value.toPrecision(4)));
  problems.warning(
    at,
    `${lead}${floored.length} of ${rows.length} rows ${floored.length === 1 ? "is" : "are"} floored at ${floor}, where a perfect row scores 100. The first is here: the model gives ${given} for ${wanted}.`,
    SCORING.whenFloored,
  );
}
