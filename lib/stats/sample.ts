import { type Address, instantiate } from "../kernels/kernels.js";
import { padded, Workspace } from "../kernels/workspace.js";

// A memory of its own, since growing the models' memory would empty the very arrays that they hand over.
const kernels = instantiate();
const workspace = new Workspace(kernels);

export interface Extent {
  low: number;
  high: number;
}

export interface Moments extends Extent {
  mean: number;
  /** The sum of squared differences from the mean. */
  squares: number;
}

export function withSample<T>(values: Float64Array, work: (sample: Sample) => T): T {
  return workspace.scope(() => work(new Sample(values)));
}

/** A copy of some values, where the kernels can reach and reorder it. */
export class Sample {
  readonly count: number;
  private readonly address: Address;
  private readonly origin: number;

  constructor(values: Float64Array) {
    this.count = values.length;
    this.origin = values[0];
    this.address = workspace.take(this.count);
    const first = this.address / 8;
    workspace.doubles.set(values, first);
    // Padding with the origin changes neither the extent nor the sums.
    workspace.doubles.fill(this.origin, first + this.count, first + padded(this.count));
  }

  /** Summing differences from one of the values keeps precision, and makes a constant's mean exact. */
  moments(): Moments {
    const { count, origin } = this;
    const results = workspace.take(4);
    kernels.measure(results, this.address, padded(count));
    const [low, high, sum, squares] = read(results, 4);
    return { low, high, mean: origin + sum / count, squares: Math.max(0, squares - (sum * sum) / count) };
  }

  /**
   * The values at the given ranks. A histogram finds the few buckets that hold them, and only those are searched.
   * This uses the sample up.
   */
  select(ranks: readonly number[], { low, high }: Extent = this.moments()): number[] {
    if (!ranks.every((rank) => rank >= 0 && rank < this.count)) {
      throw new RangeError(`Among ${this.count} values, the ranks ${ranks.join(", ")} do not all exist.`);
    }
    if (low === high) return ranks.map(() => low);
    const ascending = ranks.toSorted((a, b) => a - b);
    const answers = workspace.take(ranks.length);
    const spare = workspace.take(padded(this.count) / 4);
    workspace.doubles.set(ascending, answers / 8);
    kernels.selectRanks(answers, ranks.length, this.address, this.count, low, high, spare);
    return ranks.map((rank) => workspace.doubles[answers / 8 + ascending.indexOf(rank)]);
  }
}

function read(address: Address, count: number): Float64Array {
  return workspace.doubles.subarray(address / 8, address / 8 + count);
}
