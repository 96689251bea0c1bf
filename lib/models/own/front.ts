import type { Front } from "../kit/front.js";
import type { OwnInputs } from "./basics/prepared.js";

export const front: Front<OwnInputs, object, unknown, "model"> = {
  options: {},
  hasNoScenarios: true,
  examples: { model: { folders: { model: "." }, input: "outbreak.mjs" } },
  help: {
    input: "a model of your own (.mjs, .js or .ts)",
    start: ["Or, for a model of your own:", "carecast init --example model", "carecast run outbreak.mjs"],
  },
};
