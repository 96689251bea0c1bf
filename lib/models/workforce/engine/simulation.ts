import { Columns, withColumns } from "../../../kernels/columns.js";
import { kernels } from "../../../kernels/kernels.js";
import { Stream } from "../../../random/stream.js";
import type { Statistics } from "../../../stats/statistics.js";
import { type Placed, widthOf } from "../../layout.js";
import type { OutputTable, Series, Simulation } from "../../model.js";
import type { WorkforceView } from "../basics/options.js";
import { type ScenarioTables, tablesOf, type Workbook } from "../basics/workbook.js";
import { Costs } from "./costs.js";
import type { Extras } from "./extras.js";
import { linkedHours, type OutsideDemand, withoutOwnContacts } from "./linked-tasks.js";
import { type Category, Measures } from "./measures.js";
import { addLabelled, countEveryone, Projection, runningTotals } from "./projection.js";
import { describeResult, type WorkforceTrial } from "./result.js";
import { type Staffing, staffingOf } from "./staffing.js";
import { outputTables } from "./tables.js";
import {
  countsToTimes,
  coveredHours,
  drawMinutes,
  drawRates,
  evenHours,
  hasNoContacts,
  ratesToCounts,
  type Workload,
  workloadsOf,
} from "./task.js";
import { TaskDerivation } from "./task-derivation.js";
import type { Trials } from "./trials.js";

// Enough to dwarf the cost of calling a kernel, and few enough that a task's columns stay in the processor's cache.
const TRIALS_AT_ONCE = 200;

/** Where a task's hours are added among the stored columns. */
interface Destination {
  workload: Workload;
  index: number;
  category: number;
  service: number;
  roles: { offset: number; monthly: Placed | undefined; byYear: Float64Array }[];
  isClinical: boolean;
}

/** Computes many trials side by side, a column at a time. A single trial is the same work on shorter columns. */
export class WorkforceSimulation implements Simulation {
  readonly stored: readonly Series[];
  readonly derivations: TaskDerivation[];
  readonly headline: Simulation["headline"];
  readonly inputs: ScenarioTables;
  readonly projection: Projection;
  readonly workloads: Workload[];
  readonly staffing: Staffing;
  readonly measures: Measures;
  private readonly costs: Costs;
  private readonly destinations: Destination[];
  private readonly reportedYears: number;

  constructor(
    readonly workbook: Workbook,
    scenario: string,
    readonly seed: number,
    extras: Extras = {},
  ) {
    const { settings } = workbook;
    this.reportedYears = settings.years[1] - settings.years[0] + 1;
    const computed = this.reportedYears + settings.shoulderYears;
    const random = Stream.fromSeed(seed).named("workforce");
    this.inputs = tablesOf(
      workbook,
      workbook.scenarios.rows.find(({ UniqueID }) => UniqueID === scenario)!,
    );
    this.projection = new Projection(workbook, this.inputs, computed, random);
    this.workloads = workloadsOf(workbook, this.inputs, random).map((workload) =>
      extras.linkedTasks?.get(workload.task.Indicator)?.replaces ? withoutOwnContacts(workload) : workload,
    );
    this.staffing = staffingOf(this.inputs, settings, extras);
    const measures = (this.measures = new Measures(settings, this.workloads, this.staffing, extras));
    this.costs = new Costs(measures, this.staffing, extras);

    this.stored = measures.layout.series;
    this.headline = { title: "Staff needed", series: measures.all.staff };
    this.derivations = this.workloads.map(
      (workload) =>
        new TaskDerivation(
          workload,
          measures.linked.get(workload) ?? (workload.label && measures.people.get(workload.label)),
          measures.totalHours.periods,
          computed,
          extras.countsGiven,
        ),
    );
    this.destinations = this.workloads
      .map((workload, index) => this.destinationOf(workload, index))
      .filter(({ workload }) => measures.linked.has(workload) || !hasNoContacts(workload));
  }

  runTrial(trial: number, values: Float64Array, demand?: OutsideDemand): void {
    withColumns(() => values.set(this.compute({ firstTrial: trial, count: 1 }, demand).row()));
  }

