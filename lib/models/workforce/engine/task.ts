import { Columns } from "../../../kernels/columns.js";
import { type Address, kernels } from "../../../kernels/kernels.js";
import { log } from "../../../random/portable-math.js";
import type { Stream } from "../../../random/stream.js";
import { groupBy } from "../../group-by.js";
import { MINUTES_VARIATION } from "../basics/schema.js";
import {
  curveNamed,
  isAddedOn,
  offsetsIn,
  type PopulationLabel,
  type Scenario,
  type ScenarioTables,
  type Task,
  type Workbook,
} from "../basics/workbook.js";
import { TO_WHOLE, UNROUNDED } from "./rounding.js";
import { Season } from "./season.js";
import type { Trials } from "./trials.js";
import { RandomWalk, stochasticRow, variationOf } from "./walk.js";

const SWITCHED_DISEASES = new Set(["Malaria", "Tuberculosis", "HIV"]);
const CAMPAIGN_SERVICES = new Set(["Schisto MDA", "LLINs and IRS", "Vector control"]);

/** One task, ready to give its workload in any trial. */
export interface Workload {
  task: Task;
  /** ServiceCat as the tables report it. */
  service: string;
  /** Undefined for an added-on task. */
  label: PopulationLabel | undefined;
  season: Season;
  unroundedSeason: Season;
  /** By reported year. */
  coverage: Float64Array;
  /** Undefined if the rate is always 1. */
  walk: RandomWalk | undefined;
  /** The minutes of one contact, drawn once a trial. An added-on task is one contact a year, and has no stream. */
  minutes: { mean: number; sigma: number; stream: Stream | undefined };
  shift: number;
}

export function workloadsOf(workbook: Workbook, tables: ScenarioTables, random: Stream): Workload[] {
  const { settings } = workbook;
  const { scenario } = tables;
  const variation = variationOf(workbook, "Incidence");
  const minutesSd = stochasticRow(workbook, MINUTES_VARIATION)?.p ?? 0;
  const sigma = Math.sqrt(log(1 + minutesSd * minutesSd));
  const coverage = groupBy(tables.coverage?.rows ?? [], (cell) => cell.Indicator);

  return tables.tasks!.rows.map((task) => {
    const streams = random.named("task").named(task.Indicator);
    const offsets = workbook.offsets!.rows.find((row) => row.Task === task.Indicator);
    const pattern = offsets && {
      curve: curveNamed(tables.curves!, offsets.Curve).map((point) => point.Share),
      offsets: offsetsIn(offsets),
    };
    const addedOn = isAddedOn(task);
    const varies = !addedOn && task.StartingRateInPop !== 1;
    const covered = new Float64Array(settings.years[1] - settings.years[0] + 1).fill(1);
    for (const cell of coverage.get(task.Indicator) ?? []) covered[cell.Year] = cell.Coverage;
    return {
      task,
      service: CAMPAIGN_SERVICES.has(task.ServiceCat) ? "Campaign" : task.ServiceCat,
      label: addedOn
        ? undefined
        : workbook.labels!.rows.find((label) => label["Relevant Population Labels"] === task.RelevantPop),
      season: new Season(pattern, settings),
      unroundedSeason: new Season(pattern, settings, false),
      coverage: covered,
      walk: varies
        ? new RandomWalk(task.StartingRateInPop, yearlyRatio(task, scenario), variation, streams.named("rate"))
        : undefined,
      minutes: addedOn
        ? { mean: task.HoursPerWeek * 60 * scenario.WeeksPerYr, sigma: 0, stream: undefined }
        : { mean: task.MinsPerContact, sigma, stream: streams.named("minutes") },
      shift: settings.rounding === "none" ? UNROUNDED : TO_WHOLE,
    };
  });
}

function yearlyRatio(task: Task, scenario: Scenario): number {
  const isHeld =
    (!scenario.o_MHIVTB_decr && SWITCHED_DISEASES.has(task.ServiceCat)) ||
    (!scenario.o_ChildDis_decr && task.RelevantPop === "1-4");
  return isHeld ? 1 : task.AnnualDeltaRatio;
}

/** Real workbooks keep many tasks whose rate is 0, for other scenarios. */
export function hasNoContacts({ task, walk }: Workload): boolean {
  return walk !== undefined && task.StartingRateInPop === 0;
}

/** A task's rate, with a column for each year. */
export function drawRates({ walk }: Workload, trials: Trials, years: number): Columns {
  return walk?.draw(trials, years) ?? new Columns(years, trials.count).fill(1);
}

/** One column, with the minutes of a contact. */
export function drawMinutes({ minutes: { mean, sigma, stream } }: Workload, { firstTrial, count }: Trials): Columns {
  const minutes = new Columns(1, count);
  if (!stream) return minutes.fill(mean);
  stream.fillUniforms(minutes, firstTrial);
  kernels.toTruncatedNormals(minutes.at(0), 1, minutes.length);
  kernels.toLogNormals(minutes.at(0), mean, sigma, minutes.length);
  return minutes;
}

/** Turns each year's rates into contacts. `peopleIn` gives the column of people whom the task concerns in a year. */
export function ratesToCounts(
  workload: Workload,
  annual: Columns,
  peopleIn: (year: number) => Address,
  shift: number = workload.shift,
): void {
  if (!workload.label) return;
  const { RateMultiplier, NumContactsPerUnit, NumContactsAnnual } = workload.task;
  const contacts = NumContactsPerUnit + NumContactsAnnual;
  for (let year = 0; year < annual.count; year++) {
    kernels.toContacts(annual.at(year), peopleIn(year), RateMultiplier, contacts, shift, annual.length);
  }
}

/** Turns each year's contacts into minutes. */
export function countsToTimes(workload: Workload, annual: Columns, trials: Trials): void {
  const minutes = drawMinutes(workload, trials).at(0);
  for (let year = 0; year < annual.count; year++) {
    kernels.multiply(annual.at(year), annual.at(year), minutes, UNROUNDED, annual.length);
  }
}

/** Fills `months`, which has the season's `distinctMonths`, with the hours of a reported year that are covered. */
export function coveredHours({ season, coverage }: Workload, months: Columns, times: Columns, year: number): void {
  season.spread(months, times, year, coverage[year] / 60);
}

/** `coveredHours` for a flat season, in one pass that also writes the year's column of `hours`. */
export function evenHours(
  { coverage, shift }: Workload,
  hours: Columns,
  month: Columns,
  times: Columns,
  year: number,
): void {
  kernels.spreadEvenly(hours.at(year), month.at(0), times.at(year), shift, coverage[year] / 60, hours.length);
}
