import { posix } from "node:path";
import { InputError } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import { type Document, isObject, type JsonObject, Located } from "../../../input/located.js";
import { Problems } from "../../../input/problems.js";
import type { Override } from "../../model.js";
import { markerKeysIn } from "../paths/addresses.js";
import { unquoted } from "../parameters/quoted.js";
import type { CampaignOptions } from "../files/options.js";
import { isRenaming, overrideFiles } from "../paths/override.js";
import { type CampaignFiles, isWrapped, settingsIn } from "../files/prepared.js";
import { worldFor } from "./built-in-world.js";
import { withLabsReportTimes } from "./labs.js";
import { NamedFiles } from "./named-files.js";

/** Of `overrides`, only those that name other files are applied. */
export async function readConfig(
  files: InputFiles,
  entry: string,
  options: CampaignOptions,
  overrides: readonly Override[],
  problems: Problems,
): Promise<CampaignFiles> {
  const named = new NamedFiles(files, entry, problems);
  const document = await named.load(entry);
  const chosen = {
    years: options.years,
    reports: options.reports,
    allowUnsupported: options.allowUnsupported ?? false,
  };

  const root = Located.root(document);
  if (root.child("Events").isGiven || root.child("Event_Coordinator_Config").isGiven)
    return { ...worldFor(document), campaign: document, isBare: true, ...chosen };
  if (!isWrapped(document) && !root.child("Simulation_Type").isGiven) {
    throw new InputError({
      at: root.at,
      problem: "This is neither an EMOD config nor a campaign.",
      remedy: 'A config has "parameters", and a campaign has "Events".',
    });
  }

  const siblings = await files.list(posix.dirname(entry));
  if (!isWrapped(document)) attachAsEmodpyWould(document, siblings, problems);
  const alone = { config: document, demographics: [], isBare: false, ...chosen };
  const { config } = overrideFiles(alone, overrides.filter(isRenaming), new Problems());
  const settings = settingsIn(config);

  const campaignName = settings.child("Campaign_Filename");
  const isNeeded =
    campaignName.isGiven &&
    campaignName.value !== "" &&
    (![0, false].includes(unquoted(settings.child("Enable_Interventions").value) as number) ||
      siblings.includes(campaignName.value as string));
  const campaign = isNeeded ? await named.loadNamed(campaignName) : undefined;
  const demographicsNames = settings.child("Demographics_Filenames");
  if (demographicsNames.items.length === 0)
    problems.error(
      demographicsNames.at,
      "Demographics_Filenames names no file.",
      "List the base file, and then any overlays.",
    );
  const demographics: (Document | undefined)[] = [];
  for (const name of demographicsNames.items) demographics.push(await named.loadNamed(name));
  if (demographics.length === 0 || demographics.includes(undefined)) throw new InputError(problems.all);
  const prepared = { ...alone, config, campaign, demographics: demographics as Document[] };
  return markerKeysIn(prepared).length > 0 ? withLabsReportTimes(prepared) : prepared;
}

/** The config or campaign that a file or folder stands for. */
export async function entryIn(files: InputFiles, folder: string): Promise<string> {
  if ((await files.kindOf(folder)) !== "folder") return folder;
  const names = await files.list(folder);
  const named = (wanted: string): string | undefined => names.find((name) => name.toLowerCase() === wanted);
  return `${folder}/${named("config.json") ?? named("campaign.json")}`;
}

/** Settings without the enclosing key come from emodpy, which names the other files only as it writes them. */
function attachAsEmodpyWould(
  { value: settings, file }: Document,
  siblings: readonly string[],
  problems: Problems,
): void {
  if (!isObject(settings)) return;
  const attached: JsonObject = {
    ...(!settings.Campaign_Filename &&
      siblings.includes("campaign.json") && { Campaign_Filename: "campaign.json", Enable_Interventions: 1 }),
    ...(JSON.stringify(settings.Demographics_Filenames ?? []) === "[]" &&
      siblings.includes("demographics.json") && { Demographics_Filenames: ["demographics.json"] }),
  };
  Object.assign(settings, attached);
  if (Object.keys(attached).length > 0)
    problems.note(
      { file },
      `It names no files, so these are assumed: ${JSON.stringify(attached)}.`,
      "Use --set config/… for others.",
    );
}
