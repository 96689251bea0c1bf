import type { Arena } from "../../../stats/arena.js";
import type { ColumnSink, Derivation, Period, Series } from "../../model.js";
import { annualCounts, type Workload } from "./task.js";

/** A task's own figures, worked out again from the stored people under its label and the task's random streams. */
export class TaskDerivation implements Derivation {
  readonly series: readonly [times: Series, counts: Series, monthlyHours: Series];

  constructor(
    readonly workload: Workload,
    readonly reads: Series | undefined,
    private readonly reportedYears: readonly Period[],
    private readonly computedYears: number,
  ) {
    const common = { group: workload.task.Indicator, periods: reportedYears };
    this.series = [
      { ...common, measure: "AnnualTimes", use: "summary" },
      { ...common, measure: "AnnualCounts", use: "summary" },
      { ...common, measure: "MonthlyHours", use: "table" },
    ];
  }

  derive(
    { firstTrial, count }: { firstTrial: number; count: number },
    columns: Float64Array[],
    arena: Arena,
    sink: ColumnSink,
  ): void {
    const { workload, computedYears } = this;
    const [times, counts, monthlyHours] = this.series;
    // Each year's column holds people, then counts, then minutes.
    const annual = this.reads ? columns : arena.takeColumns(computedYears, count);
    const minutes = arena.take(count);
    this.peopleToCounts(annual, firstTrial, minutes);
    this.reportedYears.forEach((_, year) => sink(counts, year, annual[year]));

    for (const column of annual) multiply(column, minutes);
    this.reportedYears.forEach((_, year) => sink(times, year, annual[year]));

    const { season } = workload;
    const pooled = arena.take(season.isFlat ? count : 12 * count);
    this.reportedYears.forEach((_, year) => {
      for (let month = 0; month * count < pooled.length; month++) {
        season.spreadColumn(annual, 12 * year + month, pooled.subarray(month * count, (month + 1) * count));
      }
      toCoveredHours(pooled, workload.coverage[year]);
      sink(monthlyHours, year, pooled, season.isFlat ? 12 : 1);
    });
  }

  private peopleToCounts(annual: readonly Float64Array[], firstTrial: number, minutes: Float64Array): void {
    const people = new Float64Array(this.computedYears);
    const counts = new Float64Array(this.computedYears);
    for (let index = 0; index < minutes.length; index++) {
      for (let year = 0; year < people.length; year++) people[year] = annual[year][index];
      annualCounts(this.workload, firstTrial + index, people, counts);
      for (let year = 0; year < counts.length; year++) annual[year][index] = counts[year];
      minutes[index] = this.workload.minutesPerContact(firstTrial + index);
    }
  }
}

function multiply(values: Float64Array, factors: Float64Array): void {
  for (let index = 0; index < values.length; index++) values[index] *= factors[index];
}

function toCoveredHours(minutes: Float64Array, coverage: number): void {
  for (let index = 0; index < minutes.length; index++) minutes[index] = (minutes[index] / 60) * coverage;
}
