// staffing.csv, and shortages.csv, which says in one row for each role when it is short.
import type { CsvValue } from "../input/csv-line.js";
import { type CsvPiece, csvPiece } from "../run/format/csv.js";
import { ANALYSIS } from "../run/format/record.js";
import type { Sweep } from "../study/basics/sweep.js";
import { nameOf } from "./areas.js";
import type { RoleStaffing, StaffingYear } from "./staffing.js";

export const STAFFING_FILE = `${ANALYSIS}staffing.csv`;
export const SHORTAGES_FILE = `${ANALYSIS}shortages.csv`;

const STAFFING =
  "point,scenario,role,year,current,needed,needed_p05,needed_p95,gap,ratio,chance_of_shortfall,enough_in_90,peak_month,needed_in_peak,cost_needed,cost_current,name,current_p05,current_p95,shortage,to_hire,to_hire_if_training,to_train";
const SHORTAGES =
  "point,name,scenario,role,first_year_short,first_year_at_risk,worst_year,worst_shortage,worst_chance,to_hire";

export function firstYearShort(years: readonly StaffingYear[], chance = 0.5): number | undefined {
  // A tenth of the trials must not pass for more, by the noise of dividing.
  return years.find(({ gap }) => gap && gap.chance > chance + 1e-12)?.year;
}

export function hiresIn(years: readonly StaffingYear[]): number | undefined {
  return years.some(({ gap }) => gap) ? years.reduce((sum, { gap }) => sum + (gap?.toHire ?? 0), 0) : undefined;
}

export function staffingPieces(sweep: Sweep, roles: readonly RoleStaffing[]): CsvPiece[] {
  const staffing: CsvValue[][] = [];
  const shortages: CsvValue[][] = [];
  for (const { point, scenario, role, years } of roles) {
    const name = nameOf(sweep, point);
    for (const year of years) staffing.push([point, scenario, role, ...needCells(year), name, ...supplyCells(year)]);
    if (years.some(({ gap }) => gap)) shortages.push([point, name, scenario, role, ...shortageCells(years)]);
  }
  return [
    csvPiece(STAFFING_FILE, STAFFING.split(","), staffing),
    csvPiece(SHORTAGES_FILE, SHORTAGES.split(","), shortages),
  ];
}

function needCells({ year, needed, staff, chance, enough, months, costNeeded, costCurrent }: StaffingYear): CsvValue[] {
  const current = staff?.mean;
  const peak = Math.max(...months);
  return [
    year,
    current,
    needed.mean,
    needed.p05,
    needed.p95,
    current === undefined ? undefined : current - needed.mean,
    current !== undefined && needed.mean > 0 ? current / needed.mean : undefined,
    chance,
    enough,
    peak > Math.min(...months) ? months.indexOf(peak) + 1 : undefined,
    peak,
    costNeeded,
    costCurrent,
  ];
}

function supplyCells({ staff, gap }: StaffingYear): CsvValue[] {
  return [staff?.p05, staff?.p95, gap?.shortage, gap?.toHire, gap?.training?.toHire, gap?.training?.toTrain];
}

function shortageCells(years: readonly StaffingYear[]): CsvValue[] {
  const most = Math.max(...years.map(({ gap }) => gap?.shortage ?? 0));
  const worst = most > 0 ? years.find(({ gap }) => gap?.shortage === most) : undefined;
  return [
    firstYearShort(years),
    firstYearShort(years, 0.1),
    worst?.year,
    most,
    worst?.gap?.chance ?? 0,
    hiresIn(years),
  ];
}
