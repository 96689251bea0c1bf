import { type Front, YEARS } from "../kit/front.js";
import { flatFolderOf } from "./flat-folder.js";
import type { CampaignOptions, CampaignView } from "./files/options.js";
import type { CampaignInputs } from "./files/prepared.js";

/** EMOD takes a Run_Number below this. */
const RUN_NUMBERS = 65_536;

export type CampaignExample = "campaign" | "country" | "project" | "calibration";

export const front: Front<CampaignInputs, CampaignOptions, CampaignView, CampaignExample> = {
  options: {
    years: YEARS,
    allowUnsupported: { help: "run a campaign despite config settings that are not modelled" },
    reports: {
      help: "EMOD's reports to write for every trial: by-age, events, transmission, art",
      value: { shown: "names", kind: "names", example: "by-age,events" },
    },
  },
  views: {
    events: { help: "print a campaign's ReportEventRecorder.csv", isReport: true },
    byAge: { help: "print a campaign's ReportHIVByAgeAndGender.csv", isReport: true },
    transmission: { help: "print a campaign's TransmissionReport.csv", isReport: true },
    art: { help: "print a campaign's ReportHIVART.csv", isReport: true },
  },
  examples: {
    campaign: { folders: { campaign: "." }, input: "campaign.json" },
    country: { folders: { country: "country" }, input: "country" },
    project: { folders: { project: "project" }, input: "project" },
    calibration: { folders: { calibration: "calibration", country: "country" }, input: "calibration/study.yaml" },
  },
  help: {
    input: "an EMOD config.json, its folder, or a campaign file",
    set: "config/x_Base_Population=2",
    trial: "for a campaign, InsetChart.json",
    start: ["Or, for an HIV programme:", "carecast init --example country", "carecast run country"],
  },
  loadReporter: async () => (await import("./reporter.js")).reporter,
  hasNoScenarios: true,
  ownJson: /"(Events|Simulation_Type)"\s*:/,
  folder: {
    takes: "a lab's project, the folder that holds InputFiles/Templates",
    recognises: async (files, path) => (await import("./project/project.js")).isProject(files, path),
    study: { campaign: { project: "." } },
    help: "write study.yaml, which runs this lab's project and can be edited",
    studyFile: async (...given) => (await import("./input/study.js")).studyFileOf(...given),
  },
  scoring: {
    help: {
      command: "give the labs' score of a by-age report, or of each trial of a run",
      form: "a lab's ingest form",
      report: "a ReportHIVByAgeAndGender.csv",
    },
    whenFloored:
      "A few such rows swamp the rest. Where the model gives 0 or 1, simulate more people; elsewhere it is far from the observation.",
    read: async (...given) => (await import("./form/scorer.js")).readScorer(...given),
  },
  trialInputs: {
    help: "write the folder in which EMOD runs this trial",
    howToRun: ["To run EMOD there:", "Eradication -C config.json -I . -O output"],
    of: ({ campaign }, scenario, luck) => flatFolderOf(campaign!, scenario, luck % RUN_NUMBERS),
  },
};
