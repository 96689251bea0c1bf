import { CarecastError } from "../base/errors.js";
import { BINARY } from "./binary.js";

/** A place in an instance's memory, in bytes. */
export type Address = number;

/**
 * The loops in ./assembly. Each works through `length` doubles from every address that it is given, and `length` must
 * be a multiple of 4. A function named `to…` works in place. `shift` is `TO_WHOLE` or `UNROUNDED`.
 */
export interface Kernels {
  memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  firstFreeAddress(): Address;

  fill(to: Address, value: number, length: number): void;
  /** to = round(from × factor) */
  scale(to: Address, from: Address, factor: number, shift: number, length: number): void;
  /** to = round(from × factors) */
  multiply(to: Address, from: Address, factors: Address, shift: number, length: number): void;
  /** to += from × factor */
  addScaled(to: Address, from: Address, factor: number, length: number): void;
  /** Adds columns that lie one after another. */
  addColumns(to: Address, from: Address, columns: number, length: number): void;
  /** Writes one more column than it is given: 0, and then the running totals. */
  accumulate(to: Address, from: Address, columns: number, length: number): void;
  /** to += upper − lower */
  addDifference(to: Address, upper: Address, lower: Address, length: number): void;
  /** to = round(the sum of adjacent columns, without accumulated error) */
  sumExactly(to: Address, from: Address, columns: number, shift: number, length: number): void;

  exp(x: number): number;
  /** For a positive number that is neither subnormal nor infinite. */
  logOfNormal(x: number): number;
  normalQuantile(p: number): number;
  fillUniforms(to: Address, key0: number, key1: number, firstWho: number, when: number, length: number): void;
  /** Standard normals, truncated to the central `mass` of the distribution. */
  toTruncatedNormals(uniforms: Address, mass: number, length: number): void;
  toLogNormals(normals: Address, mean: number, sigma: number, length: number): void;

  /** Writes the least and greatest value, then the sums of the differences from the first and of their squares. */
  measure(to: Address, values: Address, length: number): void;
  /** Replaces ascending ranks by their values. Overwrites `values`, and two bytes for each from `spare`. */
  selectRanks(
    ranks: Address,
    rankCount: number,
    values: Address,
    count: number,
    low: number,
    high: number,
    spare: Address,
  ): void;

  /** In place: initial × (1 + U), with U uniform within ±spread. */
  startWalk(uniforms: Address, initial: number, spread: number, length: number): void;
  /** In place: previous × ratio × (1 + sd × normal), kept between `least` and `most` times the initial rate. */
  stepWalk(
    normals: Address,
    previous: Address,
    initial: Address,
    ratio: number,
    sd: number,
    least: number,
    most: number,
    length: number,
  ): void;
  /** to = aged − round(aged × mortality) */
  survive(to: Address, aged: Address, mortality: Address, shift: number, length: number): void;
  /** to = round(the mean of aged and survivors × fertility) */
  bear(to: Address, aged: Address, survivors: Address, fertility: Address, shift: number, length: number): void;
  /** to = round(half the births, less those of them who die) */
  surviveBirth(to: Address, births: Address, mortality: Address, shift: number, length: number): void;
  /** wanted / total, or 0 where there is nobody. */
  toRescalingFactors(totals: Address, wanted: Address, length: number): void;
  /** round(people × rate × multiplier × contactsEach) */
  toContacts(
    rates: Address,
    people: Address,
    multiplier: number,
    contactsEach: number,
    shift: number,
    length: number,
  ): void;
  /** to = (to + round(round(share × annual) × part)) × factor. With `isFirst`, `to` is taken to hold 0. */
  addOffsetPart(
    to: Address,
    annual: Address,
    share: number,
    shift: number,
    part: number,
    partShift: number,
    isFirst: boolean,
    factor: number,
    length: number,
  ): void;
  /** month = round(annual × 1/12) × factor, and year is 12 times that. */
  spreadEvenly(year: Address, month: Address, annual: Address, shift: number, factor: number, length: number): void;
  /** staff = hours / hoursPerWorker, and posts is that rounded up. */
  countStaff(staff: Address, posts: Address, hours: Address, hoursPerWorker: number, length: number): void;
}

// TypeScript declares WebAssembly only along with the browser's globals.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const compiled = new WebAssembly.Module(Buffer.from(BINARY, "base64"));

/** Each instance has a memory of its own. */
export function instantiate(): Kernels {
  try {
    return new WebAssembly.Instance(compiled).exports;
  } catch (error) {
    // Node reserves 10 GB of addresses for each memory, though it uses few of them.
    throw new CarecastError("WebAssembly could not reserve its memory. If `ulimit -v` is set, lift that limit.", {
      cause: error,
    });
  }
}

/** The instance in which models compute. */
export const kernels = instantiate();
