// A calibrated study's input values, for telling what changed between two runs.
import type { InputValue, Model } from "../../models/model.js";
import { setsOf } from "./members.js";
import type { Calibrated } from "./observing.js";

/** What the fit finds is a result and no input, so its targets and ranges stand in its place. */
export function inputValuesOfFit(model: Model, study: Calibrated): Map<string, InputValue> {
  const { calibration } = study;
  const { question, fixed, placements, centre, first } = calibration;
  const values = new Map(model.inputValues({ ...study, parameterSets: setsOf(calibration, [centre], 1) }));
  for (const { path, scales } of placements) if (!scales) values.delete(path);
  const add = (path: string, fields: Record<string, InputValue | undefined>): void => {
    for (const [key, value] of Object.entries(fields)) if (value !== undefined) values.set(`${path}/${key}`, value);
  };
  add("calibrate", { members: first.positions.length, waves: question.waves, widen: question.widen });
  for (const { name, low, high, isLog, isWhole } of question.ranges)
    add(`calibrate/ranges/${name}`, { low, high, log: isLog, whole: isWhole });
  for (const { name, value } of fixed) add(`calibrate/ranges/${name}`, { low: value, high: value });
  const seen = new Map<string, number>();
  for (const { measure, group, year, month, value, sd, sample, weight, use } of question.targets) {
    const path = `calibrate/targets/${measure}/${group}/${year}${month === undefined ? "" : `-${month}`}`;
    const times = (seen.get(path) ?? 0) + 1;
    seen.set(path, times);
    add(times > 1 ? `${path} (${times})` : path, { value, sd, sample, weight, use });
  }
  return values;
}
