// Reads the campaign model's share of a study.
import { InputError, type Place } from "../../../base/errors.js";
import { Problems } from "../../../input/problems.js";
import type { Cases, PartReader, PartReading, PathRules, SweptCases, TableRules } from "../../kit/part-reader.js";
import { fileNamed, flagOf, optionsWith, warnOfNoRows } from "../../kit/reading.js";
import type { Override } from "../../model.js";
import { plainTargets, targetsOf, withoutIdlePrefix } from "../paths/addresses.js";
import { isMarker } from "../files/markers.js";
import { readForm } from "../form/for-model.js";
import { openForm } from "../form/pages.js";
import { isRenaming, overrideFiles } from "../paths/override.js";
import { soundPlanOf } from "../plan/plan.js";
import type { CampaignFiles, CampaignInputs } from "../files/prepared.js";
import { Choices } from "../project/choices.js";
import { guideFor } from "../project/form-choice.js";
import { projectIn } from "../project/project.js";
import { studyFileFor } from "../project/project-study.js";
import { CAMPAIGN_COLUMN, type CampaignReading } from "../project/reading.js";
import { projectScenarios } from "../project/scenario-choice.js";
import { pathOfTable } from "../project/table-choice.js";
import { configPathOf, noteUnlistedOverlays, readCampaign, withScriptsValues } from "../project/templates.js";
import { type CampaignKeys, KEYS } from "../files/study-keys.js";
import { isTemplate, warnOfTemplates } from "../reading/labs.js";
import { NamedFiles } from "../reading/named-files.js";
import { isForHealth, weightPaths } from "../files/health.js";
import { matchPath } from "../../paths.js";
import { healthIn } from "./health.js";

export const reader: PartReader<CampaignKeys, CampaignInputs> = {
  keys: KEYS,
  sample: "campaign: { config: config.json }",
  scenarioColumn: CAMPAIGN_COLUMN,
  checkKeys({ study: { campaign, reports, health }, root, problems }) {
    if (campaign && campaign.config === undefined && campaign.project === undefined)
      problems.error(
        root.child("campaign").at,
        "The campaign names no files.",
        "Give `config`, or `project` for a lab's folder.",
      );
    if (reports && !campaign)
      problems.error(root.child("reports").at, "These reports are a campaign's.", "Remove this.");
    if (health && !campaign)
      problems.error(
        root.child("health").at,
        "This says how a campaign's DALYs are counted.",
        "Remove it. A model of your own records its DALYs, and `economics.outcomes` names their measure.",
      );
  },
  open: async (reading) =>
    reading.study.campaign && new CampaignStudy({ ...reading, choices: await choicesFor(reading) }),
};

export function studyFileOf(readings: readonly PartReading[], project: string, from: string): string {
  const choices = readings.find((one) => one instanceof CampaignStudy)?.reading.choices;
  if (choices) return studyFileFor(choices, project, from);
  throw new InputError({
    at: { file: project },
    problem: "There is no such folder.",
    remedy: "Give the one that holds InputFiles.",
  });
}

async function choicesFor(reading: CampaignReading): Promise<Choices | undefined> {
  const { study, root, files, problems } = reading;
  const source = root.child("campaign").child("project");
  if (!source.isGiven) return undefined;
  const folder = await fileNamed(reading, source);
  const project = (await files.kindOf(folder)) === "folder" ? await projectIn(files, folder) : undefined;
  if (project && (project.configs.length > 0 || study.campaign!.config !== undefined))
    return new Choices(project, problems);
  throw new InputError({
    at: source.at,
    problem: "This is not a project's folder: it has no InputFiles/Templates with a config.",
    remedy: "Give the folder that holds InputFiles, or name the config with `config`.",
  });
}

const isScale = ({ path, scales }: Override): boolean =>
  !scales && /x_Base_Population|Base_Population_Scale_Factor/.test(path);

