import { CarecastError } from "../base/errors.js";
import type { Address, Kernels } from "./kernels.js";

const PAGE_BYTES = 65_536;
const MOST_BYTES = 65_535 * PAGE_BYTES;

/** Kernels take four values at a time. */
export function padded(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** Lends out an instance's memory as a stack. Nothing stays there between calls, so nothing can leak. */
export class Workspace {
  private top: Address;
  private memory: Float64Array;

  constructor(private readonly instance: Kernels) {
    this.top = instance.firstFreeAddress();
    this.memory = new Float64Array(instance.memory.buffer);
  }

  /** The whole memory. It and its subarrays are good until the next `take`, which may move it. */
  get doubles(): Float64Array {
    return this.memory;
  }

  /** Runs `work`, which must not be asynchronous, and frees what it took. */
  scope<T>(work: () => T): T {
    const { top } = this;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  /** Room for `count` doubles, which holds whatever was there before. */
  take(count: number): Address {
    const address = this.top;
    const end = address + 8 * padded(count);
    if (end > this.memory.byteLength) {
      if (end > MOST_BYTES) throw new CarecastError("One measure needs over 4 GB. Run fewer trials or fewer years.");
      // Growing is slow, and pages cost nothing until they are touched.
      this.instance.memory.grow(Math.ceil((Math.min(1.25 * end, MOST_BYTES) - this.memory.byteLength) / PAGE_BYTES));
      this.memory = new Float64Array(this.instance.memory.buffer);
    }
    this.top = end;
    return address;
  }
}
