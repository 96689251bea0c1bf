/** Hands out arrays from memory that is used again after `reset`, because touching fresh pages is slow. */
export class Arena {
  private memory = new Float64Array(0);
  private used = 0;

  /** The array holds whatever was there before, and is good until the next `reset`. */
  take(length: number): Float64Array {
    const start = this.used;
    this.used += length;
    return this.used <= this.memory.length ? this.memory.subarray(start, this.used) : new Float64Array(length);
  }

  takeColumns(count: number, length: number): Float64Array[] {
    return Array.from({ length: count }, () => this.take(length));
  }

  reset(): void {
    if (this.used > this.memory.length) this.memory = new Float64Array(this.used);
    this.used = 0;
  }
}
