// The campaign model in a study, whose PATHs may also be written as the labs write them.
import { type Part, partOf } from "../kit/part.js";
import { isAddress } from "./paths/addresses.js";
import { narrowedTo } from "./check.js";
import { type CampaignExample, front } from "./front.js";
import { campaign } from "./model.js";
import type { CampaignOptions, CampaignView } from "./files/options.js";
import { planOf } from "./plan/plan.js";
import type { CampaignInputs } from "./files/prepared.js";
import { observerOf } from "./scoring/observer.js";
import type { Rules } from "./scoring/rules.js";
import { totalScore } from "./scoring/score.js";

const plain = partOf(campaign, {
  key: "campaign",
  field: "campaign",
  beginnings: ["config", "campaign", "demographics", "health"],
  front,
  loadReader: async () => (await import("./input/study.js")).reader,
});

export const campaignPart: Part<CampaignInputs, CampaignOptions, CampaignView, CampaignExample> = {
  ...plain,
  takesLoose: (path, inputs) => inputs.campaign !== undefined && isAddress(path),
  override: (inputs, ...rest) => ({ ...plain.override(inputs, ...rest), chosen: inputs.chosen }),
  checks: {
    ...plain.checks,
    ofRow: (inputs, problems) => planOf(inputs.campaign!, problems),
    narrowed: narrowedTo,
  },
  assumptions: (inputs) => [...(inputs.chosen ?? []), ...campaign.assumptions!(inputs.campaign!)],
  fitting: {
    within: (inputs, years) => ({ ...inputs, campaign: inputs.campaign && { ...inputs.campaign, years, reports: [] } }),
    observer: (inputs, rules, seed) => observerOf(inputs.campaign!, rules as Rules, seed),
    score: (rules, values) => totalScore(rules as Rules, values),
  },
};
