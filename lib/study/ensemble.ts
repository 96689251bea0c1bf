// One case of a study that has parameter sets. Each trial is handed to the engine of its own row.
import { InputError } from "../base/errors.js";
import { range } from "../models/layout.js";
import type { Derivation, Series, Simulation, Variants } from "../models/model.js";
import { memberOf, type ParameterSets } from "./basics/parameter-sets.js";
import { type Route, wrapped } from "./wrapped.js";

const MOST_KEPT_ENGINES = 1000;

/** All the trials of a case share their columns, so their rows must give the same measures and years. */
export function layoutOf({ stored, derivations }: Simulation): string {
  const series = [...stored, ...derivations.flatMap((derivation) => derivation.series)];
  return JSON.stringify(series.map(({ measure, group, periods }) => [measure, group, periods[0], periods.length]));
}

export function unlikeRow({ file, sheet, rows }: ParameterSets, row: number): InputError {
  return new InputError({
    at: { file, sheet, cell: `A${rows[row].number}` },
    problem: "This row gives other measures or years than the first, so their trials cannot be summarised together.",
    remedy: "Give such a change as a scenario or a sweep, or keep to the years that all rows have with --years.",
  });
}

export function ensembleOf(sets: ParameterSets, engineFor: (row: number) => Simulation): Simulation {
  const first = engineFor(0);
  const layout = layoutOf(first);
  const kept = new Map([[0, first]]);
  let latest = { row: 0, engine: first };
  const engineOf: Route = (trial) => {
    const { row, luck } = memberOf(sets, trial);
    if (kept.has(row)) return [kept.get(row)!, luck];
    if (latest.row === row) return [latest.engine, luck];
    const engine = engineFor(row);
    if (layoutOf(engine) !== layout) throw unlikeRow(sets, row);
    // An engine whose trials are large is soon made again, and takes much memory.
    if (!engine.footprint && kept.size < MOST_KEPT_ENGINES) kept.set(row, engine);
    latest = { row, engine };
    return [engine, luck];
  };
  return {
    ...wrapped(first, engineOf),
    derivations: first.derivations.map((_, index) => derivedByRow(first.derivations[index], index, engineOf)),
    variants: first.footprint && {
      among: (trials) => variantsAmong(sets, trials),
      footprintOf: (trial) => engineOf(trial)[0].footprint!,
    },
    identify(trial) {
      const { row, replicate } = memberOf(sets, trial);
      return { id: sets.rows[row].id, replicate };
    },
  };
}

/** A row is extreme if it is the first to hold a column's least or greatest number. */
function variantsAmong({ rows, destinations }: ParameterSets, trials: number): ReturnType<Variants["among"]> {
  const used = range(Math.min(trials, rows.length), 1);
  const extreme = new Set(
    [...destinations.keys()].flatMap((column) => {
      const valueOf = (trial: number): number => Number(rows[trial - 1].values[column]);
      return [1, -1].map((sign) =>
        used.reduce((best, one) => (sign * valueOf(one) > sign * valueOf(best) ? one : best)),
      );
    }),
  );
  return { extreme: [...extreme], others: used.filter((trial) => !extreme.has(trial)) };
}

interface Piece {
  values: number[];
  repeats: number;
}

function derivedByRow({ reads, series }: Derivation, index: number, engineOf: Route): Derivation {
  return {
    reads,
    series,
    derive({ firstTrial, count }, columns, arena, sink) {
      const pieces = series.map(({ periods }) => periods.map((): Piece[] => []));
      for (let offset = 0; offset < count; offset++) {
        const [engine, luck] = engineOf(firstTrial + offset);
        const own = engine.derivations[index];
        const keep = (one: Series, period: number, values: Float64Array, repeats = 1): void =>
          void pieces[own.series.indexOf(one)][period].push({ values: [...values], repeats });
        const inputs = columns.map((column) => column.slice(offset, offset + 1));
        own.derive({ firstTrial: luck, count: 1 }, inputs, arena, keep);
      }
      pieces.forEach((periods, at) => periods.forEach((all, period) => sink(series[at], period, ...joined(all))));
    },
  };
}

/** One row's value may stand for twelve equal months where another has twelve values. Months come first, as in a plain run. */
function joined(pieces: readonly Piece[]): [values: Float64Array, repeats: number] {
  const { values, repeats } = pieces.reduce((least, piece) => (piece.repeats < least.repeats ? piece : least));
  const all = values.flatMap((_, month) => pieces.map((piece) => piece.values[month % piece.values.length]));
  return [Float64Array.from(all), repeats];
}
