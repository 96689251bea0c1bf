// The shape of a study's `calibrate`.
import * as z from "zod";
import { either, file, name } from "../../models/kit/schema.js";

const ends = z.tuple([z.number(), z.number()]);
const choice = z.strictObject({
  measure: z.string().optional(),
  group: name.optional(),
  year: z.int().optional(),
  from: z.int().optional().describe("This year and all later ones."),
});

/** `changes` is the shape of a set of overrides. */
// oxlint-disable-next-line typescript/explicit-function-return-type
export function calibrationSchema<Changes extends z.ZodType>(changes: Changes) {
  return z
    .strictObject({
      targets: file.optional().describe("A table with the columns measure, group, year, value and sd."),
      ingestForm: file.optional().describe("In its place, a lab's form, which has both targets and ranges."),
      ranges: z
        .record(
          z.string(),
          either(
            [
              ends,
              z.strictObject({ log: ends }),
              z.strictObject({ scale: ends }),
              z.strictObject({ whole: z.tuple([z.int(), z.int()]) }),
            ],
            "[low, high], { log: [low, high] }, { scale: [low, high] } or { whole: [low, high] }",
          ),
        )
        .optional()
        .describe("By PATH, marker or name under `parameters`: the values that it may have."),
      members: z.int().min(2).max(5000).optional().describe("The size of the ensemble. 250 by default."),
      waves: z.int().min(1).max(20).optional().describe("How many times the members are moved. 4 by default."),
      widen: z.number().positive().optional().describe("A factor on every target's standard deviation."),
      observedChance: z
        .boolean()
        .optional()
        .describe("Whether the observations hold as much chance as one run. True by default, but for a form."),
      holdOut: either([choice, z.array(choice)], "{ measure, group, year, from }, or a list of them")
        .optional()
        .describe("Targets that only test the fit."),
      from: file.optional().describe("An earlier calibration's run folder, or a table of parameter sets."),
      seenUntil: z.int().optional().describe("For such a table: the last year of the data that it was fitted to."),
      scenario: name.optional().describe("Which of a workbook's own scenarios is fitted. The first by default."),
      early: z
        .strictObject({ waves: z.int().min(1), set: changes })
        .optional()
        .describe("Overrides of the first waves alone, such as a smaller population."),
    })
    .describe("Fits parameters to observations. The run's trials are then the fitted ensemble.");
}
