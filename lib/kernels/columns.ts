import { type Address, kernels } from "./kernels.js";
import { padded, Workspace } from "./workspace.js";

const workspace = new Workspace(kernels);

/** Runs `work`, and frees the `Columns` that it made. */
export function withColumns<T>(work: () => T): T {
  return workspace.scope(work);
}

/** Columns that lie one after another in the kernels' memory, each with a value for every trial. */
export class Columns {
  /** What to tell a kernel for one column. The values past `trials` are computed, and never read. */
  readonly length: number;
  private readonly start: Address;

  /** Only within `withColumns`. They hold whatever was there before. */
  constructor(
    readonly count: number,
    readonly trials: number,
  ) {
    this.length = padded(trials);
    this.start = workspace.take(count * this.length);
  }

  at(column: number): Address {
    return this.start + 8 * column * this.length;
  }

  fill(value: number): this {
    kernels.fill(this.start, value, this.count * this.length);
    return this;
  }

  /** One column, good until more columns are made. */
  view(column: number): Float64Array {
    const first = this.at(column) / 8;
    return workspace.doubles.subarray(first, first + this.trials);
  }

  /** Every column's values in one array, good until more columns are made. This spoils the columns. */
  pool(): Float64Array {
    const { count, length, trials } = this;
    const first = this.start / 8;
    if (trials < length) {
      for (let column = 1; column < count; column++) {
        workspace.doubles.set(this.view(column), first + column * trials);
      }
    }
    return workspace.doubles.subarray(first, first + count * trials);
  }

  /** One trial's value in each column. `index` counts from 0. */
  row(index = 0): number[] {
    const values: number[] = [];
    for (let column = 0; column < this.count; column++) values.push(workspace.doubles[this.at(column) / 8 + index]);
    return values;
  }
}
