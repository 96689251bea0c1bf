// The shape of a study's `economics`.
import * as z from "zod";
import type { Spelling } from "../../models/kit/part-reader.js";
import { either, flag } from "../../models/kit/schema.js";

// Far beyond any budget in any currency, and far from overflowing a sum.
const MOST_MONEY = 1e18;
const money = z.number().min(0).max(MOST_MONEY);
const year = z.int().min(0).max(9999);
const AMOUNTS = [money, z.tuple([money, money]), z.strictObject({ mean: money, sd: money })] as const;
const AMOUNT = "a number from 0 with no currency, [low, high] or { mean: 120, sd: 20 }";
const amount = either(AMOUNTS, AMOUNT);
const prices = (about: string): z.ZodOptional<z.ZodRecord<z.ZodString, typeof amount>> =>
  z.record(z.string(), amount).optional().describe(about);
const rate = z.number().min(0, "Give a rate such as 3% or 0.03").max(0.5, "Give a rate such as 3% or 0.03");

const YEAR_SPAN = /^(\d{1,4})(?: *[-–] *(\d{1,4}))?$/;

const PRICES = {
  events: prices("By a campaign's event, the price of one."),
  personYears: prices("The price of a year on ART, or of holding an intervention, by its name."),
  measures: prices("By MEASURE or MEASURE/GROUP of summary.csv, the price of one unit."),
  salaries: prices("By role or `all`, for one worker and one year, in place of the study's."),
  hires: prices("By role or `all`, the price of recruiting one of the staff's `hires`."),
  students: prices("By role or `all`, the price of training one of the staff's `intake`."),
  fixed: z
    .record(
      z.string(),
      either([...AMOUNTS, z.record(z.string().regex(YEAR_SPAN), amount)], `${AMOUNT}, or those by year`),
    )
    .optional()
    .describe("By any name, a cost in every counted year, or in some: { 2026: 50000, 2027-2030: 8000 }."),
  campaignCost: flag.optional().describe("Whether the campaign's own Cost_To_Consumer counts. It does not by default."),
};

const measure = z.string().min(1).optional();

export const economicsSchema = z
  .strictObject({
    currency: z.string().min(1).optional(),
    priceYear: year.optional().describe("The year whose money every price is in."),
    source: z.string().optional().describe("Where the prices are from, or that they are made up."),
    years: either(
      [z.tuple([year, year]), z.string().regex(YEAR_SPAN, "Give the years as 2025-2040")],
      "the years as 2025-2040",
    )
      .optional()
      .describe("The years that are counted. All that are reported by default."),
    discount: either(
      [rate, z.strictObject({ costs: rate.optional(), health: rate.optional() })],
      "a rate such as 3%, or { costs: 3%, health: 0 }",
    )
      .optional()
      .describe("The yearly rate. 3% by default."),
    baseYear: year.optional().describe("The year that is discounted to."),
    threshold: z.number().min(0).max(1e15).optional().describe("What one will pay for a DALY averted."),
    population: z
      .strictObject({ people: z.number().positive().max(1e11), year })
      .optional()
      .describe("The real population that a campaign's counts are scaled to."),
    staff: z.enum(["needed", "employed", "none"]).optional().describe("Whose salaries count."),
    pricesIncludeStaff: flag.optional().describe("Whether the prices of events and person-years cover staff time."),
    outcomes: z
      .strictObject({ dalys: measure, infections: measure, deaths: measure })
      .optional()
      .describe("The measures that hold these, for a model of your own."),
    ...PRICES,
    scenarios: z
      .record(z.string().min(1), z.strictObject(PRICES).nullable())
      .optional()
      .describe("By scenario, the prices that it adds or replaces."),
  })
  .describe("Prices and discounting, for `carecast value` and the report.");

export type EconomicsKeys = z.infer<typeof economicsSchema>;
export type PriceKeys = Pick<EconomicsKeys, keyof typeof PRICES>;

export const ECONOMICS_SPELLING: Spelling = {
  shares: ["discount", "discount/costs", "discount/health"],
  amounts: ["economics"],
  forms: { economics: () => undefined },
};
