type Numbers = Uint8Array | Uint16Array | Int32Array | Float32Array | Float64Array;

/** Records kept as one typed array for each field. Every typed array that a subclass declares grows with it. */
export abstract class Growable {
  count = 0;
  private capacity = 0;

  /** Arrays are replaced when they grow, so none may be kept across a call that adds a record. */
  protected add(): number {
    if (this.count === this.capacity) this.reserve(Math.max(256, Math.ceil(this.capacity * 1.5)));
    return this.count++;
  }

  reserve(capacity: number): void {
    const fields = this as unknown as Record<string, Numbers>;
    for (const [name, array] of Object.entries(fields)) {
      if (!ArrayBuffer.isView(array)) continue;
      fields[name] = new (array.constructor as new (length: number) => Numbers)(capacity * this.widthOf(name));
      fields[name].set(array);
    }
    this.capacity = capacity;
  }

  /** How many numbers a record has in a field. */
  protected widthOf(_field: string): number {
    return 1;
  }
}
