// Running one member of a calibration, for its targets alone.
import { describePlace, InputError, isError } from "../../base/errors.js";
import { TrialFailure } from "../../code/code.js";
import type { Outcome, Target } from "../../fit/terms.js";
import { Problems } from "../../input/problems.js";
import type { Inputs } from "../../models/kit/part.js";
import { widthOf } from "../../models/layout.js";
import type { Override, Period, Recorder, Series, Simulation } from "../../models/model.js";
import { Arena } from "../../stats/arena.js";
import type { Calibration } from "../basics/calibration.js";
import { overridesOfRow, type ParameterSets } from "../basics/parameter-sets.js";
import { overrideInputs, type Parts, partsUsed, runnerOf } from "../basics/parts.js";
import type { Study } from "../basics/study.js";

export type Calibrated = Study & { calibration: Calibration };

/** No scenario or sweep applies to the fit. */
export function inputsOfFit(parts: Parts, study: Study, own: readonly Override[], problems: Problems): Inputs {
  return overrideInputs(parts, study, [...(study.firstWord ?? []), ...own, ...study.lastWord], problems);
}

export function yearsOf(targets: readonly Target[]): [first: number, last: number] {
  const years = targets.map(({ year }) => year);
  return [years.reduce((a, b) => Math.min(a, b)), years.reduce((a, b) => Math.max(a, b))];
}

/** It goes no further than these years, if the model can stop. */
export function simulationWithin(
  parts: Parts,
  inputs: Inputs,
  { base, years, seed }: { base: string; years: readonly [number, number]; seed: number },
): Simulation {
  const runner = runnerOf(parts, inputs);
  return runner.simulation({ ...inputs, ...runner.fitting?.within?.(inputs, years) }, base, seed);
}

export function nameOf({ measure, group, year, month }: Omit<Target, "value" | "weight" | "use" | "at">): string {
  return `${measure} (${group}) in ${month === undefined ? "" : `month ${month} of `}${year}`;
}

export function keyOf({ measure, group }: Pick<Series, "measure" | "group">, { year, month }: Period): string {
  return JSON.stringify([measure, group, year, month]);
}

/** A member whose values the model refuses, or whose trial fails, is an outcome like any other. */
export function observeMember(
  parts: Parts,
  study: Calibrated,
  { sets, row, wave, seed }: { sets: ParameterSets; row: number; wave: number; seed: number },
): Outcome {
  const { question, base, rules, early } = study.calibration;
  const trial = sets.rows[row].seed!;
  try {
    const problems = new Problems();
    const ofWave = early && wave <= early.waves ? early.overrides : [];
    const lastWord = [...study.lastWord, ...ofWave];
    const inputs = inputsOfFit(parts, { ...study, lastWord }, overridesOfRow(sets, row), problems);
    const used = partsUsed(parts, inputs);
    for (const { checks } of used) checks.ofRow?.(inputs, problems);
    problems.throwIfErrors();
    const { targets } = question;
    const values =
      rules === undefined
        ? measured(simulationWithin(parts, inputs, { base, years: yearsOf(targets), seed }), targets, trial)
        : used.find(({ fitting = {} }) => "observer" in fitting)!.fitting!.observer!(inputs, rules, seed)(trial);
    const lacking = values.findIndex((value) => !Number.isFinite(value));
    return lacking < 0 ? { values } : { failure: `It gives no number for ${nameOf(targets[lacking])}.` };
  } catch (error) {
    if (error instanceof TrialFailure) return { failure: `${describePlace(error.at)}: ${error.message}` };
    if (!(error instanceof InputError)) throw error;
    const { at, problem } = error.problems.find(isError)!;
    return { failure: at.path ? `${at.path}: ${problem}` : problem };
  }
}

/** NaN where the trial gives no value. */
function measured(simulation: Simulation, targets: readonly Target[], trial: number): number[] {
  const { recorder } = simulation;
  const found = recorder ? recordedBy(recorder, trial) : valuesOf(simulation, targets, trial);
  return targets.map(
    (target) =>
      found.get(keyOf(target, target)) ?? (recorder?.measures.get(target.measure)?.unrecorded === 0 ? 0 : Number.NaN),
  );
}

export function recordedBy(recorder: Recorder, trial: number): Map<string, number> {
  const found = new Map<string, number>();
  recorder.run(trial, (measure, year, value, group) => {
    const key = keyOf({ measure, group }, { year });
    if (found.has(key))
      throw new Error(`${measure} (${group}) in ${year} is recorded twice. Add it up first, or give each a group.`);
    found.set(key, value);
  });
  return found;
}

function valuesOf(simulation: Simulation, targets: readonly Target[], trial: number): Map<string, number> {
  const { stored, derivations } = simulation;
  const wanted = new Set(targets.map(({ measure, group }) => `${measure}/${group}`));
  const isWanted = ({ measure, group, use }: Series): boolean => use === "summary" && wanted.has(`${measure}/${group}`);
  const values = new Float64Array(widthOf(stored));
  simulation.runTrial(trial, values);
  const columnsOf = (series: Series): Float64Array[] => {
    const first = widthOf(stored.slice(0, stored.indexOf(series)));
    return series.periods.map((_, period) => values.slice(first + period, first + period + 1));
  };

  const found = new Map<string, number>();
  const keep = (series: Series, period: number, [value]: Float64Array): void => {
    if (isWanted(series)) found.set(keyOf(series, series.periods[period]), value);
  };
  for (const series of stored.filter(isWanted)) columnsOf(series).forEach((one, period) => keep(series, period, one));
  for (const derivation of derivations.filter(({ series }) => series.some(isWanted)))
    derivation.derive(
      { firstTrial: trial, count: 1 },
      derivation.reads ? columnsOf(derivation.reads) : [],
      new Arena(),
      keep,
    );
  return found;
}
