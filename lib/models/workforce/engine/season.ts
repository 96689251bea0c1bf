import { Columns, withColumns } from "../../../kernels/columns.js";
import { kernels } from "../../../kernels/kernels.js";
import type { Settings } from "../basics/workbook.js";
import { TO_WHOLE, UNROUNDED } from "./rounding.js";

const TWELFTH = 1 / 12;

/** Spreads a task's annual values over months: by a curve and offsets, or evenly. */
export class Season {
  /** How many columns a year needs: one stands for every month if the season is flat. */
  readonly distinctMonths: 1 | 12;
  private readonly curve: readonly number[];
  private readonly offsets: number[];
  private readonly part: number;
  private readonly shift: number;
  private readonly partShift: number;
  private readonly repeatsFirstYear: boolean;

  constructor(
    pattern: { curve: readonly number[]; offsets: readonly number[] } | undefined,
    { rounding, corrections }: Pick<Settings, "rounding" | "corrections">,
    isRounded = true,
  ) {
    const offsets = pattern?.offsets ?? [0];
    this.distinctMonths = pattern ? 12 : 1;
    this.curve = pattern ? summingToOne(pattern.curve) : [];
    // For up to six offsets, multiplying by this meets every exact half that the slower division does.
    this.part = 1 / offsets.length;
    this.shift = isRounded && rounding !== "none" ? TO_WHOLE : UNROUNDED;
    // Uncorrected, these three follow PACE-HRH: a repeated offset is added once, parts are rounded under every law,
    // and nothing is carried in from before the first year.
    this.offsets = corrections ? [...offsets] : [...new Set(offsets)];
    this.partShift = isRounded && pattern && !corrections ? TO_WHOLE : this.shift;
    this.repeatsFirstYear = corrections;
  }

  /** Fills the first `distinctMonths` of `months` for one year, times `factor`. `annual` has every computed year. */
  spread(months: Columns, annual: Columns, year: number, factor = 1): void {
    const { curve, shift, part, partShift } = this;
    const { length } = months;
    if (this.distinctMonths === 1) {
      kernels.scale(months.at(0), annual.at(year), TWELFTH, shift, length);
      return kernels.scale(months.at(0), months.at(0), factor, UNROUNDED, length);
    }
    for (let month = 0; month < 12; month++) {
      const to = months.at(month);
      const sources = this.sourcesOf(12 * year + month, annual.count);
      if (sources.length === 0) kernels.fill(to, 0, length);
      for (let index = 0; index < sources.length; index++) {
        const from = annual.at(Math.floor(sources[index] / 12));
        const last = index === sources.length - 1 ? factor : 1;
        kernels.addOffsetPart(to, from, curve[sources[index] % 12], shift, part, partShift, index === 0, last, length);
      }
    }
  }

  /** The months whose cases give work in `month`. All count from the first January. */
  private sourcesOf(month: number, years: number): number[] {
    const sources: number[] = [];
    for (const offset of this.offsets) {
      const source = month < offset && this.repeatsFirstYear ? inFirstYear(month - offset) : month - offset;
      if (source >= 0 && source < 12 * years) sources.push(source);
    }
    return sources;
  }

  /** For each row of `annual`, the value of every month in the first `years`. */
  monthlyRows(annual: Columns, years: number): number[][] {
    return withColumns(() => {
      const months = new Columns(this.distinctMonths, annual.trials);
      const rows = Array.from({ length: annual.trials }, (): number[] => []);
      for (let year = 0; year < years; year++) {
        this.spread(months, annual, year);
        rows.forEach((row, index) => {
          const values = months.row(index);
          for (let month = 0; month < 12; month++) row.push(values[month % values.length]);
        });
      }
      return rows;
    });
  }
}

function summingToOne(curve: readonly number[]): readonly number[] {
  const sum = withColumns(() => {
    const shares = new Columns(curve.length, 1);
    const total = new Columns(1, 1);
    curve.forEach((share, month) => kernels.fill(shares.at(month), share, shares.length));
    kernels.sumExactly(total.at(0), shares.at(0), shares.count, UNROUNDED, shares.length);
    return total.row()[0];
  });
  return Math.abs(sum - 1) > 1e-6 ? curve.map((share) => share / sum) : curve;
}

function inFirstYear(month: number): number {
  return ((month % 12) + 12) % 12;
}
