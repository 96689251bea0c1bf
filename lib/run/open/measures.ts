// Finding a measure by its name, and reading its value in every trial.
import { InputError } from "../../base/errors.js";
import { suggest } from "../../input/problems.js";
import { ALL, widthOf } from "../../models/layout.js";
import type { MeasureChoice, Series, Simulation } from "../../models/model.js";
import { Arena } from "../../stats/arena.js";
import type { Run } from "./run.js";
import { type CaseLayout, firstColumnOf, seriesOf } from "./slices.js";
import { columnsAtOnce, type Need, readingOf, totalNeed } from "./stages.js";
import { readColumns } from "./trial-file.js";

export type Focus = Required<MeasureChoice>;

export function isYearly({ use, periods }: Series): boolean {
  return use === "summary" && periods[0]?.month === undefined;
}

function refuse(option: string, problem: string, remedy: string): never {
  throw new InputError({ at: { option }, problem, remedy });
}

/** The yearly series that a user names, and the period of the chosen year in it. */
export function findMeasure(
  simulation: CaseLayout,
  { measure, group, year }: MeasureChoice,
): { series: Series; period: number } {
  const yearly = seriesOf(simulation).filter(isYearly);
  const main = simulation.headline.series;
  const name = measure ?? main.measure;
  const candidates = yearly.filter((one) => one.measure === name);
  if (candidates.length === 0)
    refuse(
      "--measure",
      `There is no measure "${name}".`,
      `${suggest(
        name,
        yearly.map((one) => one.measure),
      )}summary.csv has them all.`,
    );
  const groups = candidates.map((one) => one.group);
  const wanted = group ?? (measure === undefined ? main.group : groups.length === 1 ? groups[0] : ALL);
  const series =
    candidates[groups.indexOf(wanted)] ??
    refuse(
      "--group",
      `${name} has no group "${wanted}".`,
      groups.length > 12 ? `${suggest(wanted, groups)}summary.csv has them all.` : `Give one of ${groups.join(", ")}.`,
    );
  const { periods } = series;
  const period = year === undefined ? periods.length - 1 : periods.findIndex((one) => one.year === year);
  if (period < 0)
    refuse("--year", `${year} is not reported.`, `Give a year from ${periods[0].year} to ${periods.at(-1)!.year}.`);
  return { series, period };
}

/** The first scenario settles what is left open. What the user did choose, every scenario must have. */
export function commonFocus(scenarios: readonly Simulation[], choice: MeasureChoice): Focus {
  const [{ series, period }] = scenarios.map((simulation) => findMeasure(simulation, choice));
  return { measure: series.measure, group: series.group, year: series.periods[period].year };
}

/** A run's focus in one case. A case that lacks it, such as one with another duration, goes by its own main result. */
export function focusIn(run: Run, simulation: CaseLayout): { series: Series; period: number } {
  try {
    return findMeasure(simulation, run.record.focus ?? {});
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return findMeasure(simulation, {});
  }
}

/** Every trial's value, for each of a series' periods in turn. `simulation` is any with this case's layout. */
export async function* valuesByPeriod(
  run: Run,
  caseIndex: number,
  series: Series,
  simulation: CaseLayout = run.simulation(caseIndex),
): AsyncGenerator<[period: number, values: Float64Array]> {
  const { stored, derivations } = simulation;
  const { trials } = run.record;
  const read = (from: Series, first: number, count: number): Promise<Float64Array[]> =>
    readColumns(run, caseIndex, firstColumnOf(stored, from) + first, count, new Arena());
  const derivation = derivations.find((one) => one.series.includes(series));
  if (derivation) {
    const { reads } = derivation;
    const columns: Float64Array[] = [];
    derivation.derive(
      { firstTrial: 1, count: trials },
      reads ? await read(reads, 0, reads.periods.length) : [],
      new Arena(),
      (derived, period, values) => {
        if (derived === series) columns[period] = values.slice();
      },
    );
    yield* columns.entries();
    return;
  }
  const step = columnsAtOnce(run.record);
  for (let first = 0; first < series.periods.length; first += step) {
    const columns = await read(series, first, Math.min(step, series.periods.length - first));
    for (const [index, values] of columns.entries()) yield [first + index, values];
  }
}

/** Of `valuesByPeriod`. */
export function needOfSeries({ record }: Run, { derivations }: CaseLayout, series: Series): Need {
  const derivation = derivations.find((one) => one.series.includes(series));
  if (!derivation) return readingOf(record, series.periods.length);
  const inputs = derivation.reads?.periods.length ?? 0;
  return totalNeed([readingOf(record, inputs, inputs), { values: record.trials * widthOf(derivation.series) }]);
}

export async function focusValues(run: Run, caseIndex: number): Promise<Float64Array> {
  const simulation = run.simulation(caseIndex);
  const { series, period } = focusIn(run, simulation);
  if (simulation.stored.includes(series))
    return (await readColumns(run, caseIndex, firstColumnOf(simulation.stored, series) + period, 1, new Arena()))[0];
  for await (const [index, values] of valuesByPeriod(run, caseIndex, series, simulation))
    if (index === period) return values;
  throw new Error(`${series.measure} has no period ${period}.`);
}

/** Of `focusValues`, going by the first case. */
export function needOfFocus(run: Run): Need {
  const simulation = run.simulation(0);
  const { series } = focusIn(run, simulation);
  const reading = simulation.stored.includes(series) ? readingOf(run.record, 1) : needOfSeries(run, simulation, series);
  return { ...reading, cases: 1 };
}
