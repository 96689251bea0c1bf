// The columns of a run whose model does not declare its measures: all that any of its trials has recorded.
import { createHash } from "node:crypto";
import { InputError } from "../../base/errors.js";
import { range } from "../../models/layout.js";
import type { Series } from "../../models/model.js";
import type { Columns } from "../format/record.js";

/** 1 in a trial that failed, and 0 in the others. A run has it only if one did. */
export const FAILED = "FailedTrials";

export const MOST_COLUMNS = 100_000;
const MOST_SERIES = 20_000;

export const NO_COLUMNS: Columns = { id: "", width: 0, series: [] };

export interface Found {
  measure: string;
  group: string;
  years: Iterable<number>;
}

/** Such as `2020..2040,2050`. */
function spansOf(years: readonly number[]): string {
  const starts = range(years.length).filter((at) => years[at - 1] !== years[at] - 1);
  const ends = [...starts.slice(1), years.length].map((next) => next - 1);
  return starts.map((at, span) => (at === ends[span] ? years[at] : `${years[at]}..${years[ends[span]]}`)).join();
}

function yearsIn(spans: string): number[] {
  return spans.split(",").flatMap((span) => {
    const [first, last = first] = span.split("..").map(Number);
    return range(last - first + 1, first);
  });
}

export function foundIn({ series }: Columns): (Found & { years: number[] })[] {
  return series.map(({ measure, group, years }) => ({ measure, group, years: yearsIn(years) }));
}

const laidOut = new WeakMap<Columns, Series[]>();

export function seriesIn(columns: Columns): Series[] {
  if (!laidOut.has(columns))
    laidOut.set(
      columns,
      foundIn(columns).map(({ years, ...names }) => ({
        ...names,
        periods: years.map((year) => ({ year })),
        use: "summary",
      })),
    );
  return laidOut.get(columns)!;
}

/** Puts "age 5" before "age 10", and depends on no language's rules. */
function byName(a: string, b: string): number {
  const [first, second] = [a, b].map(
    (name) => `${name.replaceAll(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`,
  );
  return Number(first > second) - Number(first < second);
}

/**
 * `known`, and whatever else was found. New names follow the known ones by name, so that the order does not depend
 * on how trials were shared out. `inTurn` keeps them as they come.
 */
export function columnsWith(known: Columns, found: Iterable<Found>, { inTurn = false } = {}): Columns {
  const measures = new Map<string, Map<string, Set<number>>>();
  const add = ({ measure, group, years }: Found): void => {
    const groups = measures.get(measure) ?? measures.set(measure, new Map()).get(measure)!;
    const all = groups.get(group) ?? groups.set(group, new Set()).get(group)!;
    for (const year of years) all.add(year);
  };
  const added = [...found];
  if (!inTurn) added.sort((a, b) => byName(a.measure, b.measure) || byName(a.group, b.group));
  for (const one of [...foundIn(known), ...added]) add(one);

  const all = [...measures].flatMap(([measure, groups]) =>
    [...groups].map(([group, years]) => ({ measure, group, years })),
  );
  const width = all.reduce((sum, { years }) => sum + years.size, 0);
  if (width === known.width) return known;
  if (width > MOST_COLUMNS || all.length > MOST_SERIES) throw tooManyColumns(added.at(-1)!.measure);
  const series = all.map(({ years, ...names }) => ({ ...names, years: spansOf([...years].toSorted((a, b) => a - b)) }));
  return { id: createHash("sha256").update(JSON.stringify(series)).digest("hex").slice(0, 16), width, series };
}

export function tooManyColumns(measure: string): InputError {
  return new InputError({
    at: {},
    problem: `The trials record too many different things, as of ${measure}. The limits are ${MOST_SERIES} groups and ${MOST_COLUMNS} values, over all measures.`,
    remedy: "Record totals. A result that differs from trial to trial is a value, and not a year or a group.",
  });
}
