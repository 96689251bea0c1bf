import { widthOf } from "../../models/layout.js";
import type { Underway } from "../../models/model.js";
import { writeReports } from "../open/reports.js";
import type { Run } from "../open/run.js";
import { writeTrialFile } from "../open/trial-file.js";
import { writeWhole } from "../open/whole-results.js";
import { firstNotFinite, requireFinite } from "../open/finite.js";

// 64 MB.
const MOST_HELD_VALUES = 8e6;

/** Holds each case's consecutive trials until they are stored in one file. */
export class Finished {
  private readonly byCase = new Map<number, { first: number; rows: Float64Array[] }>();
  private held = 0;

  constructor(private readonly run: Run) {}

  async add(caseIndex: number, trial: number, underway: Underway): Promise<void> {
    const values = new Float64Array(widthOf(this.run.simulation(caseIndex).stored));
    const reports = underway.finish(values);
    requireFinite(this.run, caseIndex, firstNotFinite(values));
    // Written before the trial's own file, so that a trial which counts as done has them.
    if (reports) await writeReports(this.run, caseIndex, trial, reports);
    if (this.run.record.settings.keep === "full") await writeWhole(this.run, caseIndex, trial, underway.whole());
    if (!this.byCase.get(caseIndex)?.rows.push(values)) this.byCase.set(caseIndex, { first: trial, rows: [values] });
    if ((this.held += values.length) > MOST_HELD_VALUES) await this.store();
  }

  async store(cases: Iterable<number> = [...this.byCase.keys()]): Promise<void> {
    for (const caseIndex of cases) {
      const { first, rows } = this.byCase.get(caseIndex) ?? {};
      if (!rows) continue;
      const [count, width] = [rows.length, rows[0].length];
      const contents = new Float64Array(width * (count + 1));
      for (const [row, values] of rows.entries())
        for (let column = 0; column < width; column++) contents[column * (count + 1) + row] = values[column];
      await writeTrialFile(this.run, { case: caseIndex, first: first!, count }, contents);
      this.byCase.delete(caseIndex);
      this.held -= count * width;
    }
  }
}
