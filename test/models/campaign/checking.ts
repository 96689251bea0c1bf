// Checks a small campaign without running it.
import { describeProblem, type Problem } from "../../../lib/base/errors.js";
import { readJsonDocument } from "../../../lib/input/json-document.js";
import { Problems } from "../../../lib/input/problems.js";
import { campaign } from "../../../lib/models/campaign/model.js";
import { overrideFiles } from "../../../lib/models/campaign/paths/override.js";
import { soundPlanOf } from "../../../lib/models/campaign/plan/plan.js";
import { filesOf, type Keys, type Setting } from "./campaigns.js";

interface Changes {
  set?: Record<string, number | string>;
  /** A second demographics file. */
  overlay?: Keys;
}

export function check(events: Keys[], { set = {}, overlay, ...setting }: Setting & Changes = {}) {
  const problems = new Problems();
  const [config, campaignFile, ...demographics] = Object.entries({
    ...filesOf(events, setting),
    ...(overlay && { "overlay.json": overlay }),
  }).map(([name, value]) => readJsonDocument(Buffer.from(JSON.stringify(value, null, 1)), name, problems));
  const files = overrideFiles(
    { config, campaign: campaignFile, demographics, isBare: false, allowUnsupported: false },
    Object.entries(set).map(([path, value]) => ({ path, value, at: { option: "--set" } })),
    problems,
  );
  campaign.check(files, problems);
  return {
    files,
    plan: soundPlanOf(files),
    /** All but the warning that this world has no Society. */
    said: (level?: Problem["level"]) =>
      problems.all
        .filter((one) => (level ?? one.level) === one.level && !one.problem.includes("has no Society"))
        .map((one) => `${one.level}: ${describeProblem(one)}`),
  };
}
