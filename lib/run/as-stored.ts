// Reading a complete run's trials, whichever results version made them.
import { InputError } from "../base/errors.js";
import { DEATHS_BY_LIFE_LOST } from "../models/health-measures.js";
import { widthOf } from "../models/layout.js";
import type { Derivation, Series } from "../models/model.js";
import { statisticsOf } from "../stats/statistics.js";
import { firstReleaseLayout } from "../models/first-release.js";
import { blocksOf, keyOf } from "./format/batches.js";
import { readLayouts, type StoredLayout } from "./format/layout-file.js";
import { isYearly, valuesByPeriod } from "./open/measures.js";
import { LAYOUT } from "./format/record.js";
import { otherVersion, type Run } from "./open/run.js";
import type { CaseLayout } from "./open/slices.js";
import { indexSummary, markOf, type Summarised } from "./summary-index.js";
import { DamagedTrialsError } from "./open/trial-file.js";

export interface StoredCase extends CaseLayout {
  /** Wanted series that were never stored for each trial, and that this version works out differently. */
  lost: readonly Series[];
}

const layouts = new WeakMap<Run, Promise<StoredLayout[]>>();
const summaries = new WeakMap<Run, Promise<Summarised[][]>>();

function once<T>(known: WeakMap<Run, T>, run: Run, read: () => T): T {
  if (!known.has(run)) known.set(run, read());
  return known.get(run)!;
}

async function summaryOf(run: Run, index: number): Promise<Summarised[]> {
  return (await once(summaries, run, () => indexSummary(run)))[index];
}

/**
 * A case's series as its run made them. Of another version's derived series, it offers only those that are wanted
 * and that still give the statistics in the run's summary.
 */
export async function storedCase(run: Run, index: number, isWanted: (series: Series) => boolean): Promise<StoredCase> {
  if (run.isCurrent) {
    const { stored, derivations, headline } = run.simulation(index);
    return { stored, derivations, headline, lost: [] };
  }
  const file = run.record.outputs.find(({ path }) => path === LAYOUT);
  const { stored, derived } = file
    ? (await once(layouts, run, () => readLayouts(run.store, file)))[index]
    : await inferredLayout(run, index);
  const { title, measure, group } = run.record.headline!;
  const main =
    stored.find((series) => isYearly(series) && series.measure === measure && series.group === group) ?? stored[0];
  const headline = { title, series: main };

  const derivations: Derivation[] = [];
  const lost: Series[] = [];
  for (const series of derived.filter((one) => one.use === "summary" && isWanted(one))) {
    const derivation = derivationOf(run, index, series, stored);
    if (derivation && (await agrees(run, index, series, { stored, derivations: [derivation], headline })))
      derivations.push(derivation);
    else lost.push(series);
  }
  return { stored, derivations, headline, lost };
}

async function inferredLayout(run: Run, index: number): Promise<StoredLayout> {
  const [block] = blocksOf(run.record, index);
  const key = keyOf(run.record, block);
  const file = (await run.store.list(key.slice(0, key.lastIndexOf("/") + 1))).find((one) => one.key === key);
  if (!file) throw new DamagedTrialsError(key, false);
  const summary = (await summaryOf(run, index)).map(({ series }) => series);
  const layout = firstReleaseLayout(summary, Math.floor(file.bytes / (8 * (block.count + 1))));
  // The layout rests on the file's length. One that was cut short would put sound columns under the wrong names.
  const probe = (await summaryOf(run, index)).findLast(
    ({ series, mark }) => mark > 0 && layout.stored.includes(series),
  );
  const columns = { stored: layout.stored, derivations: [], headline: { title: "", series: summary[0] } };
  if (probe && !(await agrees(run, index, probe.series, columns))) throw new DamagedTrialsError(key, true);
  return layout;
}

export function isSameSeries(one: Series, other: Series): boolean {
  const isMonthly = ({ periods }: Series): boolean => periods[0]?.month !== undefined;
  return (
    one.use === other.use &&
    one.measure === other.measure &&
    one.group === other.group &&
    isMonthly(one) === isMonthly(other)
  );
}

/** Today's way to work out an old series, set to read the old run's columns. `stored` may gain a name for them. */
function derivationOf(run: Run, index: number, series: Series, stored: Series[]): Derivation | undefined {
  const today = run.replay(index);
  const derivation = today?.derivations.find((one) => one.series.some((own) => isSameSeries(own, series)));
  const own = derivation?.series.find((one) => isSameSeries(one, series));
  if (!today || !derivation || own?.periods.length !== series.periods.length) return undefined;
  nameInternalColumns(stored, today.stored);
  const reads = derivation.reads && stored.find((one) => isSameSeries(one, derivation.reads!));
  if (reads?.periods.length !== derivation.reads?.periods.length) return undefined;
  return {
    reads,
    series: [series],
    derive: (trials, columns, arena, sink) =>
      derivation.derive(trials, columns, arena, (made, ...rest) => made === own && sink(series, ...rest)),
  };
}

/** An inferred layout has them as one nameless series. Today's names are a guess, which `agrees` then tests. */
function nameInternalColumns(stored: Series[], today: readonly Series[]): void {
  const nameless = stored.findIndex(({ measure }) => measure === "");
  const internal = today.filter(({ use, measure }) => use === "internal" && measure !== DEATHS_BY_LIFE_LOST);
  if (nameless >= 0 && widthOf(internal) === stored[nameless].periods.length) stored.splice(nameless, 1, ...internal);
}

async function agrees(run: Run, index: number, series: Series, layout: CaseLayout): Promise<boolean> {
  const summarised = (await summaryOf(run, index)).filter((one) => isSameSeries(one.series, series));
  let mark = 0;
  for await (const [period, values] of valuesByPeriod(run, index, series, layout))
    mark += markOf(period, statisticsOf(values));
  return summarised.some((one) => Math.abs(one.mark - mark) <= 1e-12 * mark);
}

export function lostMeasure(run: Run, { measure, group }: Series): InputError {
  return new InputError({
    at: { option: "--measure" },
    problem: `${otherVersion(run)} ${measure} (${group}) was not stored for each trial, and cannot be worked out as it was.`,
    remedy: "Its statistics are in summary.csv. For its trials, use the version that made the run.",
  });
}
