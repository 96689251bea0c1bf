// places.csv: the places in order of their shortage, or else of the study's main result, and then their groups.
import type { CsvValue } from "../input/csv-line.js";
import { groupBy } from "../models/group-by.js";
import { ALL } from "../models/layout.js";
import type { Series } from "../models/model.js";
import { type CsvPiece, csvPiece } from "../run/format/csv.js";
import { focusIn } from "../run/open/measures.js";
import { ANALYSIS } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import type { Statistics } from "../stats/statistics.js";
import type { Sweep } from "../study/basics/sweep.js";
import { ALL_PLACES, areasOf, nameOf } from "./areas.js";
import type { RoleStaffing } from "./staffing.js";
import { firstYearShort, hiresIn } from "./staffing-tables.js";
import { isAdditive } from "./totals.js";

export const PLACES_FILE = `${ANALYSIS}places.csv`;

const COLUMNS =
  "rank,point,name,within,scenario,year,population,mean,p05,p95,current,shortage,first_year_short,to_hire".split(",");

/** What a place or an area is ranked by, in one scenario. */
export interface Standing {
  result?: Pick<Statistics, "mean" | "p05" | "p95">;
  staffing?: { current?: number; shortage?: number; firstYearShort?: number; toHire?: number };
}

export class PlaceRanks {
  private readonly series: Series;
  private readonly year: number;

  constructor(
    run: Run,
    private readonly sweep: Extract<Sweep, { rows: unknown }>,
  ) {
    const { series, period } = focusIn(run, run.simulation(0));
    this.series = series;
    this.year = series.periods[period].year;
  }

  /** The figures of the role that the study is about, up to its year. */
  staffingAmong(roles: readonly RoleStaffing[]): Standing["staffing"] {
    const { measure, group } = this.series;
    const years = roles.find(({ role }) => role === (["Staff", "HeadCount"].includes(measure) ? group : ALL))?.years;
    if (!years) return undefined;
    const until = years.filter(({ year }) => year <= this.year);
    const { staff, gap } = until.at(-1) ?? {};
    return {
      current: staff?.mean,
      shortage: gap?.shortage,
      firstYearShort: firstYearShort(years),
      toHire: hiresIn(until),
    };
  }

  /** The places, and then the groups, which are ranked among those of their own column. */
  lists(): Map<number | string, readonly number[]>[] {
    const { rows } = this.sweep;
    const areas = isAdditive(this.series) ? [...areasOf(this.sweep)] : [];
    const levels = groupBy(areas, ([area, [point]]) => String(rows[point].groups?.indexOf(area)));
    return [new Map(rows.map((_, point) => [point, [point]])), ...[...levels.values()].map((level) => new Map(level))];
  }

  /** `list` gives the places in each of its entries. */
  ranked(
    list: ReadonlyMap<number | string, readonly number[]>,
    scenario: string,
    standingOf: (point: number | string) => Standing,
  ): CsvPiece {
    const { rows } = this.sweep;
    const shortageOf = ({ staffing }: Standing): number => staffing?.shortage ?? -1;
    const sorted = [...list]
      .map(([point, members]) => ({ point, members, ...standingOf(point) }))
      .toSorted((a, b) => shortageOf(b) - shortageOf(a) || (b.result?.mean ?? 0) - (a.result?.mean ?? 0));
    const cells = sorted.map(({ point, members, result, staffing }, index): CsvValue[] => [
      point === ALL_PLACES ? undefined : index + 1,
      point,
      nameOf(this.sweep, point),
      (typeof point === "number" && rows[point].groups?.join("; ")) || undefined,
      scenario,
      this.year,
      members.reduce((sum, member) => sum + (rows[member].people ?? Number(rows[member].values[0])), 0),
      result?.mean,
      result?.p05,
      result?.p95,
      staffing?.current,
      staffing?.shortage,
      staffing?.firstYearShort,
      staffing?.toHire,
    ]);
    return csvPiece(PLACES_FILE, COLUMNS, cells);
  }
}
