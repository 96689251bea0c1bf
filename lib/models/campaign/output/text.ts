// What the CSV reports share.
import { InputError } from "../../../base/errors.js";
import type { Observer } from "../world/world.js";
import type { State } from "../state/state.js";

/** About the most that one string can hold. */
export const MOST_CHARACTERS = 500_000_000;
const LINES_IN_PIECE = 10_000;

/** Writes a report as it watches a trial. */
export interface Reporter extends Observer {
  keepIn(state: State, name: string): void;
  /** The first is the header's line. */
  pieces(): string[];
  /** Roughly its size, where that is known beforehand. */
  bytes?: number;
  needsPastPartners?: boolean;
}

/** Six significant digits, as C++ streams write them. */
export function sixDigits(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
}

/** A report with a line for each thing that happens. `remedy` says how to have fewer. */
export class Lines {
  private readonly done: string[];
  private lines: string[] = [];
  private length = 0;

  constructor(
    header: string,
    private readonly report: string,
    private readonly remedy: string,
  ) {
    this.done = [header];
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["done", "lines", "length"]);
  }

  add(line: string): void {
    if (this.lines.push(line) === LINES_IN_PIECE) this.pieces();
    this.length += line.length;
    if (this.length < MOST_CHARACTERS) return;
    throw new InputError({
      at: {},
      problem: `A trial's ${this.report} come to more than ${MOST_CHARACTERS / 1e6} MB.`,
      remedy: this.remedy,
    });
  }

  pieces(): string[] {
    if (this.lines.length > 0) this.done.push(this.lines.join(""));
    this.lines = [];
    return this.done;
  }
}
