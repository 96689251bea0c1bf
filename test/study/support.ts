import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { run, type RunOptions, validate } from "../../lib/index.js";
import { EXAMPLE, readCsv, ROOT, scratch } from "../support/files.js";

export const WORKFORCE = { workforce: { workbook: EXAMPLE, scenarios: ["ScaleUp"] }, years: "2020-2024", trials: 20 };
export const COUNTRY = { campaign: { config: join(ROOT, "examples/country") } };

export function aStudy(study: object | string, files: Record<string, string | Uint8Array> = {}, name = "study.yaml") {
  const folder = scratch();
  for (const [file, contents] of Object.entries({
    [name]: typeof study === "string" ? study : stringify(study),
    ...files,
  }))
    writeFileSync(join(folder, file), contents);
  return join(folder, name);
}

export async function runStudy(study: object | string, files = {}, options: RunOptions = {}) {
  const result = await run(aStudy(study, files), { out: scratch(), workers: 1, ...options });
  const csv = (name: string) => readCsv(result.location, name);
  const summary = csv("summary.csv");
  const rows = (wanted: Record<string, string | number>, among = summary) =>
    among.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === String(value)));
  const means = (wanted: Record<string, string | number>) =>
    rows({ month: "", ...wanted }).map(({ mean }) => Number(mean));
  return { ...result, csv, rows, means };
}

export async function errorsOf(study: object | string, files = {}, options = {}) {
  return (await validate(aStudy(study, files), options)).filter(({ level }) => level === "error");
}

/** A campaign in which everyone has an event on the tenth day of each year, from 2020. */
export const YEARLY_VISIT = JSON.stringify({
  Use_Defaults: 1,
  Events: [
    {
      class: "CampaignEventByYear",
      Start_Year: 2020.025,
      Nodeset_Config: { class: "NodeSetAll" },
      Event_Coordinator_Config: {
        class: "StandardInterventionDistributionEventCoordinator",
        Number_Repetitions: 2,
        Timesteps_Between_Repetitions: 365,
        Intervention_Config: { class: "BroadcastEvent", Broadcast_Event: "Visited" },
      },
    },
  ],
});

export const LINKED = {
  workforce: { ...WORKFORCE.workforce, stochastic: false, rounding: "none" },
  campaign: { config: "campaign.json" },
  years: "2020-2021",
  trials: 2,
  set: { "config/Base_Year": 2020, "config/Simulation_Duration": 730, "config/Enable_Vital_Dynamics": 0 },
  links: [{ event: "Visited", task: "HIVTest", contacts: 0.5 }],
};
