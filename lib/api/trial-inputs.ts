import { resolve } from "node:path";
import type { PlaceOptions } from "../cloud/client/types.js";
import { InputError } from "../base/errors.js";
import { PARTS } from "../registry/registry.js";
import { Run } from "../run/open/run.js";
import { partsIn, trialIn } from "../study/cases.js";
import { withRun } from "./places.js";
import { type CaseChoice, chosenCase, requireTrial } from "./trial.js";
import { writeNew } from "./write-new.js";

export interface TrialInputsOptions extends CaseChoice, PlaceOptions {}

export interface TrialInputs {
  folder: string;
  files: string[];
  /** What was done for EMOD's sake, in sentences. */
  changes: string[];
}

/** Writes the flat folder in which EMOD runs a campaign's trial, with its row and scenario applied. Overwrites nothing. */
export function writeTrialInputs(
  run: string,
  number: number,
  folder: string,
  options: TrialInputsOptions = {},
): Promise<TrialInputs> {
  return withRun(run, options, async ({ store }) => {
    const opened = await Run.open(store);
    requireTrial(opened.record, number);
    const { scenario, point } = opened.caseAt(chosenCase(opened.record, options));
    const writer = partsIn(PARTS, opened).find(({ front }) => front.trialInputs)?.front.trialInputs;
    if (!writer)
      throw new InputError({
        at: { option: "--inputs" },
        problem: `This run has no ${PARTS.flatMap(({ key, front }) => (front.trialInputs ? key : [])).join(" or ")}.`,
        remedy: "Leave it out.",
      });

    const { inputs, luck } = trialIn(PARTS, opened, { scenario, point, trial: number });
    const { files, changes } = writer.of(inputs, scenario, luck);
    const texts = [...files].map(
      ([name, value]) => [resolve(folder, name), `${JSON.stringify(value, null, 2)}\n`] as const,
    );
    return { folder: resolve(folder), files: await writeNew(new Map(texts)), changes };
  });
}