  /** Gives the numbers of `runTrial` for many trials, in a fraction of the time. */
  runTrials({ firstTrial, count }: Trials, columns: readonly Float64Array[]): void {
    for (let done = 0; done < count; done += TRIALS_AT_ONCE) {
      withColumns(() => {
        const values = this.compute({ firstTrial: firstTrial + done, count: Math.min(TRIALS_AT_ONCE, count - done) });
        columns.forEach((column, index) => column.set(values.view(index), done));
      });
    }
  }

  describeTrial(trial: number, values: Float64Array, view: WorkforceView, demand?: OutsideDemand): WorkforceTrial {
    return withColumns(() => {
      const computed = this.compute({ firstTrial: trial, count: 1 }, demand);
      values.set(computed.row());
      return describeResult(this, trial, computed, view.perAge ?? this.workbook.settings.perAge);
    });
  }

  /** A task's contacts in each computed year. `values` must already hold the people under each label. */
  annualCounts(workload: Workload, trials: Trials, values: Columns): Columns {
    const annual = drawRates(workload, trials, this.projection.years);
    ratesToCounts(workload, annual, (year) => values.at(this.measures.people.get(workload.label!)!.offset + year));
    return annual;
  }

  tables(statisticsOf: (series: Series) => readonly Statistics[]): OutputTable[] {
    return outputTables(this, statisticsOf);
  }

  private destinationOf(workload: Workload, index: number): Destination {
    const { measures } = this;
    const offsetAmong = (categories: readonly Category[]): number =>
      categories.find(({ workloads }) => workloads.includes(workload))!.series.offset;
    return {
      workload,
      index,
      category: offsetAmong(measures.clinicalCategories),
      service: offsetAmong(measures.services),
      roles: this.staffing.shares[index].map(({ role, byYear }) => ({
        offset: measures.allocatedHours[role].offset,
        monthly: measures.monthlyStaff.at(role),
        byYear,
      })),
      isClinical: workload.task.ClinicalOrNon === "Clinical",
    };
  }

  /** Every stored column. */
  private compute(trials: Trials, demand?: OutsideDemand): Columns {
    const values = new Columns(widthOf(this.stored), trials.count).fill(0);
    // Clinical tasks that are the same in every month are summed by year, and added to the months once.
    const evenClinicalHours = new Columns(this.reportedYears, trials.count).fill(0);
    withColumns(() => this.addPeople(values, trials));
    if (demand) this.addDemand(values, demand);
    for (const destination of this.destinations) {
      withColumns(() => this.addTask(values, evenClinicalHours, destination, trials));
    }
    this.addTotals(values, evenClinicalHours);
    this.addStaff(values);
    this.addMonthlyStaff(values);
    this.costs.addRoles(values);
    return values;
  }

  private addPeople(values: Columns, trials: Trials): void {
    const { projection, measures } = this;
    projection.project(trials, projection.drawRates(trials), (year, people) =>
      withColumns(() => {
        const below = this.workbook.settings.rounding === "none" ? undefined : runningTotals(people);
        for (const [label, { offset }] of measures.people) addLabelled(values.at(offset + year), people, label, below);
        if (year >= this.reportedYears) return;
        const everyone = values.at(measures.population.offset + year);
        if (below) kernels.addScaled(everyone, below.at(below.count - 1), 1, people.length);
        else countEveryone(everyone, people);
      }),
    );
  }

  private addDemand(values: Columns, demand: OutsideDemand): void {
    const {
      measures,
      projection: { years },
    } = this;
    for (const [{ task, label }, { offset }] of measures.linked) {
      kernels.addScaled(values.at(offset), values.at(measures.people.get(label!)!.offset), 1, years * values.length);
      demand.get(task.Indicator)!.forEach((perPerson, month) => {
        const population = values.at(measures.population.offset + Math.floor(month / 12));
        kernels.addScaled(values.at(offset + years + month), population, perPerson, values.length);
      });
    }
  }

