import { InputError } from "../errors.js";
import type { MeasureChoice } from "../models/model.js";
import { findMeasure, valuesByPeriod } from "../run/measures.js";
import type { Run } from "../run/run.js";
import { type Contrast, paired, unpaired } from "../stats/comparison.js";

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
  /** Why the trials could not be paired, or which were left out so that they could. */
  note?: string;
  years: (Contrast & { year: number })[];
}

export async function compareCases(base: Side, other: Side, choice: MeasureChoice): Promise<Comparison> {
  const records = [base.run.record, other.run.record];
  const { series } = findMeasure(base.run.simulation(base.index), choice);
  const { measure, group } = series;
  const ownSimulation = base.run.simulation(base.index);
  const otherSimulation = other.run.simulation(other.index);
  const { series: otherSeries } = findMeasure(otherSimulation, { measure, group, year: choice.year });
  const isPaired = records[0].seed === records[1].seed;
  const common = Math.min(...records.map(({ trials }) => trials));

  const others = new Map<number, Float64Array>();
  for await (const [period, values] of valuesByPeriod(other.run, other.index, otherSeries, otherSimulation))
    others.set(otherSeries.periods[period].year, values);
  const years: Comparison["years"] = [];
  for await (const [period, values] of valuesByPeriod(base.run, base.index, series, ownSimulation)) {
    const { year } = series.periods[period];
    const against = others.get(year);
    if (!against || year !== (choice.year ?? year)) continue;
    years.push({
      year,
      ...(isPaired ? paired(values.subarray(0, common), against.subarray(0, common)) : unpaired(values, against)),
    });
  }
  if (years.length === 0)
    throw new InputError({
      at: {},
      problem: "The two have no year in common.",
      remedy: "Run them with the same --years.",
    });

  const describe = ({ run, index }: Side): Comparison["base"] => ({
    run: run.record.id,
    ...run.caseAt(index),
    trials: isPaired ? common : run.record.trials,
  });
  const note = !isPaired
    ? `The runs have different seeds (${records[0].seed} and ${records[1].seed}), so their trials are compared unpaired. The same seed gives far narrower intervals.`
    : records[0].trials === records[1].trials
      ? undefined
      : `Only the first ${common} trials, which both runs have, are compared.`;
  return { base: describe(base), other: describe(other), measure, group, paired: isPaired, note, years };
}
