// What is worked out from a run's stored trials besides its summary. docs/run-format.md lists the files.
import type { CsvValue } from "../input/csv-line.js";
import { range } from "../models/layout.js";
import type { Simulation } from "../models/model.js";
import type { Finisher } from "../run/aggregate.js";
import { type CsvPiece, csvPiece } from "../run/format/csv.js";
import type { Folds } from "../run/open/folds.js";
import type { Joiner } from "../run/joiner.js";
import { focusIn, needOfSeries } from "../run/open/measures.js";
import { type HeadlineRow, POINTS, type RunRecord } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { type Job, type Need, spans, type Stage, totalNeed } from "../run/open/stages.js";
import { type CaseStatistics, SUMMARY_COLUMNS } from "../run/summary.js";
import { relativeMargin } from "../stats/mean-interval.js";
import { STUDY } from "../study/model.js";
import type { Study } from "../study/basics/study.js";
import { type Sweep, valuesAt } from "../study/basics/sweep.js";
import { ALL_PLACES, type AreaCase, areaCasesOf, keyOf } from "./areas.js";
import { certaintyIn, QUANTILES_FILE } from "./certainty.js";
import { PlaceRanks, PLACES_FILE, type Standing } from "./places.js";
import { postsIn } from "./posts.js";
import { SOBOL_FILE, TORNADO_FILE, tornadoStage, writeSobol, writeTornado } from "./sensitivity.js";
import { added, areaStaffingStage, needOfStaffing, staffingIn, staffingYear, type Sums, sumsOf } from "./staffing.js";
import { SHORTAGES_FILE, STAFFING_FILE, staffingPieces } from "./staffing-tables.js";
import { TOTALS_FILE, totalsStage } from "./totals.js";

/** In the order of the record's outputs. */
const FILES = [
  QUANTILES_FILE,
  POINTS,
  TORNADO_FILE,
  SOBOL_FILE,
  TOTALS_FILE,
  STAFFING_FILE,
  SHORTAGES_FILE,
  PLACES_FILE,
];

const CELLS_AT_ONCE = 500_000;
const KEPT_BYTES = { standing: 400, roleYear: 400 };

export interface AnalysisNote extends Standing {
  index: number;
  margin: number;
  /** In a study of places, by role and year. */
  sums?: Sums[][];
}

export interface AnalysisTally {
  widestMargin: number;
  /** By case. */
  standings: Standing[];
  /** By area and scenario. */
  sums: Map<string, Sums[][]>;
}

export class Analyses implements Finisher<AnalysisNote, AnalysisTally> {
  readonly stages: Stage[] = [];
  private readonly sweep: Sweep | undefined;
  /** The study, if it has staff. */
  private readonly staffed: Study | undefined;
  private readonly places: PlaceRanks | undefined;
  private readonly areas: AreaCase[] = [];

  constructor(private readonly run: Run) {
    const study = run.model.name === STUDY ? (run.prepared as Study) : undefined;
    const sweep = (this.sweep = study?.sweep);
    this.staffed = study && postsIn(study).length > 0 ? study : undefined;
    if (sweep?.kind === "tornado") this.stages.push(tornadoStage(run, sweep.axes));
    if (sweep?.kind !== "catchments") return;
    this.places = new PlaceRanks(run, sweep);
    this.areas = areaCasesOf(run, sweep);
    this.stages.push(totalsStage(run, this.areas));
    if (this.staffed) this.stages.push(areaStaffingStage(run, this.staffed, this.areas));
  }

  /** Roughly the size of the tally, once it has all the cases. */
  get tallyBytes(): number {
    const { run, areas } = this;
    const { points, scenarios } = run.record;
    const roleYears = this.staffed ? (needOfStaffing(run, run.simulation(0)).rows ?? 0) / 2 : 0;
    return points * scenarios.length * KEPT_BYTES.standing + areas.length * roleYears * KEPT_BYTES.roleYear;
  }

  needOf(simulation: Simulation): Need {
    const { run } = this;
    const focus = needOfSeries(run, simulation, focusIn(run, simulation).series);
    return totalNeed([focus, this.staffed ? needOfStaffing(run, simulation) : {}]);
  }

  async read(
    { index }: CaseStatistics,
    simulation: Simulation,
    folds: Folds,
  ): Promise<{ pieces: CsvPiece[]; note: AnalysisNote }> {
    const { run, staffed, places } = this;
    const roles = staffed ? await staffingIn(run, staffed, index, simulation, folds) : undefined;
    const { piece, focus } = await certaintyIn(run, index, simulation);
    const { mean, p05, p95 } = focus;
    return {
      pieces: [piece, ...(roles ? staffingPieces(this.sweep!, roles) : [])],
      note: {
        index,
        margin: relativeMargin(focus),
        result: { mean, p05, p95 },
        staffing: roles && places?.staffingAmong(roles),
        sums: places && roles?.map(({ years }) => years.map(sumsOf)),
      },
    };
  }

