import { InputError } from "../base/errors.js";
import type { MeasureChoice, Series } from "../models/model.js";
import { lostMeasure, storedCase } from "../run/as-stored.js";
import { findMeasure, valuesByPeriod } from "../run/open/measures.js";
import type { Run } from "../run/open/run.js";
import type { CaseLayout } from "../run/open/slices.js";
import { type Contrast, partlyPaired, unpaired } from "../stats/comparison.js";
import { recordedOf } from "../stats/statistics.js";

export interface Side {
  run: Run;
  index: number;
}

/** One case set against another, year by year. */
export interface Comparison {
  base: { run: string; scenario: string; point: number; trials: number };
  other: Comparison["base"];
  measure: string;
  group: string;
  paired: boolean;
  /** Why the trials could not be paired, or which were left out so that they could, and whether versions differ. */
  note?: string;
  /** A year has `trials` if some did not record its value: the fewer of the two sides. */
  years: (Contrast & { year: number; trials?: number })[];
}

export async function compareCases(base: Side, other: Side, choice: MeasureChoice): Promise<Comparison> {
  const records = [base.run.record, other.run.record];
  const [ownLayout, series] = await measureIn(base, choice);
  const { measure, group } = series;
  const [otherLayout, otherSeries] = await measureIn(other, { measure, group, year: choice.year });
  const isPaired = records[0].seed === records[1].seed;
  const common = Math.min(...records.map(({ trials }) => trials));

  const others = new Map<number, Float64Array>();
  for await (const [period, values] of valuesByPeriod(other.run, other.index, otherSeries, otherLayout))
    others.set(otherSeries.periods[period].year, values);
  const years: Comparison["years"] = [];
  for await (const [period, values] of valuesByPeriod(base.run, base.index, series, ownLayout)) {
    const { year } = series.periods[period];
    const against = others.get(year);
    if (!against || year !== (choice.year ?? year)) continue;
    const whole = isPaired ? [values.subarray(0, common), against.subarray(0, common)] : [values, against];
    const sides = whole.map(recordedOf);
    if (sides.some(({ length }) => length === 0)) continue;
    const trials = Math.min(...sides.map(({ length }) => length));
    const isPartial = sides.some(({ length }, side) => length < whole[side].length);
    const contrast = isPaired ? partlyPaired(whole[0], whole[1])! : unpaired(sides[0], sides[1]);
    years.push({ year, ...(isPartial && { trials }), ...contrast });
  }
  if (years.length === 0)
    throw new InputError({
      at: {},
      problem: "The two have no year in common.",
      remedy: records[0].columns
        ? `No year of ${measure} is recorded on both sides. If that means none, declare \`unrecorded: 0\` for it.`
        : "Run them with the same --years.",
    });

  const describe = ({ run, index }: Side): Comparison["base"] => ({
    run: run.record.id,
    ...run.caseAt(index),
    trials: isPaired ? common : run.record.trials,
  });
  const pairing = !isPaired
    ? `The runs have different seeds (${records[0].seed} and ${records[1].seed}), so their trials are compared unpaired. The same seed gives far narrower intervals.`
    : records[0].trials === records[1].trials
      ? undefined
      : `Only the first ${common} trials, which both runs have, are compared.`;
  const fewest = Math.min(...years.map(({ trials = Infinity }) => trials));
  const partial =
    fewest < Infinity &&
    `Each mean is of the trials that recorded the value, which may be other trials on each side. The fewest are ${fewest}.`;
  const note = [versionNote(base.run, other.run), pairing, partial].filter(Boolean).join(" ") || undefined;
  return { base: describe(base), other: describe(other), measure, group, paired: isPaired, note, years };
}

async function measureIn({ run, index }: Side, choice: MeasureChoice): Promise<[CaseLayout, Series]> {
  const layout = await storedCase(
    run,
    index,
    ({ measure, group }) => measure === choice.measure && group === (choice.group ?? group),
  );
  if (layout.lost.length > 0) throw lostMeasure(run, layout.lost[0]);
  return [layout, findMeasure(layout, choice).series];
}

/** Models count their versions apart, so two current runs are alike whatever their numbers. */
function versionNote(base: Run, other: Run): string | undefined {
  const [one, two] = [base.record, other.record];
  const isAlike =
    one.model === two.model && one.resultsVersion === two.resultsVersion && base.isCurrent === other.isCurrent;
  if (isAlike || (base.isCurrent && other.isCurrent)) return undefined;
  const [first, second] = [one, two].map(({ model, resultsVersion }) =>
    one.model === two.model ? resultsVersion : `${resultsVersion} of the ${model} model`,
  );
  return `The runs have different results versions (${first} and ${second}), so a difference may come from corrections to Carecast and not from their inputs.`;
}
