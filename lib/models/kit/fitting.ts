// What a model may add to a calibration. One that adds nothing is still fitted, through the measures that it reports.
import type { Place } from "../../base/errors.js";
import type { Range, Target } from "../../fit/terms.js";
import type { Json } from "../../input/located.js";

/** A model's own kind of file of targets and ranges, after reading and checking against the inputs. */
export interface Form {
  targets: Target[];
  /** `start` is the form's own best guess. */
  ranges: (Range & { start?: number })[];
  /** Parameters that it holds at one value. */
  fixed: { name: string; value: number; at: Place }[];
  /** Whatever else `observer` and `score` need. It is stored with the run. */
  rules: Json;
}

export interface Fitting<Own> {
  /** Its fields, cut down to what targets in these years need. The values in those years must not change. */
  within?(inputs: Own, years: readonly [first: number, last: number]): Own;
  /** By measure: a warning about a target that is often meant as another. */
  cautions?: ReadonlyMap<string, { problem: string; remedy: string }>;
  /** A warning about a target that these inputs cannot match as its author will expect. */
  doubtOf?(inputs: Own, target: Target, isOfForm: boolean): { problem: string; remedy: string } | undefined;
  /** Runs a trial as far as the form's last target, and gives the model's value for each, in order. */
  observer?(inputs: Own, rules: Json, seed: number): (trial: number) => number[];
  /** The form's own score of such values. */
  score?(rules: Json, values: readonly number[]): number;
}
