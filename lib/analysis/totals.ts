// Totals over catchments. They are summed within each trial, since quantiles do not add up.
import { range } from "../models/layout.js";
import type { Series, Simulation } from "../models/model.js";
import { type CsvPiece, csvPiece } from "../run/format/csv.js";
import type { Folds } from "../run/open/folds.js";
import { focusIn } from "../run/open/measures.js";
import { ANALYSIS, type HeadlineRow } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { casesAtOnce, readingOf, spans, type Stage, totalNeed } from "../run/open/stages.js";
import { SUMMARY_COLUMNS, summaryRow } from "../run/summary.js";
import { readColumns } from "../run/open/trial-file.js";
import { Arena } from "../stats/arena.js";
import { type Statistics, statisticsOf } from "../stats/statistics.js";
import { ALL_PLACES, type AreaCase, byScenario } from "./areas.js";

export const TOTALS_FILE = `${ANALYSIS}totals.csv`;

// A sum's last bit depends on the order of its terms, so a job has all of an area's places, and some of its columns.
// Each job makes a request to every place, which is why it takes 64 columns if it can hold them.
const JOB = { heldValues: 8_000_000, readValues: 200_000_000, leastColumns: 64 };

// Shares and rates have no sum.
const ADDITIVE =
  /^(Staff|HeadCount|\w+Hours|Population|Events|(Staff|Service)?Cost|People\w*|NewInfections|(HIV)?Deaths|\w+Tests|Statistical Population|PersonYears|YearsCovered|YL[DL]|DALYs|Unmet|Served|Waiting)$/;

export function isAdditive({ measure }: Series): boolean {
  return ADDITIVE.test(measure);
}

/** Some neighbouring stored columns, summed over cases. */
export function summedColumns(
  run: Run,
  cases: readonly number[],
  { first, count }: { first: number; count: number },
  folds: Folds,
): Promise<Float64Array[]> {
  // Fresh memory is slow, so a place takes over that of one which has been added.
  const spare: Arena[] = [];
  return folds.over("places", {
    items: cases,
    atOnce: casesAtOnce(run, count),
    start: range(count).map((): Float64Array => new Float64Array(run.record.trials)),
    async load(index) {
      const arena = spare.pop() ?? new Arena();
      arena.reset();
      return { arena, columns: await readColumns(run, index, first, count, arena) };
    },
    add(sums, { arena, columns }) {
      columns.forEach((values, column) => {
        const sum = sums[column];
        for (let trial = 0; trial < values.length; trial++) sum[trial] += values[trial];
      });
      spare.push(arena);
    },
  });
}

interface Column {
  series: Series;
  period: number;
  /** Among the stored columns. */
  place: number;
}

function additiveColumns({ stored }: Simulation): Column[] {
  return stored
    .flatMap((series) => series.periods.map((_, period) => ({ series, period })))
    .map((column, place) => ({ ...column, place }))
    .filter(({ series }) => series.use === "summary" && isAdditive(series));
}

export interface Total {
  piece: CsvPiece;
  /** Of the main result over all places. */
  headline: HeadlineRow[];
  /** If the run's focus is among the columns. */
  focus?: Statistics;
}

/** A job is a place among `areas`, and a span of its stored columns. */
export function totalsStage(run: Run, areas: readonly AreaCase[]): Stage<Total> {
  const { record } = run;
  const layoutIn = byScenario(run, (simulation) => ({
    columns: additiveColumns(simulation),
    main: simulation.headline.series,
    focus: focusIn(run, simulation),
  }));
  return {
    name: "totals",
    jobs: () =>
      areas.flatMap(({ scenario, cases }, index) => {
        const places = layoutIn(scenario).columns.map(({ place }) => place);
        const wanted = Math.max(JOB.leastColumns, JOB.readValues / record.trials / cases.length);
        return spans((places.at(-1) ?? -1) + 1, Math.min(wanted, JOB.heldValues / record.trials))
          .map(([from, to]) => places.filter((place) => place >= from && place < to))
          .flatMap((own) => (own.length > 0 ? [[index, own[0], own.at(-1)! + 1]] : []));
      }),
    needOf([index, from, to]) {
      const reading = totalNeed([readingOf(record, to - from, to - from)], areas[index].cases.length);
      return { ...reading, values: (to - from) * record.trials, rows: to - from };
    },
    async perform([index, from, to], folds) {
      const { area, scenario, cases } = areas[index];
      const { columns, main, focus } = layoutIn(scenario);
      const sums = await summedColumns(run, cases, { first: from, count: to - from }, folds);
      const summed = columns
        .filter(({ place }) => place >= from && place < to)
        .map((column) => ({ ...column, statistics: statisticsOf(sums[column.place - from]) }));
      const rows = summed.map(({ series, period, statistics }) =>
        summaryRow(area, scenario, series, period, statistics),
      );
      return {
        piece: csvPiece(TOTALS_FILE, SUMMARY_COLUMNS, rows),
        headline: summed
          .filter(({ series }) => area === ALL_PLACES && series === main)
          .map(({ period, statistics: { mean, p05, p95 } }) => ({
            scenario,
            year: main.periods[period].year,
            mean,
            p05,
            p95,
          })),
        focus: summed.find(({ series, period }) => series === focus.series && period === focus.period)?.statistics,
      };
    },
  };
}
