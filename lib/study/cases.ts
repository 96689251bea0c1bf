// A run's inputs in the parts' terms, whether it is of a study or of one model alone.
import { Problems } from "../input/problems.js";
import type { AnyPart, Inputs } from "../models/kit/part.js";
import type { Model } from "../models/model.js";
import { STUDY } from "./model.js";
import { memberOf } from "./basics/parameter-sets.js";
import { type Parts, partsUsed } from "./basics/parts.js";
import { inputsAt, type Study } from "./basics/study.js";

interface Planned {
  model: Model;
  prepared: unknown;
}

export function studyIn({ model, prepared }: Planned): Study | undefined {
  return model.name === STUDY ? (prepared as Study) : undefined;
}

function inputsAlone(parts: Parts, { model, prepared }: Planned): Inputs {
  const field = parts.find(({ alone }) => alone?.model.name === model.name)?.alone!.field;
  return field === undefined ? {} : { [field]: prepared };
}

/** The first leads. */
export function partsIn(parts: Parts, run: Planned): AnyPart[] {
  return partsUsed(parts, studyIn(run) ?? inputsAlone(parts, run));
}

/** What a trial runs on: its inputs, the model's own scenario, and the number that addresses its draws. */
export function trialIn(
  parts: Parts,
  run: Planned,
  { scenario: id, point = 0, trial = 1 }: { scenario: string; point?: number; trial?: number },
): { inputs: Inputs; base: string; luck: number } {
  const study = studyIn(run);
  if (!study) return { inputs: inputsAlone(parts, run), base: id, luck: trial };
  const scenario = study.scenarios.find((one) => one.id === id)!;
  const { row, luck = trial } = study.parameterSets ? memberOf(study.parameterSets, trial) : {};
  return { inputs: inputsAt(parts, study, { scenario, point, row }, new Problems()), base: scenario.base, luck };
}
