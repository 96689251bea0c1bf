// What is stored of rationing for each trial.
import { ALL, Layout, type Placed, yearPeriods } from "../../layout.js";
import type { Calendar } from "../basics/calendar.js";
import type { Pool } from "./roster.js";

/** Sums over a year. For a task they are contacts of the workbook's population, and for a pool years of care. */
export type Sum = "unmet" | "served" | "waiting" | "daysWaited" | "staff" | "worked" | "other" | "otherDone";

/** By sum and group, and then by year from 0. It is empty until rationing begins. */
export type Book = Map<string, Float64Array>;

export function pageOf(book: Book, sum: Sum, group: string, years: number): Float64Array {
  const key = `${sum}/${group}`;
  if (!book.has(key)) book.set(key, new Float64Array(years));
  return book.get(key)!;
}

type Read = (sum: Sum) => number;

const shareOf =
  (part: Sum, whole: Sum, ofNothing: number) =>
  (read: Read): number =>
    read(whole) > 0 ? read(part) / read(whole) : ofNothing;

export class RationingMeasures {
  readonly layout = new Layout();
  private readonly stored: { series: Placed; groups: readonly string[]; value: (read: Read) => number }[] = [];

  /** `from` is the first rationed year, from 0. */
  constructor(
    tasks: readonly string[],
    pools: readonly Pool[],
    private readonly calendar: Calendar,
    from: number,
  ) {
    const byTask = (measure: string, since: number, value: (read: Read) => number): void => {
      this.add(measure, ALL, tasks, since, value);
      for (const task of tasks) this.add(measure, task, [task], since, value);
    };
    const byPool = (measure: string, value: (read: Read) => number): void =>
      pools.forEach(({ name, since }) => this.add(measure, name, [name], Math.max(from, since), value));
    byTask("Unmet", 0, (read) => read("unmet"));
    byTask("Served", from, (read) => read("served"));
    byTask("Waiting", from, (read) => read("waiting"));
    byTask("WaitDays", from, shareOf("daysWaited", "served", 0));
    // A role with no staff has no time to spare.
    byPool("TimeUsed", shareOf("worked", "staff", 1));
    byPool("OtherWorkDone", shareOf("otherDone", "other", 1));
  }

  fill(values: Float64Array, book: Book): void {
    const { years } = this.calendar;
    for (const { series, groups, value } of this.stored) {
      const since = years - series.periods.length;
      for (let year = since; year < years; year++)
        values[series.offset + year - since] = value((sum) =>
          groups.reduce((total, group) => total + pageOf(book, sum, group, years)[year], 0),
        );
    }
  }

  private add(
    measure: string,
    group: string,
    groups: readonly string[],
    since: number,
    value: (read: Read) => number,
  ): void {
    const { firstYear, years } = this.calendar;
    if (since >= years) return;
    this.stored.push({
      series: this.layout.add(measure, group, yearPeriods(firstYear + since, years - since)),
      groups,
      value,
    });
  }
}
