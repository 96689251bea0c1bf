// What a calibration can be refused for before any wave: a range that a parameter cannot take, or a target out of reach.
import { isError } from "../../base/errors.js";
import { TrialFailure } from "../../code/code.js";
import type { Range, Target } from "../../fit/terms.js";
import { Problems, suggest } from "../../input/problems.js";
import type { Inputs } from "../../models/kit/part.js";
import { range } from "../../models/layout.js";
import type { Override, Period, Series, Simulation } from "../../models/model.js";
import { overridesOfRow } from "../basics/parameter-sets.js";
import { type Parts, partsUsed, runnerOf } from "../basics/parts.js";
import { setsOf } from "./members.js";
import { type Calibrated, inputsOfFit, keyOf, recordedBy, simulationWithin } from "./observing.js";

const MOST_LISTED = 12;
const EVERY_YEAR = [0, 9999] as const;

type Offered = Pick<Series, "measure" | "group" | "periods">;

export function checkCalibration(
  parts: Parts,
  study: Calibrated,
  checkInputs: (inputs: Inputs, problems: Problems) => void,
  problems: Problems,
): void {
  const { calibration, parameterSets } = study;
  const errorsWith = (overrides: readonly Override[], check = checkInputs): Problems["all"] => {
    const found = new Problems();
    found.attemptNow(() => check(inputsOfFit(parts, study, overrides, found), found));
    return found.all.filter(isError);
  };
  const central = overridesOfRow(parameterSets!, 0);
  for (const error of errorsWith([...central, ...(calibration.early?.overrides ?? [])])) problems.add(error);
  for (const error of calibration.early ? errorsWith(central) : []) problems.add(error);
  if (problems.hasErrors) return;

  const ofRow = (inputs: Inputs, found: Problems): void => {
    for (const { checks } of partsUsed(parts, inputs)) checks.ofRow?.(inputs, found);
  };
  const { ranges } = calibration.question;
  ranges.forEach((one, index) => {
    for (const value of valuesToTry(one)) {
      const sets = setsOf(calibration, [calibration.centre.with(index, value)], 1);
      const [error] = errorsWith(overridesOfRow(sets, 0), ofRow);
      if (!error) continue;
      const isInner = value !== one.low && value !== one.high;
      problems.error(
        one.at,
        `${one.name} cannot take ${value}, which is in its range. ${error.problem}`,
        isInner ? "If it takes only whole numbers, give { whole: [low, high] }." : `Narrow the range. ${error.remedy}`,
      );
      return;
    }
  });
  const { fitting } = runnerOf(parts, study);
  const inputs = inputsOfFit(parts, study, central, new Problems());
  const [doubt] = calibration.question.targets.flatMap((target) => {
    const found = fitting?.doubtOf?.(inputs, target, calibration.rules !== undefined);
    return found ? { ...found, at: target.at } : [];
  });
  if (doubt) problems.warning(doubt.at, doubt.problem, doubt.remedy);
  if (calibration.rules === undefined) checkTargets(parts, study, problems);
}

/** Its ends, and where those are whole numbers, a value that is not. */
function valuesToTry({ low, high, isWhole }: Range): number[] {
  return [low, high, ...(!isWhole && Number.isInteger(low) && Number.isInteger(high) ? [low + 0.5] : [])];
}

function checkTargets(parts: Parts, study: Calibrated, problems: Problems): void {
  const { question, base } = study.calibration;
  const simulationAt = (row: number): Simulation => {
    const inputs = inputsOfFit(parts, study, overridesOfRow(study.parameterSets!, row), new Problems());
    return simulationWithin(parts, inputs, { base, years: EVERY_YEAR, seed: 0 });
  };
  const simulation = simulationAt(0);
  const { stored, derivations, recorder, headline } = simulation;
  const offered = recorder
    ? recordedBySome(study, simulationAt)
    : [...stored, ...derivations.flatMap(({ series }) => series)].filter(({ use }) => use === "summary");
  // The run's own first trials say why every one fails.
  if (offered.length === 0) return;
  for (const [measure, { problem, remedy }] of runnerOf(parts, study).fitting?.cautions ?? []) {
    const first = question.targets.find((target) => target.measure === measure);
    if (first) problems.warning(first.at, problem, remedy);
  }
  for (const target of question.targets) {
    if (problems.stopsChecking()) return;
    checkTarget(target, offered, recorder?.measures.get(target.measure)?.unrecorded === 0, problems);
    const { measure, value, sd = 0, at } = target;
    if (headline.isShare && measure === headline.series.measure && !(value >= 0 && value <= 1 && sd <= 0.5))
      problems.error(
        at,
        `${measure} is a share, which cannot be ${value}${sd > 0.5 ? ` with an sd of ${sd}` : ""}.`,
        "Give 12 % as 0.12 or as 12%, and its sd likewise.",
      );
  }
}

/** A model that names its measures as it goes may record one only in some trials, so several members are tried. */
function recordedBySome(
  { calibration, parameterSets }: Calibrated,
  simulationAt: (row: number) => Simulation,
): Offered[] {
  const keys = new Set<string>();
  for (const row of range(parameterSets!.rows.length)) {
    try {
      for (const key of recordedBy(simulationAt(row).recorder!, row + 1).keys()) keys.add(key);
    } catch (error) {
      if (!(error instanceof TrialFailure)) throw error;
    }
    if (calibration.question.targets.every((target) => keys.has(keyOf(target, target)))) break;
  }
  return [...keys].map((key) => {
    const [measure, group, year] = JSON.parse(key);
    return { measure, group, periods: [{ year }] };
  });
}

/** `isRare` says that the model declares the measure, and counts it as 0 wherever it is not recorded. */
function checkTarget(target: Target, offered: readonly Offered[], isRare: boolean, problems: Problems): void {
  const { measure, group, year, month, at } = target;
  const choices = (wanted: string, all: readonly string[]): string => {
    const names = [...new Set(all)];
    return names.length > MOST_LISTED
      ? `${suggest(wanted, names)}The summary.csv of a run has them all.`
      : `Give one of ${names.join(", ")}.`;
  };
  const ofMeasure = offered.filter((one) => one.measure === measure);
  const ofGroup = ofMeasure.filter((one) => one.group === group);
  const periods: Period[] = ofGroup.flatMap((one) => one.periods);
  const years = periods.filter((one) => (one.month === undefined) === (month === undefined)).map((one) => one.year);
  if (years.includes(year)) return;
  if (isRare)
    problems.warning(
      at,
      `The first members do not record ${measure} (${group}) in ${year}, which then counts as 0.`,
      "Check the group and the year.",
    );
  else if (ofMeasure.length === 0)
    problems.error(
      at,
      `The model gives no measure "${measure}".`,
      choices(
        measure,
        offered.map((one) => one.measure),
      ),
    );
  else if (ofGroup.length === 0)
    problems.error(
      at,
      `${measure} has no group "${group}".`,
      choices(
        group,
        ofMeasure.map((one) => one.group),
      ),
    );
  else if (years.length === 0)
    problems.error(
      at,
      `${measure} (${group}) is not given by ${month === undefined ? "year" : "month"}.`,
      month === undefined ? "Add a column month." : "Leave the month blank.",
    );
  else
    problems.error(
      at,
      `The model does not give ${measure} (${group}) in ${year}.`,
      `Remove the target, or run the model for longer. It gives ${Math.min(...years)} to ${Math.max(...years)}.`,
    );
}
