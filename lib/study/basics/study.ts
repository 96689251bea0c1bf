// A study after reading, and the inputs that it gives at each point and scenario.
import { Problems } from "../../input/problems.js";
import type { Inputs } from "../../models/kit/part.js";
import type { Override, OwnSettings } from "../../models/model.js";
import type { Calibration } from "./calibration.js";
import type { Economics } from "./economics.js";
import { overridesOfRow, type ParameterSets } from "./parameter-sets.js";
import { overrideInputs, type Parts } from "./parts.js";
import { axesScaledBy, overridesAt, type Sweep } from "./sweep.js";

export interface StudyScenario {
  id: string;
  /** The model's own scenario that it starts from. */
  base: string;
  overrides: Override[];
}

/** The parts' fields lie beside these, so a study is also the inputs before any case has changed them. */
export interface Study {
  name?: string;
  description?: string;
  scenarios: StudyScenario[];
  sweep: Sweep;
  /** What of the study's `set` waits until a case has chosen its files. */
  firstWord?: Override[];
  /** With a calibration, these are stand-ins until a run puts its fitted ensemble in their place. */
  parameterSets?: ParameterSets;
  calibration?: Calibration;
  economics?: Economics;
  /** From `--set`. They follow a scenario's, and so beat them. */
  lastWord: Override[];
  runSettings: OwnSettings;
}

/** `row` is of the parameter sets, if there are any. */
export interface StudyCase {
  scenario: StudyScenario;
  point: number;
  row?: number;
}

export function inputsAt(parts: Parts, study: Study, chosen: StudyCase, problems: Problems): Inputs {
  const ofRow = study.parameterSets ? overridesOfRow(study.parameterSets, chosen.row ?? 0) : [];
  const overrides = [...(study.firstWord ?? []), ...ofRow, ...overridesOfCase(parts, study, chosen)];
  return overrideInputs(parts, study, overrides, problems);
}

/** At the first point and row, before any scenario's changes. */
export function commonInputs(parts: Parts, study: Study): Inputs {
  return inputsAt(parts, study, { scenario: { id: "", base: "", overrides: [] }, point: 0 }, new Problems());
}

export function overridesOfCase(parts: Parts, study: Study, { scenario, point }: StudyCase): Override[] {
  const ofPoint = overridesAt(study.sweep, point);
  const later = scenario.overrides.filter((one) => axesScaledBy(one, study.sweep).length > 0);
  // What is unknown in a place stays so.
  const isKnown = ({ path }: Override): boolean =>
    ofPoint.some((one) => one.path === path) || !parts.some((part) => part.isUnknown?.(path, study));
  return [
    ...scenario.overrides.filter((one) => !later.includes(one)),
    ...study.lastWord,
    ...ofPoint,
    ...later.filter(isKnown),
  ];
}
