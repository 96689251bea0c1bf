// The shape of a study file. schema/study.schema.json is generated from it, for editors.
import * as z from "zod";

const either = <const Options extends readonly z.ZodType[]>(options: Options, wanted: string): z.ZodUnion<Options> =>
  z.union(options, { error: `Give ${wanted}` });
const name = either([z.string().min(1), z.number()], "a name");
const file = z.string().min(1);
const value = either([z.string().min(1), z.number(), z.boolean()], "a number, text, true or false");
const change = either([value, z.strictObject({ scale: z.number() })], "a value, or { scale: 1.5 }");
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
const byRole = z.record(z.string(), z.number().min(0));
const flag = either([z.boolean(), z.enum(["yes", "no"])], "true or false");

export const studySchema = z.strictObject({
  $schema: z.string().optional(),
  name: name.optional(),
  description: z.string().optional(),
  workforce: z
    .strictObject({
      workbook: file.describe("A workbook or a folder of CSV sheets, from the study file's folder."),
      scenarios: z.array(name).min(1).optional(),
      rounding: z.enum(["early", "late", "none"]).optional(),
      stochastic: flag.optional(),
      corrections: flag.optional(),
      shoulderYears: z.int().optional(),
      populationSheet: z.string().optional(),
    })
    .optional(),
  campaign: z
    .strictObject({
      config: file.describe("An EMOD config, its folder, or a campaign file."),
      allowUnsupported: flag.optional(),
    })
    .optional(),
  links: z
    .array(
      z.strictObject({
        task: name.describe("The task's Indicator."),
        event: z.string().optional(),
        personYears: z.literal("ART").optional(),
        contacts: z.number().min(0).optional().describe("For each event or person-year. 1 by default."),
        mode: z
          .enum(["replace", "add"])
          .optional()
          .describe("What becomes of the task's own contacts. replace by default."),
      }),
    )
    .optional(),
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
  scenarios: z.record(z.string().min(1), changes.nullable()).optional().describe("Named sets of overrides."),
  sweep: z
    .strictObject({
      grid: z
        .record(
          z.string(),
          either(
            [z.array(value), z.strictObject({ scale: z.array(z.number()) })],
            "a list of values, or { scale: [0.5, 1, 2] }",
          ),
        )
        .optional(),
      list: either([file, z.array(changes)], "a CSV file, or a list of points").optional(),
      latinHypercube: sample.optional(),
      sobol: sample.optional(),
      catchments: file.optional().describe("A CSV file with name, population and a column for each role's staff."),
    })
    .optional(),
  sensitivity: z
    .strictObject({
      method: z.enum(["tornado", "sobol"]),
      ranges,
      samples: z.int().min(2).optional().describe("For sobol. 256 by default."),
    })
    .optional(),
  staff: byRole.optional().describe("Today's staff by role, or `all`."),
  salaries: byRole.optional().describe("The yearly cost of one worker, by role."),
  perTask: flag
    .optional()
    .describe("Write each task's figures and PACE-HRH's tables. True by default up to 100 cases."),
});

export type StudyFile = z.infer<typeof studySchema>;

export function studyJsonSchema(): object {
  return { title: "Carecast study", ...z.toJSONSchema(studySchema, { io: "input" }) };
}
