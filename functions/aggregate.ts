import { aggregateStep } from "../lib/cloud/steps/aggregate.js";
import { handlerFor } from "./handler.js";

export const handler = handlerFor("aggregate", aggregateStep, ({ state }, result) => ({
  runId: state.runId,
  next: result?.next,
}));
