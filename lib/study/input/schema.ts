// The shape of a study file. schema/study.schema.json is generated from it, for editors.
import * as z from "zod";
import { either, file, type KeysOf, name } from "../../models/kit/schema.js";
import { calibrationSchema } from "./calibration-schema.js";
import { economicsSchema } from "./economics-schema.js";

const value = either([z.string().min(1), z.number(), z.boolean()], "a number, text, true or false");
const listValue = z.array(z.json());
const change = either([value, listValue, z.strictObject({ scale: z.number() })], "a value, a list, or { scale: 1.5 }");
const changes = z.record(z.string(), change).describe("Input values by PATH: a value, or { scale: factor }.");
const ends = z.tuple([z.number(), z.number()]);
const ranges = z
  .record(
    z.string(),
    either(
      [ends, z.strictObject({ scale: ends }), z.strictObject({ whole: z.tuple([z.int(), z.int()]) })],
      "[low, high], { scale: [low, high] } or { whole: [low, high] }",
    ),
  )
  .describe("By PATH: [low, high], { scale: [low, high] } or { whole: [low, high] }.");
const sample = z.strictObject({ points: z.int().min(1), ranges });
const places = z.strictObject({
  file,
  sheet: z.string().optional(),
  name: z.string().optional().describe("The header of the places' names."),
  population: z.string().optional().describe("The header of their populations."),
  groupBy: either([z.string(), z.array(z.string())], "a header, a list of them, or none").optional(),
});

const ABOUT = { $schema: z.string().optional(), name: name.optional(), description: z.string().optional() };

const COMMON = {
  trials: z.int().min(1).optional(),
  seed: z.int().min(0).optional(),
  years: either(
    [z.tuple([z.int(), z.int()]), z.string().regex(/^\d{4} *[-–] *\d{4}$/, "Give the years as 2020-2040")],
    "the years as 2020-2040",
  ).optional(),
  keep: z.enum(["summary", "full"]).optional(),
  precision: either([z.number(), z.string()], "a share such as 1%")
    .optional()
    .describe("Add trials until the measure's mean is this precise, such as 1%."),
  maxTrials: z.int().min(1).optional(),
  measure: z.string().optional().describe("What precision and sensitivity go by. The main result by default."),
  group: name.optional(),
  year: z.int().optional(),
  set: changes.optional(),
  parameterSets: file.optional().describe("A table whose row n is used by trial n, or `none`."),
  parameters: z
    .record(
      z.string(),
      either(
        [
          z.string().min(1),
          z.record(z.string(), either([value, listValue], "a formula such as 1 - value, or a list of them")),
          z.null(),
        ],
        "{ PATH: value }, with quotes round any formula that has a comma",
      ),
    )
    .optional()
    .describe(
      "By column of the parameter sets, or by calibrated parameter: each PATH that it sets, with a formula of `value`.",
    ),
  calibrate: calibrationSchema(changes).optional(),
  economics: economicsSchema.optional(),
  scenarios: either([file, z.record(z.string().min(1), changes.nullable())], "a CSV file, or named sets of overrides")
    .optional()
    .describe("Named sets of overrides, or a table with a row for each."),
  sweep: z
    .strictObject({
      grid: z
        .record(
          z.string(),
          either(
            [z.array(either([value, listValue], "a value or a list")), z.strictObject({ scale: z.array(z.number()) })],
            "a list of values, or { scale: [0.5, 1, 2] }",
          ),
        )
        .optional(),
      list: either([file, z.array(changes)], "a CSV file, or a list of points").optional(),
      latinHypercube: sample.optional(),
      sobol: sample.optional(),
      catchments: either([file, places], "a CSV or xlsx file, or { file, sheet, name, population, groupBy }")
        .optional()
        .describe("A list of places, with their names and populations, and any staff or rates of their own."),
    })
    .optional(),
  sensitivity: z
    .strictObject({
      method: z.enum(["tornado", "sobol"]),
      ranges,
      samples: z.int().min(2).optional().describe("For sobol. 256 by default."),
    })
    .optional(),
};

/** The keys of a study with any model. */
export type StudyFile = KeysOf<typeof ABOUT & typeof COMMON>;

/** `models` are the keys that name the parts, and `others` the rest of theirs. */
export function studySchemaWith(models: z.ZodRawShape, others: z.ZodRawShape): z.ZodObject {
  return z.strictObject({ ...ABOUT, ...models, ...COMMON, ...others });
}
