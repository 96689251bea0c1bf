import type { StackSettings, State } from "../lib/cloud/protocol.js";
import { type PlanEvent, planStep } from "../lib/cloud/steps/plan.js";
import { handlerFor } from "./handler.js";

const stack: StackSettings = JSON.parse(process.env.CARECAST_SETTINGS ?? "{}");

export const handler = handlerFor<PlanEvent, State>(
  "plan",
  (bucket, event) => planStep(bucket, stack, event),
  ({ execution }, state) => ({
    runId: state?.runId,
    execution: execution.Name,
    next: state?.next,
    cause: state?.cause,
  }),
);
