import { trialsStep } from "../lib/cloud/steps/trials.js";
import { handlerFor } from "./handler.js";

export const handler = handlerFor("trial", trialsStep, ({ runId, item }) => ({
  runId,
  ...("trials" in item && item.trials[0]),
  ...("members" in item && item.members),
}));
