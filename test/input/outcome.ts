import { createHash } from "node:crypto";
import { widthOf } from "../../lib/models/layout.js";
import type { WorkforceTrial } from "../../lib/models/workforce/engine/result.js";
import type { PlanOptions } from "../../lib/run/prepare.js";
import { simulate } from "../support/workbooks.js";

/** The first trial's own result, and the stored values, which coverage and roles also decide. */
export async function firstTrial(input: string, options?: PlanOptions) {
  const { simulation } = await simulate(input, options);
  const values = new Float64Array(widthOf(simulation.stored));
  return { result: simulation.describeTrial(1, values, {}) as WorkforceTrial, series: simulation.stored, values };
}

/** A hash that two inputs share only if their first trials agree to the last bit. */
export async function outcomeOf(input: string, options?: PlanOptions) {
  const { result, series, values } = await firstTrial(input, options);
  return createHash("sha256")
    .update(JSON.stringify([result, series]))
    .update(values)
    .digest("hex");
}
