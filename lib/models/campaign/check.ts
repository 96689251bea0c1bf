// What is checked before a run, beyond what compiling finds. The trial function is built without this module.
import type { Problems } from "../../input/problems.js";
import { askForAdvice } from "./compile/adviser.js";
import { checkReports } from "./output/check-reports.js";
import { checkHealth } from "./output/health.js";
import { checkYears } from "./output/years.js";
import { eventsChangedFrom } from "./paths/override.js";
import { planOf } from "./plan/plan.js";
import type { CampaignFiles, CampaignInputs } from "./files/prepared.js";
import { checkUnreadKeys } from "./plan/unread-keys.js";

export function checkCampaign(files: CampaignFiles, problems: Problems): void {
  askForAdvice(problems);
  const plan = planOf(files, problems);
  checkReports(files, plan, problems);
  checkUnreadKeys(files, plan, problems);
  checkHealth(files, plan, problems);
  const { clock } = plan;
  checkYears(files, clock, problems);
  const [first, last] = [clock.years[0], clock.years[clock.steps - 1]].map(Math.floor);
  if (files.years && !(files.years[0] <= files.years[1] && files.years[0] <= last && files.years[1] >= first)) {
    problems.error(
      { option: "--years" },
      `None of these years is simulated.`,
      `Give a span within ${first}-${last}, or change the config's Simulation_Duration.`,
    );
  }
}

/** A lab's scenarios mostly differ in events that no parameter row touches, and are then screened once for all. */
export function narrowedTo(
  { campaign }: CampaignInputs,
  file: string,
): { inputs: CampaignInputs; contents: () => object } {
  const files = eventsChangedFrom(campaign!, file);
  const documents = [files.config, files.campaign, ...files.demographics].map((one) => one?.value);
  const withoutName = (key: string, value: unknown): unknown => (key === "Campaign_Filename" ? undefined : value);
  return { inputs: { campaign: files }, contents: () => ({ campaign: JSON.stringify(documents, withoutName) }) };
}
