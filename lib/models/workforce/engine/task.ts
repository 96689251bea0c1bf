import { normalQuantile } from "../../../random/normal.js";
import { exp, log } from "../../../random/portable-math.js";
import type { Stream } from "../../../random/stream.js";
import { MINUTES_VARIATION } from "../schema.js";
import {
  curveNamed,
  groupBy,
  isAddedOn,
  offsetsIn,
  type PopulationLabel,
  type Scenario,
  type ScenarioTables,
  type Task,
  type Workbook,
} from "../workbook.js";
import { round, TO_WHOLE, UNROUNDED } from "./rounding.js";
import { Season } from "./season.js";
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
  /** The minutes of one contact in a trial. An added-on task is one contact a year. */
  minutesPerContact: (trial: number) => number;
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
    const minutesStream = streams.named("minutes");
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
      minutesPerContact: (trial) =>
        addedOn
          ? task.HoursPerWeek * 60 * scenario.WeeksPerYr
          : task.MinsPerContact * exp(sigma * normalQuantile(minutesStream.uniform(trial, 0)) - (sigma * sigma) / 2),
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

/** Fills `counts` with a task's contacts in each year, from the `people` whom it concerns. */
export function annualCounts(
  workload: Workload,
  trial: number,
  people: Float64Array,
  counts: Float64Array,
  shift: number = workload.shift,
): void {
  const { task, walk } = workload;
  if (walk) walk.fill(trial, counts);
  else counts.fill(1);
  if (!workload.label) return;
  const multiplier = task.RateMultiplier;
  const contacts = task.NumContactsPerUnit + task.NumContactsAnnual;
  for (let year = 0; year < counts.length; year++)
    counts[year] = round(people[year] * counts[year] * multiplier * contacts, shift);
}
