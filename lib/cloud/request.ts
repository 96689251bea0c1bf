// The input of an execution, as typed in the console or sent by a schedule. docs/aws.md describes it.
import * as z from "zod";
import { InputError, type Problem } from "../base/errors.js";
import { flagsOf } from "../models/kit/flags.js";
import type { Flag } from "../models/kit/front.js";
import { type EveryOption, PARTS } from "../registry/registry.js";
import { isSafeKey } from "../store/store.js";
import { CHECKPOINT_SECONDS, PREFIX, RUN_ID, SCHEDULE_NAME } from "./protocol.js";

const runId = z.string().regex(RUN_ID, "Use up to 64 letters, digits, - and _");

const sharing = {
  trialsPerInvocation: z.union([z.int().min(1), z.literal("auto")]).optional(),
  reduce: z.enum(["auto", "staged"]).optional(),
};

const checkpointSeconds = z.number().min(0).max(CHECKPOINT_SECONDS.standard).optional();

function schemaOf({ value }: Flag): z.ZodType {
  if (!value) return z.boolean();
  if (value.kind === "choice") return z.enum(value.choices);
  return { whole: z.int(), text: z.string(), years: z.tuple([z.int(), z.int()]), names: z.array(z.string()) }[
    value.kind
  ];
}

const modelOptions = Object.fromEntries(
  [...flagsOf(PARTS, "options")].map(([name, flag]) => [name, schemaOf(flag).optional()]),
) as { [Name in Exclude<keyof EveryOption, "scenarios" | "set">]: z.ZodOptional<z.ZodType<EveryOption[Name]>> };

export const runSettings = z.strictObject({
  input: z
    .string()
    .refine(
      (key) => key.startsWith(PREFIX.inputs) && isSafeKey(key.replace(/\/$/, "")),
      `Give a key under ${PREFIX.inputs} in the stack's bucket`,
    )
    .optional(),
  model: z.string().regex(SCHEDULE_NAME, "Give the name of one of the stack's models").optional(),
  skipFailed: z.boolean().optional(),
  trials: z.int().min(1).optional(),
  seed: z.int().min(0).optional(),
  scenarios: z.array(z.string()).optional(),
  ...modelOptions,
  set: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
  keep: z.enum(["summary", "full"]).optional(),
  precision: z.number().optional(),
  maxTrials: z.int().optional(),
  measure: z.string().optional(),
  group: z.string().optional(),
  year: z.int().optional(),
  maxCost: z.number().min(0).optional(),
  ...sharing,
});

export function namesInput({ input, model }: { input?: string; model?: string }): boolean {
  return input !== undefined || model !== undefined;
}

export const NO_INPUT = { path: ["input"], message: "Give input, or model for one of the stack's own" };

export const newRun = runSettings
  .extend({
    name: runId.optional(),
    checkpointSeconds,
    refresh: z.strictObject({ schedule: z.string().regex(SCHEDULE_NAME), scheduledTime: z.string() }).optional(),
  })
  .refine(namesInput, NO_INPUT);

export const plannedRun = z.strictObject({
  runId,
  repair: z.boolean().optional(),
  secondsPerTrial: z.number().positive().optional(),
  reportBytes: z.number().min(0).optional(),
  secondsPerMember: z.number().positive().optional(),
  secondsPerEarlyMember: z.number().positive().optional(),
  maxCost: runSettings.shape.maxCost,
  checkpointSeconds,
  ...sharing,
});

export type NewRunRequest = z.infer<typeof newRun>;
export type PlannedRunRequest = z.infer<typeof plannedRun>;

export function parseRequest(input: unknown): NewRunRequest | PlannedRunRequest {
  const isPlanned = typeof input === "object" && input !== null && "runId" in input;
  const parsed = (isPlanned ? plannedRun : newRun).safeParse(input);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map((issue): Problem => ({
      level: "error",
      at: { file: "the execution's input", path: issue.path.join("/") || undefined },
      problem: `${issue.message}.`,
      remedy: `The least that it needs is {"input": "${PREFIX.inputs}model_inputs.xlsx"}.`,
    })),
  );
}
