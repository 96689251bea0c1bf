import { widthOf } from "../../models/layout.js";
import type { Derivation, Series, Simulation } from "../../models/model.js";
import { Arena } from "../../stats/arena.js";
import { recordedStatistics, type Statistics, statisticsOf } from "../../stats/statistics.js";
import type { Run } from "./run.js";
import { type Need, readingOf, totalNeed } from "./stages.js";
import { readColumns } from "./trial-file.js";

/** A part of one case's measures, for all its trials. Units are the stored columns, and then the derivations by input. */
export interface Slice {
  case: number;
  from: number;
  to: number;
}

/** What it takes to find a case's measures and read them. */
export type CaseLayout = Pick<Simulation, "stored" | "derivations" | "headline">;

/** The values in a full slice, of either kind. It takes more only where a single unit needs it. */
export interface SliceLimits {
  /** These are held together, so they set a slice's memory. */
  stored: number;
  /** These are made one derivation at a time. The more there are, the more share a reading of their input. */
  derived: number;
}

// 32 MB.
const ON_DISK: SliceLimits = { stored: 4_000_000, derived: 4_000_000 };

export function slicesOf(run: Run, caseIndex: number, limits: SliceLimits = ON_DISK): Slice[] {
  const simulation = run.simulation(caseIndex);
  const { trials } = run.record;
  const shares = [
    ...Array.from({ length: widthOf(simulation.stored) }, () => trials / limits.stored),
    ...byInput(simulation).map((derivation) => valuesIn(derivation, trials) / limits.derived),
  ];
  const slices: Slice[] = [];
  let filled = Infinity;
  shares.forEach((share, unit) => {
    filled += share;
    if (filled > 1 + 1e-9) {
      slices.push({ case: caseIndex, from: unit, to: unit });
      filled = share;
    }
    slices[slices.length - 1].to = unit + 1;
  });
  return slices;
}

function valuesIn({ series, isConstant }: Derivation, trials: number): number {
  return widthOf(series) * (isConstant ? 1 : trials);
}

/** Those that read the same stored series are neighbours. */
function byInput({ stored, derivations }: CaseLayout): Derivation[] {
  const places = new Map<Series | undefined, number>(stored.map((series, place) => [series, place]));
  const placeOf = (derivation: Derivation): number => places.get(inputOf(derivation)) ?? -1;
  return derivations.toSorted((a, b) => placeOf(a) - placeOf(b));
}

function inputOf({ reads, isConstant }: Derivation): Series | undefined {
  return isConstant ? undefined : reads;
}

/** Every series of a case, in the order of its summary. */
export function seriesOf({ stored, derivations }: Omit<CaseLayout, "headline">): Series[] {
  return [...stored, ...derivations.flatMap(({ series }) => series)];
}

/** `columns` has the statistics of all the slices of a case, one after another. */
export function bySeriesOf(layout: CaseLayout, columns: readonly Statistics[]): Map<Series, Statistics[]> {
  const bySeries = new Map(seriesOf(layout).map((series): [Series, Statistics[]] => [series, []]));
  let next = 0;
  for (const series of seriesOf({ stored: layout.stored, derivations: byInput(layout) }))
    bySeries.set(series, columns.slice(next, (next += series.periods.length)));
  return bySeries;
}

export function firstColumnOf(list: readonly Series[], series: Series): number {
  return widthOf(list.slice(0, list.indexOf(series)));
}

function contentsOf(
  layout: CaseLayout,
  { from, to }: Slice,
): { count: number; isWhole: boolean; derivations: Derivation[] } {
  const width = widthOf(layout.stored);
  const count = Math.max(0, Math.min(to, width) - from);
  const derivations = byInput(layout).slice(Math.max(0, from - width), Math.max(0, to - width));
  return { count, isWhole: count === width, derivations };
}

export function needOfSlice(run: Run, slice: Slice): Need {
  const { record } = run;
  const { count, isWhole, derivations } = contentsOf(run.simulation(slice.case), slice);
  const inputs = isWhole ? [] : [...new Set(derivations.map(inputOf))];
  return totalNeed([
    readingOf(record, count, count),
    ...inputs.map((series) => ({
      ...readingOf(record, series?.periods.length ?? 0, series?.periods.length),
      values: 0,
    })),
    ...derivations.map((derivation) => ({ values: valuesIn(derivation, record.trials) })),
  ]);
}

/** The exact statistics of each column in a slice. */
export async function summarise(run: Run, slice: Slice, arena: Arena): Promise<Statistics[]> {
  const simulation = run.simulation(slice.case);
  const { trials } = run.record;
  const { count, isWhole, derivations } = contentsOf(simulation, slice);
  const columns = await readColumns(run, slice.case, slice.from, count, arena);
  const statistics = columns.map((column) => (run.record.columns ? recordedStatistics(column) : statisticsOf(column)));
  // A small case is read once, which saves a request for each input.
  let held: { first: number; columns: Float64Array[] } | undefined =
    isWhole && derivations.length > 0 ? { first: 0, columns: columns.map((column) => column.slice()) } : undefined;

  const inputsOf = async ({ reads, isConstant }: Derivation, next?: Derivation): Promise<Float64Array[]> => {
    if (!reads || isConstant) return reads?.periods.map(() => new Float64Array(1)) ?? [];
    const [first, length] = [firstColumnOf(simulation.stored, reads), reads.periods.length];
    if (!isWhole && held?.first !== first) {
      const isShared = next !== undefined && inputOf(next) === reads;
      if (!isShared) return readColumns(run, slice.case, first, length, arena);
      held = { first, columns: await readColumns(run, slice.case, first, length, new Arena()) };
    }
    // A derivation may overwrite what it is given.
    const copies = arena.takeColumns(length, trials);
    copies.forEach((copy, column) => copy.set(held!.columns[first - held!.first + column]));
    return copies;
  };
  for (const [place, derivation] of derivations.entries()) {
    arena.reset();
    const inputs = await inputsOf(derivation, derivations[place + 1]);
    const [computed, standsFor] = derivation.isConstant ? [1, trials] : [trials, 1];
    const derived: Statistics[] = [];
    derivation.derive({ firstTrial: 1, count: computed }, inputs, arena, (series, period, values, repeats = 1) => {
      derived[firstColumnOf(derivation.series, series) + period] = statisticsOf(values, repeats * standsFor);
    });
    statistics.push(...derived);
  }
  return statistics;
}
