// A model that its user wrote with `defineModel`.
import { isCodeFile } from "../../code/code.js";
import type { Model } from "../model.js";
import { overrideParameters } from "./basics/override.js";
import { parameterValues } from "./basics/parameters.js";
import type { OwnModel } from "./basics/prepared.js";
import { ownSimulation } from "./simulation.js";

export const own: Model<OwnModel, object> = {
  name: "own",
  resultsVersion: 1,
  takes: "a model of your own (.mjs, .js or .ts)",
  options: [],
  recognises: async (files, path) => isCodeFile(path) && (await files.kindOf(path)) !== "folder",
  loadReader: () => import("./input/reader.js"),
  override: overrideParameters,
  inputValues: parameterValues,
  // Defaults are checked as they are read, and changes as they are made.
  check: () => undefined,
  scenarios: () => ["baseline"],
  settings: () => ({}),
  titleOf: ({ name, description }) => ({ name, description }),
  codeOf: ({ code }) => code,
  simulation: (model, _, seed) => ownSimulation(model, seed),
};
