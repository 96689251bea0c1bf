import type { Settings } from "../workbook.js";
import { exactSum, round, TO_WHOLE, UNROUNDED } from "./rounding.js";

const TWELFTH = 1 / 12;

/** Spreads a task's annual values over months: by a curve and offsets, or evenly. */
export class Season {
  readonly isFlat: boolean;
  private readonly curve: Float64Array;
  private readonly offsets: number[];
  private readonly offsetCount: number;
  private readonly shift: number;
  private readonly shareShift: number;
  private readonly repeatsFirstYear: boolean;

  constructor(
    pattern: { curve: readonly number[]; offsets: readonly number[] } | undefined,
    { rounding, corrections }: Pick<Settings, "rounding" | "corrections">,
    isRounded = true,
  ) {
    const curve = pattern?.curve ?? Array.from({ length: 12 }, () => TWELFTH);
    const offsets = pattern?.offsets ?? [0];
    const sum = exactSum(curve);
    this.isFlat = !pattern;
    this.curve = Float64Array.from(curve, (share) => (Math.abs(sum - 1) > 1e-6 ? share / sum : share));
    this.offsetCount = offsets.length;
    this.shift = isRounded && rounding !== "none" ? TO_WHOLE : UNROUNDED;
    // Uncorrected, these three follow PACE-HRH: a repeated offset is added once, shares are rounded under every law,
    // and nothing is carried in from before the first year.
    this.offsets = corrections ? [...offsets] : [...new Set(offsets)];
    this.shareShift = isRounded && pattern && !corrections ? TO_WHOLE : this.shift;
    this.repeatsFirstYear = corrections;
  }

  /** The value of every month in a year, if `isFlat`. */
  flatMonth(annual: number): number {
    return round(TWELFTH * annual, this.shift);
  }

  /** Fills `months` from one trial's `annual` values. `shares` is scratch space of 12 values for each of those. */
  spread(annual: Float64Array, months: Float64Array, shares: Float64Array): void {
    const { curve, shift, shareShift, offsetCount } = this;
    for (let year = 0; year < annual.length; year++) {
      for (let month = 0; month < 12; month++) {
        shares[12 * year + month] = round(round(curve[month] * annual[year], shift) / offsetCount, shareShift);
      }
    }
    months.fill(0);
    for (const offset of this.offsets) {
      const end = Math.min(months.length, shares.length + offset);
      const start = Math.max(0, Math.min(offset, end));
      if (this.repeatsFirstYear)
        for (let month = 0; month < start; month++) months[month] += shares[inFirstYear(month - offset)];
      for (let month = start; month < end; month++) months[month] += shares[month - offset];
    }
  }

  /** As `spread`, for one month of many trials. `annual` holds a column of trials for each computed year. */
  spreadColumn(annual: readonly Float64Array[], month: number, values: Float64Array): void {
    const { shift, shareShift, offsetCount } = this;
    values.fill(0);
    for (const offset of this.offsets) {
      const source = month < offset && this.repeatsFirstYear ? inFirstYear(month - offset) : month - offset;
      if (source < 0 || source >= 12 * annual.length) continue;
      const share = this.curve[source % 12];
      const column = annual[Math.floor(source / 12)];
      for (let trial = 0; trial < values.length; trial++) {
        values[trial] += round(round(share * column[trial], shift) / offsetCount, shareShift);
      }
    }
  }
}

function inFirstYear(month: number): number {
  return ((month % 12) + 12) % 12;
}
