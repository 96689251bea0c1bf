// What the report keeps of calibration/fit.json.
import type { FitAccount, Target, TargetFit } from "../fit/terms.js";
import { digestOf, FIT_ACCOUNT, getSound, lostFile, type RunRecord } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import type { Calibration } from "../study/basics/calibration.js";
import { type Fit, type Observation, rounded } from "./payload.js";

export async function fitOf({ store }: Run, { outputs }: RunRecord, calibration: Calibration): Promise<Fit> {
  const due = outputs.find(({ path }) => path === FIT_ACCOUNT)?.sha256;
  const bytes = await getSound(store, FIT_ACCOUNT, (got) =>
    digestOf(FIT_ACCOUNT, got).sha256 === due ? got : undefined,
  );
  if (!bytes) throw lostFile(store, FIT_ACCOUNT, "missing");
  const { question, waves, members, diagnosis }: FitAccount = JSON.parse(new TextDecoder().decode(bytes));

  const series = new Map<string, Fit["series"][number]>();
  question.targets.forEach((target, index) => {
    const { measure, group, place, sex, age, sample } = target;
    const key = JSON.stringify([measure, group]);
    if (!series.has(key)) series.set(key, { measure, group, place, sex, age, observations: [] });
    if (sample !== undefined) series.get(key)!.isShare = true;
    series.get(key)!.observations.push(observationOf(target, diagnosis.targets[index]));
  });
  return {
    members,
    widen: question.widen,
    isWeighted: question.targets.some(({ weight }) => weight !== 0 && weight !== 1),
    earlyWaves: calibration.early?.waves ?? 0,
    series: [...series.values()],
    parameters: question.ranges.map(({ at: _at, ...range }, index) => ({ ...range, ...diagnosis.parameters[index] })),
    waves,
    findings: diagnosis.findings,
  };
}

function observationOf({ year, month, value, use, weight }: Target, fit: TargetFit): Observation {
  const { low, high, before, after, error, isCovered } = fit;
  return {
    year,
    month,
    use: weight > 0 ? use : "not counted",
    observed: [value, low, high].map(rounded),
    after: [after.p50, after.p05, after.p95].map(rounded),
    before: before && [before.p50, before.p05, before.p95].map(rounded),
    error: Number(error.toFixed(2)),
    isCovered,
  };
}