class CampaignStudy implements PartReading<CampaignInputs> {
  readonly paths = PATHS;
  readonly tables: TableRules<CampaignInputs> = {
    findScenarios: async (common, read) => {
      await this.findConfig();
      const { choices } = this.reading;
      return choices && !common.some(isRenaming) ? projectScenarios(this.reading, choices, read) : undefined;
    },
    findParameterSets: ({ campaign }) => pathOfTable(this.reading, campaign!),
    guideFor: (header, { campaign }, tryOut) => guideFor({ header, files: campaign!, tryOut }, this.reading),
    readForm: async (source, { campaign }) => {
      const { reading } = this;
      return readForm(await openForm(reading.files, await fileNamed(reading, source)), campaign!, reading.problems);
    },
    places: ({ campaign }) => ({
      population: (at) => populationOf(campaign!, at),
      isPath: (header) => header.includes("__KP_"),
    }),
  };
  private config = "";

  constructor(readonly reading: CampaignReading) {}

  async read(cases: Cases): Promise<CampaignInputs> {
    const { reading } = this;
    const { study, choices, problems } = reading;
    const [config, scenarios] = [await this.findConfig(), cases.scenarios()];
    const reports =
      study.reports === undefined
        ? undefined
        : [study.reports].flat().flatMap((names) => names.split(",").map((name) => name.trim()));
    const options = optionsWith({ allowUnsupported: flagOf(study.campaign!.allowUnsupported), reports }, reading);
    const templates = await readCampaign(reading, config, options, cases.common, scenarios);
    const isGiven = cases.common.some(isScale) || scenarios.every(({ overrides }) => overrides.some(isScale));
    const campaign = choices ? withScriptsValues(templates, isGiven, choices, problems) : templates;
    const health = healthIn(reading);
    return { campaign: health ? { ...campaign, health } : campaign };
  }

  async afterSweep(inputs: CampaignInputs, cases: SweptCases): Promise<CampaignInputs> {
    const { files, problems } = this.reading;
    const all = [
      ...cases.common,
      ...cases.scenarios().flatMap(({ overrides }) => overrides),
      ...(cases.axes.some(isRenaming) ? cases.swept() : []),
    ];
    const campaign = await new NamedFiles(files, this.config, problems).withAlternatives(inputs.campaign!, all);
    await noteUnlistedOverlays(this.reading, campaign);
    return { campaign };
  }

  finish({ campaign }: CampaignInputs, { rowTrials }: { rowTrials?: number }): CampaignInputs {
    const { root, choices, problems } = this.reading;
    if (rowTrials === undefined) {
      const form = root.child("campaign").child("ingestForm");
      if (form.isGiven) warnOfNoRows(form.at, problems);
      if (choices || isTemplate(this.config, campaign!)) warnOfTemplates({ file: campaign!.config.file }, problems);
    }
    return { chosen: choices?.sentences };
  }

  /** Of a project's files the config is chosen first, whichever step comes first. */
  private async findConfig(): Promise<string> {
    return (this.config ||= await configPathOf(this.reading));
  }
}

const PATHS: PathRules<CampaignInputs> = {
  pathOf: (name, { campaign }) =>
    isMarker(name) || withoutIdlePrefix(name) !== name || plainTargets(campaign!, name).length > 0 ? name : undefined,
  // Its patterns are matched by `targetsOf`.
  all: () => [],
  targetsOf: (change, { campaign }, problems) =>
    (isForHealth(change)
      ? matchPath({ ...change, value: 0 }, weightPaths(campaign!.health), problems)
      : targetsOf(campaign!, { ...change, value: 0 }, problems)
    ).map(({ path }) => path),
  choosesFiles: isRenaming,
  isForWholeCase: (path) => isRenaming({ path }),
};

function populationOf(files: CampaignFiles, at: Place): { path: string; unit: number } {
  const path = "config/x_Base_Population";
  const doubled = overrideFiles(files, [{ path, value: 2, scales: true, at }], new Problems());
  const [plan, larger] = [files, doubled].map((one) => soundPlanOf(one));
  if (larger.initialPeople === plan.initialPeople)
    throw new InputError({
      at,
      problem: "This config's population cannot be scaled.",
      remedy: "Set its Population_Scale_Type to FIXED_SCALING.",
    });
  return { path, unit: (plan.initialPeople * plan.settings.weight) / plan.settings.populationScale };
}
