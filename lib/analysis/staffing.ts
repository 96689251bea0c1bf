// Need set against supply, after WHO's Workload Indicators of Staffing Need.
import { Problems } from "../input/problems.js";
import { ALL, range } from "../models/layout.js";
import type { Series, Simulation } from "../models/model.js";
import { type Posts, salaryFor } from "../models/workforce/staff/posts.js";
import { type Draws, sumOf, Supply, type Trials } from "../models/workforce/staff/supply.js";
import { UNASSIGNED } from "../models/workforce/basics/workbook.js";
import type { Folds } from "../run/open/folds.js";
import { isYearly } from "../run/open/measures.js";
import type { RunRecord } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { firstColumnOf } from "../run/open/slices.js";
import { type Job, type Need, readingOf, spans, type Stage, totalNeed } from "../run/open/stages.js";
import { readColumns } from "../run/open/trial-file.js";
import { Arena } from "../stats/arena.js";
import { type Statistics, statisticsOf } from "../stats/statistics.js";
import type { Study } from "../study/basics/study.js";
import { type AreaCase, byScenario } from "./areas.js";
import { addGaps, chanceShort, enoughFor, type Gap, GapPlanner } from "./gaps.js";
import { postsAt, trialsOf } from "./posts.js";
import { summedColumns } from "./totals.js";

const MOST_VALUES_IN_JOB = 100_000_000;
// 64 MB. With very many trials, the years are taken a few at a time.
const VALUES_AT_ONCE = 8_000_000;
// Supply, gaps and plans go over each year's values about this many times.
const PASSES = 6;

/** What adds up over places. Each part is undefined where the study does not give what it needs. */
export interface Sums {
  hasStaff: boolean;
  gap?: Gap;
  costNeeded?: number;
  costCurrent?: number;
  /** The mean need in each month. */
  months: number[];
}

/** What does not add up, and so is worked out from an area's own trials. */
export interface Spread {
  year: number;
  needed: Statistics;
  enough: number;
  staff?: { mean: number; p05: number; p95: number };
  /** That the need is above the staff, pooled over whatever the row covers. */
  chance?: number;
}

export type StaffingYear = Sums & Spread;

/** One role in one case, or in one area and scenario. */
export interface RoleStaffing<Year = StaffingYear> {
  point: number | string;
  scenario: string;
  role: string;
  years: Year[];
}

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The roles come before their total, which is made from them. */
function staffSeries(stored: readonly Series[]): Series[] {
  const staff = stored.filter((series) => series.measure === "Staff" && isYearly(series));
  return staff.toSorted((a, b) => Number(a.group === ALL) - Number(b.group === ALL));
}

function postsOfCase(run: Run, study: Study, index: number): Posts[] {
  return postsAt(study, study.scenarios[index % study.scenarios.length], run.caseAt(index).point, new Problems());
}

function yearsOf({ periods }: Series): number[] {
  return periods.map(({ year }) => year);
}

function spansOf({ trials }: RunRecord, { periods }: Series): [from: number, to: number][] {
  return spans(periods.length, VALUES_AT_ONCE / trials);
}

/** For a span of the years. Where `all` has no staff of its own, it has those of the roles. */
function staffOf(
  record: Trials,
  posts: readonly Posts[],
  series: Series,
  roles: readonly Series[],
  [from, to]: Job,
): (Draws | undefined)[] {
  const years = yearsOf(series);
  const wanted = years.slice(from, to);
  const own = new Supply(posts, series.group, record).byYear(years, wanted);
  if (series.group !== ALL || own.every(Boolean)) return own;
  let sums: (Draws | undefined)[] | undefined;
  for (const { group } of roles) {
    const supply = group !== ALL && group !== UNASSIGNED && new Supply(posts, group, record);
    if (supply && supply.isCountedIn(years)) sums = addStaff(sums, supply.byYear(years, wanted));
  }
  return own.map((staff, period) => staff ?? sums?.[period]);
}

function addStaff(sums: (Draws | undefined)[] | undefined, more: (Draws | undefined)[]): (Draws | undefined)[] {
  return sums?.map((sum, period) => sum && more[period] && sumOf(sum, more[period])) ?? more;
}

export function needOfStaffing({ record }: Run, { stored }: Simulation): Need {
  const atOnce = Math.max(1, Math.floor(VALUES_AT_ONCE / record.trials));
  return totalNeed(
    staffSeries(stored).flatMap(({ periods: { length } }) => [
      readingOf(record, length, atOnce),
      { ...readingOf(record, 12 * length, atOnce), values: PASSES * length * record.trials, rows: 2 * length },
    ]),
  );
}

