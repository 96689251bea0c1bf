// The workforce model's keys in a study file.
import * as z from "zod";
import type { Spelling } from "../../kit/part-reader.js";
import { either, file, flag, type KeysOf, name } from "../../kit/schema.js";

const amount = z.number().min(0);
const uncertain = either([amount, z.tuple([amount, amount])], "a number from 0, or a range [low, high]");
const years = z.string().regex(/^\d{4}( *[-–] *\d{4})?$/);
const flow = either(
  [uncertain, z.record(years, uncertain)],
  "a number for every year, or numbers by year as { 2025: 4, 2026-2030: 6 }",
);
const supply = z.strictObject({
  now: uncertain.optional().describe("The staff at work in `year`."),
  year: z.int().optional().describe("When they were counted. The first reported year by default."),
  attrition: uncertain.optional().describe("The share who leave in each year."),
  intake: flow.optional().describe("The students who begin in a year."),
  trainingYears: uncertain.optional(),
  dropOut: uncertain.optional().describe("The share of students who never join the staff."),
  hires: flow.optional().describe("The trained people who join in a year."),
});
const staff = either(
  [uncertain, supply, z.record(years, uncertain)],
  "a number, numbers by year as { 2020: 12, 2030: 20 }, or { now, year, attrition, intake, trainingYears, dropOut, hires }",
);
const workingTime = z.strictObject({
  hoursPerWeek: amount.optional(),
  weeksPerYear: amount.optional(),
  daysOff: either(
    [amount, z.record(z.string(), amount)],
    "a number of days, or days by reason as { leave: 20, holidays: 12 }",
  )
    .optional()
    .describe("Working days lost in a year, in place of weeksPerYear."),
  daysPerWeek: amount.optional().describe("5 by default."),
  absence: amount.optional().describe("The share of the remaining time that is lost."),
  utilization: amount.optional().describe("In place of the workbook's MaxUtilization."),
});

export const KEYS = {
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
  staff: z.record(z.string(), staff).optional().describe("The staff there are and will be, by role or for `all`."),
  workingTime: z.record(z.string(), workingTime).optional().describe("By role, or for `all` the rest."),
  salaries: z
    .record(z.string(), amount)
    .optional()
    .describe("The yearly cost of one worker, by role or for `all` the rest."),
  perTask: flag
    .optional()
    .describe("Write each task's figures and PACE-HRH's tables. True by default up to 100 cases."),
};

export type WorkforceKeys = KeysOf<typeof KEYS>;

export const SPELLING: Spelling = {
  shares: ["attrition", "dropOut", "absence", "utilization"],
  amounts: ["staff", "salaries"],
  forms: {
    staff: (key) =>
      /^\d/.test(key)
        ? "Give years as 2026 or 2026-2030, each with a number, and with no `now` or other key beside them."
        : undefined,
  },
};
