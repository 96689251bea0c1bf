// What some consecutive trials recorded. NaN stands where one did not.
import type { Recorder } from "../../models/model.js";
import type { Columns } from "../format/record.js";
import { FAILED, type Found, foundIn, MOST_COLUMNS, tooManyColumns } from "./columns.js";

export class Collected {
  private readonly measures = new Map<string, Map<string, Map<number, Float64Array>>>();
  private readonly all: Float64Array[] = [];
  /** Set once there are too many columns. The model is told by an error, but could catch that. */
  overflow: Error | undefined;

  constructor(readonly trials: number) {}

  column(measure: string, group: string, year: number): Float64Array {
    let groups = this.measures.get(measure);
    if (!groups) this.measures.set(measure, (groups = new Map()));
    let years = groups.get(group);
    if (!years) groups.set(group, (years = new Map()));
    let column = years.get(year);
    if (column) return column;
    if (this.all.length === MOST_COLUMNS) throw (this.overflow = tooManyColumns(measure));
    years.set(year, (column = new Float64Array(this.trials).fill(Number.NaN)));
    this.all.push(column);
    return column;
  }

  /** Runs a trial into a row. If it fails, nothing is left of it. */
  run(recorder: Recorder, trial: number, row: number): void {
    try {
      recorder.run(trial, (measure, year, value, group) => {
        if (measure === FAILED) throw new Error(`${FAILED} is Carecast's own measure. Give yours another name.`);
        const column = this.column(measure, group, year);
        if (!Number.isNaN(column[row]))
          throw new Error(`${measure} (${group}) in ${year} is recorded twice. Add it up first, or give each a group.`);
        column[row] = value;
      });
    } catch (error) {
      for (const column of this.all) column[row] = Number.NaN;
      throw this.overflow ?? error;
    }
  }

  *found(): Generator<Found> {
    for (const [measure, groups] of this.measures)
      for (const [group, years] of groups) yield { measure, group, years: years.keys() };
  }

  recordsOf(row: number): { measure: string; group: string; year: number; value: number }[] {
    return [...this.found()]
      .flatMap(({ measure, group, years }) =>
        [...years].map((year) => ({ measure, group, year, value: this.column(measure, group, year)[row] })),
      )
      .filter(({ value }) => !Number.isNaN(value));
  }

  /** Writes each of `columns` to where `target` says, with 0 for what the model says counts as 0. */
  layOut(columns: Columns, { measures }: Recorder, target: (index: number) => Float64Array): void {
    const [failed] = [...(this.measures.get(FAILED)?.values() ?? [])].flatMap((years) => [...years.values()]);
    let index = 0;
    for (const { measure, group, years } of foundIn(columns)) {
      const isZero = measure === FAILED || measures.get(measure)?.unrecorded === 0;
      const own = this.measures.get(measure)?.get(group);
      for (const year of years) {
        const [to, from] = [target(index++), own?.get(year)];
        if (from) to.set(from);
        else to.fill(Number.NaN);
        if (!isZero) continue;
        for (let row = 0; row < this.trials; row++) if (Number.isNaN(to[row]) && failed?.[row] !== 1) to[row] = 0;
      }
    }
  }
}
