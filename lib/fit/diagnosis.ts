// What the waves say of the fit: by wave, by target and by parameter.
import { Matrix } from "ml-matrix";
import { CarecastError } from "../base/errors.js";
import { Stream } from "../random/stream.js";
import { findingsOf } from "./findings.js";
import { surpriseOf } from "./gain.js";
import { describeLosses, membersThatAre, statesOf, valuesOf } from "./members.js";
import { columnOf, meanOf, meanSquareOf, medianOf, quantilesOf, sumOf, varianceOf } from "./numbers.js";
import { shareAt, valueAt } from "./prior.js";
import { regress } from "./regression.js";
import { errorsOf, statedSd, targetsFor } from "./targets.js";
import type {
  Diagnosis,
  FitQuestion,
  ParameterFit,
  Range,
  Spread,
  Target,
  TargetFit,
  Wave,
  WaveSummary,
} from "./terms.js";

const UNNARROWED = 0.85;
const NORMAL_90 = 1.6448536269514722;
const NORMAL_95 = 1.959963984540054;
const PARTS = 20;
/** A parameter is pressed against a bound when half of the members are within this share of the range from it. */
const EDGE = 0.03;

/** Misfits are over the sound members, and are absent if there are none. */
export function summaryOf(question: FitQuestion, wave: Wave, number: number): WaveSummary {
  const states = statesOf(question, wave);
  const values = membersThatAre(states, "sound").map((member) => valuesOf(wave, member));
  const misfit = misfitOf(question, "fitted", values);
  const heldOutMisfit = misfitOf(question, "held out", values);
  return {
    wave: number,
    members: states.length,
    failed: membersThatAre(states, "failed").length,
    diedOut: membersThatAre(states, "died out").length,
    ...(misfit !== undefined && { misfit }),
    ...(heldOutMisfit !== undefined && { heldOutMisfit }),
  };
}

/** The last wave is the run of the final members. Those of them that failed or died out are left out. */
export function diagnose(question: FitQuestion, waves: readonly Wave[]): Diagnosis {
  const [first, last] = [waves[0], waves[waves.length - 1]];
  const states = statesOf(question, last);
  const kept = membersThatAre(states, "sound");
  if (kept.length === 0) {
    throw new CarecastError(
      `No member of the calibration's last wave can be used. ${describeLosses(last, states)} ` +
        "Mend what failed, or narrow the ranges to values that the model can run.",
    );
  }
  const before = membersThatAre(statesOf(question, first), "sound", "died out").map((member) =>
    valuesOf(first, member),
  );
  const after = kept.map((member) => valuesOf(last, member));
  const targets = question.targets.map((target, index) =>
    targetFit(target, question.widen, columnOf(before, index), columnOf(after, index)),
  );
  const narrowest = narrowestCredible(question, before, after);
  const positions = kept.map((member) => last.positions[member]);
  const parameters = question.ranges.map((range, index) =>
    parameterFit(range, columnOf(first.positions, index), columnOf(positions, index), narrowest),
  );
  const centreErrors = question.targets.map((target, index) =>
    centreError(target, question.widen, columnOf(after, index)),
  );
  const surprise = finalSurprise(question, positions, after);
  const summaries = waves.map((wave, index) => summaryOf(question, wave, index + 1));
  return {
    targets,
    parameters,
    findings: findingsOf({ question, waves, summaries, targets, parameters, centreErrors, surprise }),
  };
}

/** By target, and then by member. */
function errorsFor(question: FitQuestion, use: Target["use"], values: readonly number[][]): number[][] {
  return targetsFor(question, use).map((index) =>
    errorsOf(question.targets[index], question.widen, columnOf(values, index)),
  );
}

function misfitOf(question: FitQuestion, use: Target["use"], values: readonly number[][]): number | undefined {
  const errors = errorsFor(question, use, values);
  if (errors.length === 0 || values.length === 0) return undefined;
  return medianOf(values.map((_, member) => meanSquareOf(columnOf(errors, member))));
}

/** 0 if there is too little to tell. */
function finalSurprise(question: FitQuestion, positions: number[][], values: readonly number[][]): number {
  const errors = errorsFor(question, "fitted", values);
  if (errors.length === 0 || positions.length < 8) return 0;
  const regression = regress(new Matrix(positions), new Matrix(errors).transpose());
  return regression.slopes.isEmpty() ? 0 : surpriseOf(regression, errors.map(meanOf), Stream.fromSeed(0));
}

