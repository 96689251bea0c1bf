import type { Period, Series } from "./model.js";

export const ALL = "all";

/** Lays stored series end to end, and tells a model where each begins among a trial's values. */
export class Layout {
  readonly series: Series[] = [];
  private width = 0;

  add(measure: string, group: string, periods: readonly Period[], use: Series["use"] = "summary"): Placed {
    const placed = { measure, group, periods, use, offset: this.width };
    this.series.push(placed);
    this.width += periods.length;
    return placed;
  }
}

export interface Placed extends Series {
  offset: number;
}

export function widthOf(series: readonly Series[]): number {
  return series.reduce((width, { periods }) => width + periods.length, 0);
}

export function range(length: number, first = 0): number[] {
  return Array.from({ length }, (_, index) => first + index);
}

export function yearPeriods(firstYear: number, count: number): Period[] {
  return range(count, firstYear).map((year) => ({ year }));
}

export function monthPeriods(firstYear: number, years: number): Period[] {
  return range(years, firstYear).flatMap((year) => range(12, 1).map((month) => ({ year, month })));
}
