import { Columns, withColumns } from "../../../kernels/columns.js";
import type { Arena } from "../../../stats/arena.js";
import type { ColumnSink, Derivation, Period, Series } from "../../model.js";
import { linkedHours } from "./linked-tasks.js";
import {
  countsToTimes,
  coveredHours,
  drawMinutes,
  drawRates,
  hasNoContacts,
  ratesToCounts,
  type Workload,
} from "./task.js";
import type { Trials } from "./trials.js";

/** A task's own figures, worked out again from the stored people under its label and the task's random streams. */
export class TaskDerivation implements Derivation {
  readonly series: readonly [times: Series, counts: Series, monthlyHours: Series, ...given: Series[]];
  readonly isConstant: boolean;

  constructor(
    readonly workload: Workload,
    readonly reads: Series | undefined,
    private readonly reportedYears: readonly Period[],
    private readonly computedYears: number,
    countsGiven = false,
  ) {
    const isLinked = (reads?.periods.length ?? 0) > computedYears;
    const isEvenlyAddedOn = !workload.label && workload.season.distinctMonths === 1;
    this.isConstant = !isLinked && (isEvenlyAddedOn || hasNoContacts(workload));
    const common = { group: workload.task.Indicator, periods: reportedYears };
    this.series = [
      { ...common, measure: "AnnualTimes", use: "summary" },
      { ...common, measure: "AnnualCounts", use: "summary" },
      { ...common, measure: "MonthlyHours", use: "table" },
      ...(countsGiven ? [{ ...common, measure: "Contacts", use: "summary" } as const] : []),
    ];
  }

  derive(trials: Trials, storedPeople: Float64Array[], _arena: Arena, sink: ColumnSink): void {
    const { workload, reportedYears } = this;
    const [times, counts, monthlyHours] = this.series;
    withColumns(() => {
      const annual = drawRates(workload, trials, this.computedYears);
      const people = new Columns(1, trials.count).fill(0);
      ratesToCounts(workload, annual, (year) => {
        people.view(0).set(storedPeople[year]);
        return people.at(0);
      });
      if (storedPeople.length > this.computedYears)
        return this.deriveLinked(trials, annual, storedPeople.slice(this.computedYears), sink);
      reportedYears.forEach((_, year) => this.deriveGiven(year, annual.view(year), undefined, sink));
      reportedYears.forEach((_, year) => sink(counts, year, annual.view(year)));

      countsToTimes(workload, annual, trials);
      reportedYears.forEach((_, year) => sink(times, year, annual.view(year)));

      const months = new Columns(workload.season.distinctMonths, trials.count);
      reportedYears.forEach((_, year) => {
        coveredHours(workload, months, annual, year);
        sink(monthlyHours, year, months.pool(), 12 / months.count);
      });
    });
  }

  /** The contacts that take place. Those of a link already have, and so take no coverage. */
  private deriveGiven(year: number, own: Float64Array, linked: Float64Array | undefined, sink: ColumnSink): void {
    const coverage = this.workload.coverage[year];
    for (const given of this.series.slice(3))
      sink(
        given,
        year,
        own.map((count, trial) => count * coverage + (linked?.[trial] ?? 0)),
      );
  }

  private deriveLinked(trials: Trials, annual: Columns, outside: readonly Float64Array[], sink: ColumnSink): void {
    const [times, counts, monthlyHours] = this.series;
    const ownCounts = this.reportedYears.map((_, year) => annual.view(year).slice());
    countsToTimes(this.workload, annual, trials);
    const minutes = drawMinutes(this.workload, trials);
    const [contacts, months] = [new Columns(12, trials.count).fill(0), new Columns(12, trials.count)];
    ownCounts.forEach((own, year) => {
      const byMonth = outside.slice(12 * year, 12 * year + 12);
      const added = own.map((_, trial) => byMonth.reduce((sum, month) => sum + month[trial], 0));
      const each = minutes.view(0).slice();
      this.deriveGiven(year, own, added, sink);
      sink(
        counts,
        year,
        own.map((count, trial) => count + added[trial]),
      );
      sink(
        times,
        year,
        annual.view(year).map((time, trial) => time + added[trial] * each[trial]),
      );
      byMonth.forEach((month, index) => contacts.view(index).set(month));
      withColumns(() => linkedHours(this.workload, months, annual, year, contacts.at(0), minutes.at(0)));
      sink(monthlyHours, year, months.pool());
    });
  }
}
