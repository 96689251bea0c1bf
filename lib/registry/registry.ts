// The one place that lists the models. To add one, give it a folder under lib/models and a line here.
import { campaignPart } from "../models/campaign/part.js";
import type { Part } from "../models/kit/part.js";
import { linkedPart } from "../models/linked/part.js";
import type { Model, ModelOptions } from "../models/model.js";
import { ownPart } from "../models/own/part.js";
import { workforcePart } from "../models/workforce/part.js";
import { modelsOf } from "../study/model.js";

/** Where a study has several, the first leads. An input is offered to the last first. */
export const PARTS = [
  // One line for each model.
  workforcePart,
  campaignPart,
  linkedPart,
  ownPart,
] as const;

/** What a run can be of: a study of any of those, or one of them alone. */
export const MODELS: readonly Model[] = modelsOf(PARTS);

type Declared<One> =
  One extends Part<infer _Own, infer Options, infer View, infer Example>
    ? { options: (all: Options) => void; view: (all: View) => void; example: Example }
    : never;
type Registered = Declared<(typeof PARTS)[number]>;
/** A union of functions takes only what each of them takes. */
type Together<Takers> = [Takers] extends [(all: infer All) => void] ? All : never;

export type EveryOption = ModelOptions & Together<Registered["options"]>;
export type EveryView = Together<Registered["view"]>;
export type ExampleName = Registered["example"];