function targetFit(target: Target, widen: number, before: readonly number[], after: readonly number[]): TargetFit {
  const { p05, p50, p95 } = spreadOf(errorsOf(target, widen, after));
  // The half of the ensemble that faces the observation: a long tail on the far side excuses nothing.
  const sd = (p50 > 0 ? p50 - p05 : p95 - p50) / NORMAL_90;
  const error = p50 / Math.sqrt(1 + sd * sd);
  return {
    ...intervalOf(target),
    ...(before.length > 0 && { before: spreadOf(before) }),
    after: spreadOf(after),
    error,
    isCovered: Math.abs(error) <= NORMAL_90,
  };
}

/** The error of the members' mean, from which their own chance has averaged out. */
function centreError(target: Target, widen: number, values: readonly number[]): number {
  const [error] = errorsOf(target, widen, [meanOf(values)]);
  return error / Math.sqrt(1 + varianceOf(errorsOf(target, widen, values)) / values.length);
}

/** For a survey's share, this is Wilson's interval. */
function intervalOf(target: Target): { low: number; high: number } {
  const { value, sample } = target;
  if (sample === undefined) {
    const margin = NORMAL_95 * statedSd(target);
    return { low: value - margin, high: value + margin };
  }
  const pull = (NORMAL_95 * NORMAL_95) / sample;
  const middle = (value + pull / 2) / (1 + pull);
  const margin = Math.sqrt(pull * value * (1 - value) + (pull * pull) / 4) / (1 + pull);
  return { low: Math.max(0, Math.min(value, middle - margin)), high: Math.min(1, Math.max(value, middle + margin)) };
}

/** The narrowing below which a parameter has lost more spread than the targets could have taken from it. */
function narrowestCredible(question: FitQuestion, before: readonly number[][], after: readonly number[][]): number {
  const [was, is] = [before, after].map((values) => sumOf(errorsFor(question, "fitted", values).map(varianceOf)));
  // Members that differ in something well learnt differ by about one standard deviation, over all targets together.
  if (is < 0.1) return 0.05;
  // A linear model could narrow a parameter to 1/√(1 + was) at most. A tenth of that leaves room for steep ones.
  return Math.min(0.05, 0.1 / Math.sqrt(1 + was));
}

function parameterFit(
  range: Range,
  before: readonly number[],
  after: readonly number[],
  narrowest: number,
): ParameterFit {
  const [sdBefore, sdAfter] = [before, after].map((positions) => Math.sqrt(varianceOf(positions)));
  const hadSpread = sdBefore > 1e-12;
  const narrowing = hadSpread ? sdAfter / sdBefore : 0;
  const shift = hadSpread ? Math.abs(meanOf(after) - meanOf(before)) / sdBefore : 0;
  return {
    before: spreadOf(before.map((z) => valueAt(range, z))),
    after: spreadOf(after.map((z) => valueAt(range, z))),
    countsBefore: countsOf(before),
    countsAfter: countsOf(after),
    narrowing,
    verdict: verdictOf(shareAt(medianOf(after)), {
      // Members may all agree on a whole number, and rightly.
      isCollapsed: narrowing <= narrowest && !range.isWhole,
      // A range's own sd is 1. An earlier fit may have narrowed it already.
      isUnchanged: narrowing > UNNARROWED && shift < 1 && sdAfter > UNNARROWED * UNNARROWED,
    }),
  };
}

function verdictOf(share: number, { isCollapsed, isUnchanged }: Record<string, boolean>): ParameterFit["verdict"] {
  if (share < EDGE) return "at lower bound";
  if (share > 1 - EDGE) return "at upper bound";
  if (isCollapsed) return "collapsed";
  return isUnchanged ? "uninformed" : "learnt";
}

function countsOf(positions: readonly number[]): number[] {
  const counts = Array.from({ length: PARTS }, () => 0);
  for (const z of positions) counts[Math.min(PARTS - 1, Math.floor(PARTS * shareAt(z)))]++;
  return counts;
}

function spreadOf(values: readonly number[]): Spread {
  const [p05, p25, p50, p75, p95] = quantilesOf(values, [0.05, 0.25, 0.5, 0.75, 0.95]);
  return { p05, p25, p50, p75, p95 };
}
