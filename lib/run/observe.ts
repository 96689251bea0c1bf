import type { Json } from "../input/located.js";
import { PARTS } from "../registry/registry.js";
import { partsIn, trialIn } from "../study/cases.js";
import type { Run } from "./open/run.js";

/** One trial of the case at `index`, and what a form asks of it. */
export interface Observation {
  index: number;
  trial: number;
  rules: Json;
}

/** Runs a trial again, as far as a form needs, and gives its value for each of the form's targets. */
export function observeTrial(run: Run, { index, trial, rules }: Observation): number[] {
  const { inputs, luck } = trialIn(PARTS, run, { ...run.caseAt(index), trial });
  const { fitting } = partsIn(PARTS, run).find(({ front }) => front.scoring)!;
  return fitting!.observer!(inputs, rules, run.record.seed)(luck);
}
