import type { Columns } from "../kernels/columns.js";
import { kernels } from "../kernels/kernels.js";
import { secondWord, threefry } from "./threefry.js";

export const DEFAULT_SEED = 12345;

const TWO_TO_26 = 67_108_864;
const TWO_TO_32 = 4_294_967_296;
const TWO_TO_52 = 4_503_599_627_370_496;

/**
 * A table of random numbers, addressed by two whole numbers such as a person and a step. A draw depends on the seed,
 * the stream's name and its address, and never on what was drawn before.
 */
export class Stream {
  private constructor(
    private readonly key0: number,
    private readonly key1: number,
  ) {}

  /** The root of all streams for a seed, which is a whole number from 0 to 2⁵³ − 1. */
  static fromSeed(seed: number): Stream {
    return new Stream(seed | 0, Math.floor(seed / TWO_TO_32) | 0);
  }

  /** An independent stream for one kind of decision. */
  named(name: string): Stream {
    let key0 = threefry(this.key0, this.key1, -1, name.length);
    let key1 = secondWord[0];
    for (let index = 0; index < name.length; index++) {
      key0 = threefry(key0, key1, name.charCodeAt(index), index);
      key1 = secondWord[0];
    }
    return new Stream(key0, key1);
  }

  /** An independent stream for one of many, such as a trial. */
  numbered(number: number): Stream {
    return new Stream(threefry(this.key0, this.key1, number | 0, -0x8000_0000), secondWord[0]);
  }

  /** 32 random bits. */
  whole(who: number, when: number): number {
    return threefry(this.key0, this.key1, who | 0, when | 0);
  }

  /** Uniform on (0, 1), never either end, with 52 random bits. */
  uniform(who: number, when: number): number {
    const first = threefry(this.key0, this.key1, who | 0, when | 0);
    return ((first >>> 6) * TWO_TO_26 + (secondWord[0] >>> 6) + 0.5) / TWO_TO_52;
  }

  /** Fills each of `columns` with what `uniform` gives for `firstWho` onward. A column's number is its `when`. */
  fillUniforms(columns: Columns, firstWho: number): void {
    for (let when = 0; when < columns.count; when++) {
      kernels.fillUniforms(columns.at(when), this.key0, this.key1, firstWho, when, columns.length);
    }
  }
}