  private addTask(values: Columns, evenClinicalHours: Columns, destination: Destination, trials: Trials): void {
    const { workload, index, category, service, roles, isClinical } = destination;
    const { length } = values;
    const times = this.annualCounts(workload, trials, values);
    countsToTimes(workload, times, trials);

    const linked = this.measures.linked.get(workload);
    const minutes = linked ? drawMinutes(workload, trials).at(0) : 0;
    const months = new Columns(linked ? 12 : workload.season.distinctMonths, trials.count);
    const hours = new Columns(this.reportedYears, trials.count);
    const isFlat = months.count === 1;
    if (!isFlat) hours.fill(0);
    for (let year = 0; year < hours.count; year++) {
      if (isFlat) evenHours(workload, hours, months, times, year);
      else if (linked)
        linkedHours(workload, months, times, year, values.at(linked.offset + times.count + 12 * year), minutes);
      else coveredHours(workload, months, times, year);
      if (!isFlat) kernels.addColumns(hours.at(year), months.at(0), 12, length);
      if (isClinical) {
        const to = isFlat
          ? evenClinicalHours.at(year)
          : values.at(this.measures.monthlyClinicalHours.offset + 12 * year);
        kernels.addScaled(to, months.at(0), 1, months.count * length);
      }
      for (const { offset, monthly, byYear } of roles) {
        if (byYear[year] === 0) continue;
        kernels.addScaled(values.at(offset + year), hours.at(year), byYear[year], length);
        if (!monthly) continue;
        for (let month = 0; month < 12; month++)
          kernels.addScaled(
            values.at(monthly.offset + 12 * year + month),
            months.at(month % months.count),
            12 * byYear[year],
            length,
          );
      }
    }
    kernels.addScaled(values.at(category), hours.at(0), 1, hours.count * length);
    kernels.addScaled(values.at(service), hours.at(0), 1, hours.count * length);
    this.costs.addTask(values, workload, index, hours);
  }

  private addTotals(values: Columns, evenClinicalHours: Columns): void {
    const { totalHours, clinicalHours, monthlyClinicalHours, clinicalCategories } = this.measures;
    for (const { series, clinicalOrNon } of clinicalCategories) {
      addSeries(values, totalHours, series);
      if (clinicalOrNon === "Clinical") addSeries(values, clinicalHours, series);
    }
    for (let month = 0; month < 12 * this.reportedYears; month++) {
      const even = evenClinicalHours.at(Math.floor(month / 12));
      kernels.addScaled(values.at(monthlyClinicalHours.offset + month), even, 1, values.length);
    }
  }

  /** Turns the roles' monthly hours, which were added up at a yearly pace, into staff. */
  private addMonthlyStaff(values: Columns): void {
    const { monthlyStaff } = this.measures;
    const { overheadHours, hoursPerWorker } = this.staffing;
    monthlyStaff.slice(0, -1).forEach((series, role) => {
      for (let month = 0; month < series.periods.length; month++) {
        const overhead = overheadHours[role]?.[Math.floor(month / 12)] ?? 0;
        const column = values.view(series.offset + month);
        for (let trial = 0; trial < column.length; trial++)
          column[trial] = (column[trial] + overhead) / hoursPerWorker[role];
      }
      addSeries(values, monthlyStaff.at(-1)!, series);
    });
  }

  private addStaff(values: Columns): void {
    const { allocatedHours, roleHours, staff, headCount, all } = this.measures;
    const { overheadHours, hoursPerWorker } = this.staffing;
    allocatedHours.forEach((allocated, role) => {
      // Unassigned work has no overhead.
      overheadHours[role]?.forEach((hours, year) =>
        kernels.fill(values.at(roleHours[role].offset + year), hours, values.length),
      );
      addSeries(values, roleHours[role], allocated);
      const [workers, posts, hours] = [staff, headCount, roleHours].map((byRole) => values.at(byRole[role].offset));
      kernels.countStaff(workers, posts, hours, hoursPerWorker[role], this.reportedYears * values.length);
      addSeries(values, all.roleHours, roleHours[role]);
      addSeries(values, all.staff, staff[role]);
      addSeries(values, all.headCount, headCount[role]);
    });
  }
}

function addSeries(values: Columns, to: Placed, from: Placed): void {
  kernels.addScaled(values.at(to.offset), values.at(from.offset), 1, to.periods.length * values.length);
}
