import { Stream } from "../../../random/stream.js";
import type { Statistics } from "../../../stats/statistics.js";
import type { OutputTable, Series, Simulation, TrialView } from "../../model.js";
import { type ScenarioTables, tablesOf, type Workbook } from "../workbook.js";
import { type Category, Measures } from "./measures.js";
import { Projection } from "./projection.js";
import { describeResult, type WorkforceTrial } from "./result.js";
import { type Staffing, staffingOf } from "./staffing.js";
import { outputTables } from "./tables.js";
import { annualCounts, type Workload, workloadsOf } from "./task.js";
import { TaskDerivation } from "./task-derivation.js";

// Keeps a role whose hours exactly fill its posts from gaining one more through binary noise.
const HEAD_COUNT_TOLERANCE = 1e-9;

/** Where a task's hours are added among a trial's values. */
interface Destination {
  workload: Workload;
  people: Float64Array;
  category: number;
  service: number;
  roles: { offset: number; byYear: Float64Array }[];
  isClinical: boolean;
}

export class WorkforceSimulation implements Simulation {
  readonly stored: readonly Series[];
  readonly derivations: TaskDerivation[];
  readonly headline: Simulation["headline"];
  readonly inputs: ScenarioTables;
  readonly projection: Projection;
  readonly workloads: Workload[];
  readonly staffing: Staffing;
  readonly measures: Measures;
  private readonly destinations: Destination[];
  private readonly peopleByLabel: Map<Workload["label"], Float64Array>;
  /** The monthly hours, by year, of the clinical tasks that are the same in every month. */
  private readonly evenClinicalHours: Float64Array;
  // Scratch space for one task.
  private readonly annual: Float64Array;
  private readonly shares: Float64Array;
  private readonly months: Float64Array;
  private readonly hours: Float64Array;

  constructor(
    readonly workbook: Workbook,
    scenario: string,
    readonly seed: number,
  ) {
    const { settings } = workbook;
    const reported = settings.years[1] - settings.years[0] + 1;
    const computed = reported + settings.shoulderYears;
    const random = Stream.fromSeed(seed).named("workforce");
    this.inputs = tablesOf(
      workbook,
      workbook.scenarios.rows.find(({ UniqueID }) => UniqueID === scenario)!,
    );
    this.projection = new Projection(workbook, this.inputs, computed, random);
    this.workloads = workloadsOf(workbook, this.inputs, random);
    this.staffing = staffingOf(this.inputs, settings);
    const measures = (this.measures = new Measures(settings, this.workloads, this.staffing));

    this.stored = measures.layout.series;
    this.headline = { title: "Staff needed", series: measures.all.staff };
    this.derivations = this.workloads.map(
      (workload) =>
        new TaskDerivation(
          workload,
          workload.label && measures.people.get(workload.label),
          measures.totalHours.periods,
          computed,
        ),
    );
    this.peopleByLabel = new Map(this.workloads.map(({ label }) => [label, new Float64Array(computed)]));
    this.destinations = this.workloads.map((workload, index) => this.destinationOf(workload, index));
    this.evenClinicalHours = new Float64Array(reported);
    this.annual = new Float64Array(computed);
    this.shares = new Float64Array(12 * computed);
    this.months = new Float64Array(12 * reported);
    this.hours = new Float64Array(reported);
  }

  runTrial(trial: number, values: Float64Array): void {
    const { projection, measures } = this;
    values.fill(0);
    this.evenClinicalHours.fill(0);
    projection.project(trial);
    for (let year = 0; year < this.hours.length; year++)
      values[measures.population.offset + year] = projection.total(year);
    for (const [label, { offset }] of measures.people) {
      const people = this.peopleByLabel.get(label)!;
      projection.count(label, people);
      values.set(people, offset);
    }
    for (const destination of this.destinations) this.addTask(destination, trial, values);
    this.addTotals(values);
    this.addStaff(values);
  }

