// The stage that goes through the cases: each one's rows of the summary and the tables, and what else is kept of it.
import type { CsvValue } from "../input/csv-line.js";
import { range, widthOf } from "../models/layout.js";
import type { Series, Simulation } from "../models/model.js";
import { meanMargin } from "../stats/mean-interval.js";
import type { Statistics } from "../stats/statistics.js";
import { type CsvPiece, csvPiece } from "./format/csv.js";
import type { Folds } from "./open/folds.js";
import { layoutOf, type StoredLayout } from "./format/layout-file.js";
import { caseCount, type HeadlineRow, type RunRecord, SUMMARY, TABLES } from "./format/record.js";
import { type Scarcest, withoutUnrecorded } from "./recorded/unrecorded.js";
import type { Run } from "./open/run.js";
import { bySeriesOf, needOfSlice, seriesOf, type Slice, type SliceLimits, slicesOf } from "./open/slices.js";
import { type Need, spans, type Stage, totalNeed } from "./open/stages.js";
import { tooLarge } from "./open/finite.js";

export const SUMMARY_COLUMNS =
  "point,scenario,measure,group,year,month,n,mean,sd,p05,p25,p50,p75,p95,mean_low,mean_high".split(",");

// Either makes a job of some seconds, whose result is under 20 MB.
const MOST_IN_JOB = { rows: 100_000, values: 30_000_000 };

/** Where the statistics of slices come from: worker threads, this thread, or other Lambdas. */
export interface Summariser {
  /** How many slices of a case it is asked for at once, and how many cases. */
  atOnce: { slices: number; cases: number };
  limits?: SliceLimits;
  summarise(slice: Slice): Promise<Statistics[]>;
  /** Told of each share of the work that is done. */
  onProgress?(share: number): void;
}

export interface CaseStatistics {
  index: number;
  simulation: Simulation;
  bySeries: Map<Series, Statistics[]>;
}

/** What an outer layer works out for each case, besides its summary. */
export interface CaseReader<Note> {
  /** `simulation` is the case's own, where the summary's may lack series that no trial recorded. */
  read(summarised: CaseStatistics, simulation: Simulation, folds: Folds): Promise<{ pieces: CsvPiece[]; note: Note }>;
  needOf(simulation: Simulation): Need;
}

export interface CaseResult<Note> {
  pieces: CsvPiece[];
  layout: StoredLayout;
  /** Only for the cases of the first point. */
  headline?: RunRecord["headline"];
  scarcest?: Scarcest;
  note?: Note;
}

/** `isSliced` says that the summariser has only to fetch each slice. */
export function casesStage<Note>(
  run: Run,
  summariser: Summariser,
  reader?: CaseReader<Note>,
  isSliced = false,
): Stage<CaseResult<Note>[]> {
  let mean: Need | undefined;
  const needOfCase = (index: number): Need => {
    const simulation = run.simulation(index);
    const slices = slicesOf(run, index, summariser.limits);
    return totalNeed([
      { cases: 1, rows: widthOf(seriesOf(simulation)) },
      ...slices.map((slice) => (isSliced ? { reads: 1 } : needOfSlice(run, slice))),
      reader?.needOf(simulation) ?? {},
    ]);
  };
  return {
    name: "cases",
    jobs() {
      const rows = widthOf(seriesOf(run.simulation(0)));
      const most = Math.min(MOST_IN_JOB.rows, MOST_IN_JOB.values / run.record.trials);
      return spans(caseCount(run.record), most / rows);
    },
    needOf([from, to]) {
      mean ??= totalNeed(run.sampleCases().map(needOfCase), 1 / run.sampleCases().length);
      return totalNeed([mean], to - from);
    },
    perform: ([from, to], folds) =>
      folds.map(
        "cases",
        range(to - from, from),
        (index, inner) => resultOf(run, index, summariser, reader, inner),
        summariser.atOnce.cases,
      ),
  };
}

async function resultOf<Note>(
  run: Run,
  index: number,
  summariser: Summariser,
  reader: CaseReader<Note> | undefined,
  folds: Folds,
): Promise<CaseResult<Note>> {
  const { record } = run;
  const simulation = run.simulation(index);
  const slices = slicesOf(run, index, summariser.limits);
  const summarise = async (slice: Slice): Promise<Statistics[]> => {
    const statistics = await summariser.summarise(slice);
    summariser.onProgress?.(1 / slices.length / caseCount(record));
    return statistics;
  };
  const columns = await folds.map("slices", slices, summarise, summariser.atOnce.slices);
  const whole = { index, simulation, bySeries: bySeriesOf(simulation, columns.flat()) };
  const { summarised, scarcest } = record.columns
    ? withoutUnrecorded(whole, record.trials)
    : { summarised: whole, scarcest: undefined };

  const summary = csvPiece(SUMMARY, SUMMARY_COLUMNS, summaryRows(run, summarised));
  const { pieces = [], note } = (await reader?.read(summarised, simulation, folds)) ?? {};
  const tables = simulation.tables((series) => summarised.bySeries.get(series)!);
  return {
    pieces: [summary, ...tables.map((one) => csvPiece(`${TABLES}${one.name}.csv`, one.columns, one.rows)), ...pieces],
    layout: layoutOf(simulation),
    headline: run.caseAt(index).point === 0 ? headlineOf(run, summarised) : undefined,
    scarcest,
    note,
  };
}

function* summaryRows(run: Run, { index, bySeries }: CaseStatistics): Generator<CsvValue[]> {
  const { point, scenario } = run.caseAt(index);
  for (const [series, columns] of bySeries) {
    if (!columns.every(({ mean, sd }) => Number.isFinite(mean + sd))) throw tooLarge(run, index, series);
    if (series.use !== "summary") continue;
    for (const [period, statistics] of columns.entries()) yield summaryRow(point, scenario, series, period, statistics);
  }
}

export function summaryRow(
  point: number | string,
  scenario: string,
  series: Series,
  period: number,
  statistics: Statistics,
): CsvValue[] {
  const { year, month } = series.periods[period];
  const { n, mean, sd, p05, p25, p50, p75, p95 } = statistics;
  const margin = meanMargin(statistics);
  const [spread, low, high] = margin === undefined ? [] : [sd, mean - margin, mean + margin];
  return [
    point,
    scenario,
    series.measure,
    series.group,
    year,
    month,
    n,
    mean,
    spread,
    p05,
    p25,
    p50,
    p75,
    p95,
    low,
    high,
  ];
}

function headlineOf(run: Run, { index, simulation, bySeries }: CaseStatistics): RunRecord["headline"] {
  const { title, isShare, series } = simulation.headline;
  const { scenario } = run.caseAt(index);
  const rows = bySeries.get(series)!.map(({ mean, p05, p95 }, period): HeadlineRow => ({
    scenario,
    year: series.periods[period].year,
    mean,
    p05,
    p95,
  }));
  return { title, measure: series.measure, group: series.group, isShare, rows };
}
