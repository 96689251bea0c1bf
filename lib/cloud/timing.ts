// Times a run's heaviest trial, and a member of its calibration, on this machine.
import { runInNewContext } from "node:vm";
import { CarecastError } from "../base/errors.js";
import { range, widthOf } from "../models/layout.js";
import { PARTS } from "../registry/registry.js";
import { workBefore } from "../run/course/families.js";
import { goesByStep, startsOf } from "../run/course/tree.js";
import { studyOf } from "../run/fit/members.js";
import { caseCount } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { runAsAsked } from "../run/trials.js";
import { Arena } from "../stats/arena.js";
import { memberOf } from "../study/basics/parameter-sets.js";
import { observeMember } from "../study/calibration/observing.js";

const ENOUGH_SECONDS = 0.125;
// A trial that can be saved is never too long, so only its beginning need be timed.
const MOST_COURSE_SECONDS = 30;
const MOST_SEARCH_MS = 2000;

export interface Timing {
  seconds: number;
  reportBytes: number;
}

export interface Heaviest {
  index: number;
  /** The largest of that case, if its trials differ in size. */
  trial?: number;
  /** The model's own guess for it, or 0. */
  seconds: number;
  /** The most that any case or trial needs. */
  bytes: number;
}

/** A sweep may have its largest point anywhere, so cases that can be large are looked at for as long as time allows. */
export function heaviestCase(run: Run): Heaviest {
  const samples = run.sampleCases();
  const others = run.simulation(0).footprint ? range(caseCount(run.record)).filter((at) => !samples.includes(at)) : [];
  const end = performance.now() + MOST_SEARCH_MS;
  let most = { index: 0, weight: -1, seconds: 0 };
  let bytes = 0;
  for (const [seen, index] of samples.concat(others).entries()) {
    if (seen >= samples.length && performance.now() > end) break;
    const { footprint, stored, derivations } = run.simulation(index);
    const weight = footprint?.seconds ?? widthOf(stored) + derivations.length;
    if (weight > most.weight) most = { index, weight, seconds: footprint?.seconds ?? 0 };
    bytes = Math.max(bytes, footprint?.bytes ?? 0);
  }
  return withHeaviestTrial(run, { index: most.index, seconds: most.seconds, bytes });
}

function withHeaviestTrial(run: Run, ofFirst: Heaviest): Heaviest {
  const { variants } = run.simulation(ofFirst.index);
  if (!variants) return ofFirst;
  const { extreme, others } = variants.among(run.record.precision?.maxTrials ?? run.record.trials);
  const end = performance.now() + MOST_SEARCH_MS;
  let most = ofFirst;
  for (const [seen, trial] of extreme.concat(others).entries()) {
    if (seen >= extreme.length && performance.now() > end) break;
    const { seconds, bytes } = variants.footprintOf(trial);
    most = { ...most, ...(seconds > most.seconds && { trial, seconds }), bytes: Math.max(most.bytes, bytes) };
  }
  return most;
}

/** Undefined if a trial was still going after `mostSeconds`. It is then cut short, so the run must not be used again. */
export function timeTrial(run: Run, heaviest: Heaviest, mostSeconds: number): Timing | undefined {
  const ofCourse = (): Timing | undefined =>
    goesByStep(run) ? measureCourse(run, heaviest, Math.min(MOST_COURSE_SECONDS, mostSeconds / 2)) : undefined;
  return within(mostSeconds, () => ofCourse() ?? measure(run, heaviest));
}

/** Likewise for a member of a wave. One that fails may end early, so the time is that of those that do not, if any. */
export function timeMember(run: Run, wave: number, { trial = 1 }: Heaviest, mostSeconds: number): number | undefined {
  const study = studyOf(run);
  const sets = study.parameterSets!;
  return within(mostSeconds, () => {
    const [sound, failed]: number[][] = [[], []];
    for (const index of range(sets.rows.length)) {
      const start = performance.now();
      const { row } = memberOf(sets, trial + index);
      const outcome = observeMember(PARTS, study, { sets, row, wave, seed: run.record.seed });
      ("values" in outcome ? sound : failed).push((performance.now() - start) / 1000);
      if (sum(sound) > ENOUGH_SECONDS || sum(failed) > MOST_COURSE_SECONDS) break;
    }
    return sound.length > 0 ? sum(sound) / sound.length : Math.max(...failed);
  });
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function within<Result>(mostSeconds: number, work: () => Result): Result | undefined {
  // A trial never yields, and only a script's watchdog can stop such code.
  const limits = { timeout: Math.ceil(1000 * mostSeconds), breakOnSigint: true };
  try {
    return runInNewContext("work()", { work }, limits);
  } catch (error) {
    // The watchdog's errors come from the script's own context, where Error is another class.
    const code = (error as { code?: string } | undefined)?.code;
    if (code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw new CarecastError("Stopped before anything was started.");
    throw error;
  }
}

/** Undefined if a trial is too short to be timed alone. One that is cut short counts no reports. */
function measureCourse(run: Run, heaviest: Heaviest, mostSeconds: number): Timing | undefined {
  const { course, stored } = run.simulation(heaviest.index);
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const underway = startsOf(run, heaviest.index).begin(heaviest.trial ?? 1);
  let isCutShort = false;
  underway.advance(Infinity, () => (isCutShort = underway.step > 0 && seconds() > mostSeconds));
  if (isCutShort)
    return {
      seconds: Math.max(seconds() / workBefore(course!, underway.step), heaviest.seconds),
      reportBytes: 0,
    };
  const pieces = underway.finish(new Float64Array(widthOf(stored)))?.flatMap((report) => report.pieces) ?? [];
  const reportBytes = pieces.reduce((bytes, piece) => bytes + piece.length, 0);
  return seconds() > ENOUGH_SECONDS ? { seconds: seconds(), reportBytes } : undefined;
}

function measure(run: Run, { index: caseIndex, trial: largest }: Heaviest): Timing {
  const simulation = run.simulation(caseIndex);
  const isSideBySide = simulation.runTrials && !simulation.runReporting && run.record.settings.keep !== "full";
  const values = new Float64Array(widthOf(simulation.stored));
  // The first trials run in code that is not yet compiled, so rounds double and only the last one counts.
  for (let trials = 1; ; trials *= 2) {
    const columns = isSideBySide ? new Arena().takeColumns(values.length, trials) : undefined;
    let reportBytes = 0;
    const start = performance.now();
    if (columns) simulation.runTrials?.({ firstTrial: 1, count: trials }, columns);
    for (let trial = 1; !columns && trial <= trials; trial++) {
      const made = runAsAsked(run, caseIndex, largest ?? trial, values);
      JSON.stringify(made.whole);
      for (const piece of made.reports?.flatMap(({ pieces }) => pieces) ?? []) reportBytes += piece.length;
    }
    const seconds = (performance.now() - start) / 1000;
    if (seconds > ENOUGH_SECONDS) return { seconds: seconds / trials, reportBytes: Math.round(reportBytes / trials) };
  }
}