  describeTrial(trial: number, values: Float64Array, view: TrialView): WorkforceTrial {
    this.runTrial(trial, values);
    return describeResult(this, trial, view.perAge ?? this.workbook.settings.perAge);
  }

  /** The people whom a task concerns in the latest trial, by computed year. */
  peopleOf(workload: Workload): Float64Array {
    return this.peopleByLabel.get(workload.label)!;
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
      people: this.peopleOf(workload),
      category: offsetAmong(measures.clinicalCategories),
      service: offsetAmong(measures.services),
      roles: this.staffing.shares[index].map(({ role, byYear }) => ({
        offset: measures.allocatedHours[role].offset,
        byYear,
      })),
      isClinical: workload.task.ClinicalOrNon === "Clinical",
    };
  }

  private addTask(
    { workload, people, category, service, roles, isClinical }: Destination,
    trial: number,
    values: Float64Array,
  ): void {
    const { annual, hours, evenClinicalHours } = this;
    const { season, coverage } = workload;
    annualCounts(workload, trial, people, annual);
    const minutes = workload.minutesPerContact(trial);

    if (season.isFlat) {
      for (let year = 0; year < hours.length; year++) {
        const monthly = season.flatMonth(annual[year] * minutes) * (coverage[year] / 60);
        hours[year] = 12 * monthly;
        if (isClinical) evenClinicalHours[year] += monthly;
      }
    } else {
      for (let year = 0; year < annual.length; year++) annual[year] *= minutes;
      season.spread(annual, this.months, this.shares);
      this.sumMonths(coverage, isClinical, values);
    }

    for (let year = 0; year < hours.length; year++) {
      values[category + year] += hours[year];
      values[service + year] += hours[year];
    }
    for (const { offset, byYear } of roles) {
      for (let year = 0; year < hours.length; year++) values[offset + year] += hours[year] * byYear[year];
    }
  }

  private sumMonths(coverage: Float64Array, isClinical: boolean, values: Float64Array): void {
    const { months, hours } = this;
    const clinical = this.measures.monthlyClinicalHours.offset;
    for (let year = 0; year < hours.length; year++) {
      const toHours = coverage[year] / 60;
      let sum = 0;
      for (let month = 12 * year; month < 12 * year + 12; month++) {
        const minutes = months[month];
        sum += minutes;
        if (isClinical) values[clinical + month] += minutes * toHours;
      }
      hours[year] = sum * toHours;
    }
  }

  private addTotals(values: Float64Array): void {
    const { totalHours, clinicalHours, monthlyClinicalHours, clinicalCategories } = this.measures;
    for (let year = 0; year < this.hours.length; year++) {
      for (const { series, clinicalOrNon } of clinicalCategories) {
        values[totalHours.offset + year] += values[series.offset + year];
        if (clinicalOrNon === "Clinical") values[clinicalHours.offset + year] += values[series.offset + year];
      }
      for (let month = 12 * year; month < 12 * year + 12; month++) {
        values[monthlyClinicalHours.offset + month] += this.evenClinicalHours[year];
      }
    }
  }

  private addStaff(values: Float64Array): void {
    const { allocatedHours, roleHours, staff, headCount, all } = this.measures;
    const { overheadHours, hoursPerWorker } = this.staffing;
    for (let role = 0; role < allocatedHours.length; role++) {
      for (let year = 0; year < this.hours.length; year++) {
        const hours =
          values[allocatedHours[role].offset + year] + (role < overheadHours.length ? overheadHours[role][year] : 0);
        const workers = hours / hoursPerWorker;
        const posts = Math.max(0, Math.ceil(workers - HEAD_COUNT_TOLERANCE));
        values[roleHours[role].offset + year] = hours;
        values[staff[role].offset + year] = workers;
        values[headCount[role].offset + year] = posts;
        values[all.roleHours.offset + year] += hours;
        values[all.staff.offset + year] += workers;
        values[all.headCount.offset + year] += posts;
      }
    }
  }
}
