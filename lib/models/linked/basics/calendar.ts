import { type Clock, DAYS_IN_YEAR } from "../../campaign/basics/clock.js";

/** Places a campaign's steps among a workbook's months, which are twelfths of a year and count from its first January. */
export class Calendar {
  readonly years: number;
  readonly months: number;

  constructor(
    readonly clock: Clock,
    readonly firstYear: number,
    lastYear: number,
  ) {
    this.years = lastYear - firstYear + 1;
    this.months = 12 * this.years;
  }

  /** When a step begins. */
  monthAt(step: number): number {
    const { times, baseYear, dt } = this.clock;
    return 12 * (baseYear - this.firstYear + (times[0] + step * dt) / DAYS_IN_YEAR);
  }

  /** The year, from 0, in which the middle of a step lies. */
  yearOf(step: number): number {
    return Math.floor(this.monthAt(step + 0.5) / 12);
  }

  /** How many steps end before the first month. */
  stepsBefore(): number {
    let steps = 0;
    while (steps < this.clock.steps && this.monthAt(steps + 1) <= 0) steps++;
    return steps;
  }

  /** Gives each month that a step spans, with its share of the step. */
  spread(step: number, visit: (month: number, share: number) => void): void {
    const [start, end] = [this.monthAt(step), this.monthAt(step + 1)];
    for (let month = Math.floor(start); month < end; month++)
      visit(month, (Math.min(end, month + 1) - Math.max(start, month)) / (end - start));
  }
}
