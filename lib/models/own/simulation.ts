import { programFor } from "../../code/code.js";
import { Stream } from "../../random/stream.js";
import { ALL } from "../layout.js";
import type { Simulation } from "../model.js";
import { decoded } from "./basics/parameters.js";
import type { OwnModel } from "./basics/prepared.js";

function frozen<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || Object.isFrozen(value)) return value;
  for (const held of Object.values(value)) frozen(held);
  return Object.freeze(value);
}

function notLaidOut(): never {
  throw new Error("A model that records its measures has no columns until the runner has given it some.");
}

/** It needs the model's code only when a trial is run. */
export function ownSimulation(model: OwnModel, seed: number): Simulation {
  const parameters = decoded(model.parameters) as object;
  const data = frozen(model.data);
  const trials = Stream.fromSeed(seed).named("trials");
  return {
    stored: [],
    derivations: [],
    headline: { title: model.name, series: { measure: "", group: ALL, periods: [], use: "summary" } },
    recorder: {
      measures: new Map(model.measures),
      run: (trial, record) =>
        programFor(model.code).runTrial({ trial, parameters, data, luck: trials.numbered(trial) }, record),
    },
    runTrial: notLaidOut,
    describeTrial: notLaidOut,
    tables: () => [],
  };
}
