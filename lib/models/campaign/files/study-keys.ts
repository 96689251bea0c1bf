// The campaign model's keys in a study file.
import * as z from "zod";
import { either, file, flag, type KeysOf } from "../../kit/schema.js";
import { OLDEST } from "./health.js";

const weight = z.number().min(0).max(1).optional();

export const KEYS = {
  campaign: z
    .strictObject({
      config: file.optional().describe("An EMOD config, its folder, or a campaign file."),
      project: file.optional().describe("A lab's project: the folder that holds InputFiles/Templates."),
      ingestForm: file.optional().describe("The form that says where each column of the parameter sets goes."),
      allowUnsupported: flag.optional(),
    })
    .optional(),
  reports: either([z.string(), z.array(z.string())], "a list such as [by-age, events]")
    .optional()
    .describe("EMOD's reports to write for every trial."),
  health: z
    .strictObject({
      convention: z.string().optional().describe("GBD, which is the default, or EMODAnalyzeR."),
      weights: z
        .strictObject({ early: weight, symptomatic: weight, aids: weight, untreated: weight, onArt: weight })
        .optional()
        .describe("Disability weights. GBD has early, symptomatic, aids and onArt; EMODAnalyzeR untreated and onArt."),
      lifeTable: z
        .record(z.string(), z.number().min(0).max(OLDEST))
        .optional()
        .describe("By age, the years left to live."),
      lifeExpectancy: z.int().min(1).max(OLDEST).optional().describe("The age that everyone would have lived to."),
    })
    .optional()
    .describe("How an HIV campaign's DALYs are counted."),
};

export type CampaignKeys = KeysOf<typeof KEYS>;