  start(): AnalysisTally {
    return { widestMargin: 0, standings: [], sums: new Map() };
  }

  add(tally: AnalysisTally, { index, margin, result, staffing, sums }: AnalysisNote): void {
    tally.widestMargin = Math.max(tally.widestMargin, margin);
    tally.standings.push({ result, staffing });
    if (!sums || this.sweep?.kind !== "catchments") return;
    const { point, scenario } = this.run.caseAt(index);
    for (const area of [ALL_PLACES, ...(this.sweep.rows[point].groups ?? [])]) {
      const before = tally.sums.get(keyOf(area, scenario));
      const after = before?.map((years, role) => years.map((one, year) => added(one, sums[role][year])));
      tally.sums.set(keyOf(area, scenario), after ?? sums);
    }
  }

  async finish(record: RunRecord, tally: AnalysisTally, joiner: Joiner): Promise<RunRecord> {
    const { run, sweep } = this;
    const { files, folds } = joiner;
    const { points, scenarios } = record;
    if (sweep && sweep.axes.length > 0)
      await folds.inTurn("points", spans(points, CELLS_AT_ONCE / sweep.axes.length), (span) =>
        files.add(pointsPiece(sweep, span)),
      );
    if (sweep?.kind === "tornado") await writeTornado(run, sweep.axes, joiner);
    if (sweep?.kind === "sobolIndices") {
      const meansIn = (scenario: number): number[] =>
        range(points).map((point) => tally.standings[point * scenarios.length + scenario].result!.mean);
      await writeSobol(run, sweep.axes, meansIn, joiner);
    }
    const total = this.places ? await this.writeAreas(this.places, tally, joiner) : [];
    const written = await folds.once("analyses", async () => {
      const digests = [];
      for (const path of FILES) if (files.paths.includes(path)) digests.push(await files.close(path));
      return digests;
    });
    return {
      ...record,
      outputs: [...record.outputs, ...written],
      margin: Number.isFinite(tally.widestMargin) ? tally.widestMargin : undefined,
      headline: total.length > 0 ? { ...record.headline!, rows: total, isTotal: true } : record.headline,
    };
  }

  /** Gives the main result over all places, if it has a sum. */
  private async writeAreas(places: PlaceRanks, tally: AnalysisTally, joiner: Joiner): Promise<HeadlineRow[]> {
    const { run, areas, staffed } = this;
    const { files, folds } = joiner;
    const { scenarios } = run.record;
    const keyAt = (index: number): string => keyOf(areas[index].area, areas[index].scenario);

    await folds.once("totals' header", () => files.add(csvPiece(TOTALS_FILE, SUMMARY_COLUMNS, [])));
    const start = { headline: [] as HeadlineRow[], results: new Map<string, Standing["result"]>() };
    const totals = await joiner.collect(totalsStage(run, areas), start, (all, { piece, headline, focus }, [index]) => {
      all.headline.push(...headline);
      if (focus) all.results.set(keyAt(index), focus);
      return files.add(piece);
    });

    const staffing =
      staffed &&
      (await joiner.collect(
        areaStaffingStage(run, staffed, areas),
        new Map<string, Standing["staffing"]>(),
        async (all, spreads, [index, firstRole]) => {
          const sums = tally.sums.get(keyAt(index))!;
          const roles = spreads.map((role, place) => ({
            ...role,
            years: role.years.map((spread, year) => staffingYear(spread, sums[firstRole + place][year])),
          }));
          all.set(keyAt(index), places.staffingAmong(roles) ?? all.get(keyAt(index)));
          for (const piece of staffingPieces(staffed.sweep, roles)) await files.add(piece);
        },
      ));

    const rankings = places.lists().flatMap((list) => scenarios.map((scenario, index) => ({ list, scenario, index })));
    await folds.inTurn("places", rankings, ({ list, scenario, index }) => {
      const standingOf = (point: number | string): Standing =>
        typeof point === "number"
          ? tally.standings[point * scenarios.length + index]
          : { result: totals.results.get(keyOf(point, scenario)), staffing: staffing?.get(keyOf(point, scenario)) };
      return files.add(places.ranked(list, scenario, standingOf));
    });
    return totals.headline;
  }
}

function pointsPiece(sweep: Sweep, [from, to]: Job): CsvPiece {
  const names = sweep.kind === "catchments" ? sweep.rows.map(({ name }) => name) : undefined;
  const paths = sweep.axes.map(({ path, scales }) => (scales ? `${path} (scale)` : path));
  const rows = range(to - from, from).map((point): CsvValue[] => {
    const values = valuesAt(sweep, point).map((value) => (typeof value === "boolean" ? String(value) : value));
    return [point, ...(names ? [names[point]] : []), ...values];
  });
  return csvPiece(POINTS, ["point", ...(names ? ["name"] : []), ...paths], rows);
}