export function staffingIn(
  run: Run,
  study: Study,
  index: number,
  simulation: Simulation,
  folds: Folds,
): Promise<RoleStaffing[]> {
  const posts = postsOfCase(run, study, index);
  const all = staffSeries(simulation.stored);
  const { record } = run;
  const read = (series: Series, [from, to]: Job): Promise<Float64Array[]> =>
    readColumns(run, index, firstColumnOf(simulation.stored, series) + from, to - from, new Arena());
  const roleOf = async (series: Series, inner: Folds): Promise<StaffingYear[]> => {
    const role = series.group;
    const monthly = simulation.stored.find((one) => one.measure === "Staff" && one.group === role && !isYearly(one))!;
    const meansIn = async (span: Job): Promise<number[]> => (await read(monthly, span)).map(meanOf);
    const months = (await inner.map("months", spansOf(record, monthly), meansIn)).flat();

    const supply = new Supply(posts, role, trialsOf(run));
    const planner = new GapPlanner(supply);
    const salary = salaryFor(posts, role);
    const costOf = (workers: number): number | undefined => (workers === 0 ? 0 : salary && workers * salary);
    const calendar = yearsOf(series);
    const years: StaffingYear[] = [];
    for (const span of spansOf(record, series)) {
      const own = supply.byYear(calendar, calendar.slice(...span));
      const pooled = role === ALL ? staffOf(trialsOf(run), posts, series, all, span) : own;
      for (const [place, needed] of (await read(series, span)).entries()) {
        const [staff, period] = [own[place], span[0] + place];
        years.push({
          ...spreadOf(calendar[period], needed, pooled[place]),
          hasStaff: staff !== undefined,
          gap: staff && planner.next(needed, staff),
          costNeeded: costOf(meanOf(needed)),
          costCurrent: staff && costOf(meanOf(staff)),
          months: months.slice(12 * period, 12 * period + 12),
        });
      }
    }
    return years;
  };
  return folds.over("roles", {
    items: all,
    start: [] as RoleStaffing[],
    load: roleOf,
    add(roles, own, { group: role }) {
      const years = role === ALL ? own.map((year, period) => staffingYear(year, overRoles(year, roles, period))) : own;
      roles.push({ ...run.caseAt(index), role, years });
    },
  });
}

/** A job is a place among `areas`, and a span of its roles. */
export function areaStaffingStage(run: Run, study: Study, areas: readonly AreaCase[]): Stage<RoleStaffing<Spread>[]> {
  const { record } = run;
  const layoutIn = byScenario(run, ({ stored }) => ({ stored, roles: staffSeries(stored) }));
  const yearsIn = (scenario: string): number => layoutIn(scenario).roles[0]?.periods.length ?? 1;
  const roleIn = async (
    { area, scenario, cases }: AreaCase,
    place: number,
    folds: Folds,
  ): Promise<RoleStaffing<Spread>> => {
    const { stored, roles } = layoutIn(scenario);
    const series = roles[place];
    const spreadsIn = async (span: [number, number], inner: Folds): Promise<Spread[]> => {
      const columns = { first: firstColumnOf(stored, series) + span[0], count: span[1] - span[0] };
      const needed = await summedColumns(run, cases, columns, inner);
      const start: { staff?: (Draws | undefined)[] } = {};
      const { staff } = await inner.over("staff", {
        items: cases,
        start,
        load: async (index) => staffOf(trialsOf(run), postsOfCase(run, study, index), series, roles, span),
        add: (sums, more) => (sums.staff = addStaff(sums.staff, more)),
      });
      return yearsOf(series)
        .slice(...span)
        .map((year, period) => spreadOf(year, needed[period], staff![period]));
    };
    const years = (await folds.map("years", spansOf(record, series), spreadsIn)).flat();
    return { point: area, scenario, role: series.group, years };
  };
  return {
    name: "staffing",
    jobs: () =>
      areas.flatMap(({ scenario, cases }, index) => {
        const rolesInJob = MOST_VALUES_IN_JOB / (cases.length * record.trials * yearsIn(scenario));
        return spans(layoutIn(scenario).roles.length, rolesInJob).map((span) => [index, ...span]);
      }),
    needOf([index, from, to]) {
      const { scenario, cases } = areas[index];
      return totalNeed(
        [readingOf(record, yearsIn(scenario), Math.max(1, VALUES_AT_ONCE / record.trials))],
        (to - from) * cases.length,
      );
    },
    perform: ([index, from, to], folds) =>
      folds.map("roles", range(to - from, from), (place, inner) => roleIn(areas[index], place, inner)),
  };
}

/** `own` is what was given for `all` itself. A role with neither work nor staff is no gap in what is known. */
function overRoles(own: Sums, roles: readonly RoleStaffing[], period: number): Sums {
  const parts = roles
    .filter(
      ({ role, years }) => role !== UNASSIGNED && years.some(({ hasStaff, needed }) => hasStaff || needed.mean > 0),
    )
    .map(({ years }): Sums => years[period]);
  const sum = parts.length > 0 ? parts.reduce(added) : own;
  const unassigned = roles.find(({ role }) => role === UNASSIGNED)?.years[period].costNeeded ?? 0;
  const costNeeded = sum === own ? own.costNeeded : plus(sum.costNeeded, unassigned);
  return own.hasStaff
    ? { ...own, costNeeded, costCurrent: own.costCurrent ?? sum.costCurrent }
    : { ...sum, costNeeded, months: own.months };
}

function plus(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

export function added(a: Sums, b: Sums): Sums {
  return {
    hasStaff: a.hasStaff && b.hasStaff,
    gap: addGaps(a.gap, b.gap),
    costNeeded: plus(a.costNeeded, b.costNeeded),
    costCurrent: plus(a.costCurrent, b.costCurrent),
    months: a.months.map((need, month) => need + b.months[month]),
  };
}

export function sumsOf({ hasStaff, gap, costNeeded, costCurrent, months }: Sums): Sums {
  return { hasStaff, gap, costNeeded, costCurrent, months };
}

function spreadOf(year: number, needed: Float64Array, staff: Draws | undefined): Spread {
  const spread = { year, needed: statisticsOf(needed), enough: enoughFor(needed) };
  if (!staff) return spread;
  const { p05, p95 } = staff.length > 1 ? statisticsOf(staff) : { p05: staff[0], p95: staff[0] };
  return { ...spread, staff: { mean: meanOf(staff), p05, p95 }, chance: chanceShort(needed, staff) };
}

/** A sum of staff is not known if it leaves out a role that has work. */
export function staffingYear({ year, needed, enough, staff, chance }: Spread, sums: Sums): StaffingYear {
  return { ...sumsOf(sums), year, needed, enough, ...(sums.hasStaff && { staff, chance }) };
}
