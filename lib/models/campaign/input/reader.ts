import { posix } from "node:path";
import { InputError } from "../../../errors.js";
import type { InputFiles } from "../../../input/files.js";
import { readJsonDocument } from "../../../input/json-document.js";
import { type Document, isObject, isRemark, type JsonObject, Located } from "../../../input/located.js";
import { findInAnyCase, resolveBeside } from "../../../input/named-file.js";
import { Problems, suggest } from "../../../input/problems.js";
import type { ModelOptions } from "../../model.js";
import { overrideFiles } from "../override.js";
import { type CampaignFiles, isWrapped, settingsIn } from "../prepared.js";
import { worldFor } from "./built-in-world.js";

export async function read(
  files: InputFiles,
  path: string,
  options: ModelOptions,
  problems: Problems,
): Promise<CampaignFiles> {
  const load = async (file: string): Promise<Document> =>
    readJsonDocument(await files.read(file), posix.basename(file), problems, isRemark);
  const entry = (await files.kindOf(path)) === "folder" ? await entryIn(files, path) : path;
  const document = await load(entry);
  const chosen = { years: options.years, allowUnsupported: options.allowUnsupported ?? false };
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
  // The names of the other files may themselves be overridden.
  const renames = Object.entries(options.set ?? {}).filter(([key]) =>
    /^config\/(Campaign_Filename|Demographics_Filenames)/.test(key),
  );
  const alone = { config: document, demographics: [], isBare: false, ...chosen };
  const settings = settingsIn(
    overrideFiles(
      alone,
      renames.map(([key, value]) => ({ path: key, value, at: { option: "--set" } })),
      new Problems(),
    ).config,
  );

  const loadNamed = async (named: Located): Promise<Document | undefined> => {
    const name = typeof named.value === "string" ? named.value : "";
    const exact = resolveBeside(entry, name);
    // EMOD looks in a folder that is given on its command line, so a file is also sought beside the config.
    for (const candidate of [exact, resolveBeside(entry, posix.basename(exact))]) {
      const found = await findInAnyCase(files, candidate);
      if (found && (await files.kindOf(found)) === "file") return problems.attempt(() => load(found));
    }
    problems.error(
      named.at,
      `The file "${name}" is missing.`,
      `${suggest(posix.basename(exact), siblings)}Put it beside the config, or correct its name.`,
    );
    return undefined;
  };
  const campaignName = settings.child("Campaign_Filename");
  const isNeeded =
    campaignName.isGiven &&
    campaignName.value !== "" &&
    (settings.child("Enable_Interventions").value !== 0 || siblings.includes(campaignName.value as string));
  const campaign = isNeeded ? await loadNamed(campaignName) : undefined;
  const demographicsNames = settings.child("Demographics_Filenames");
  if (demographicsNames.items.length === 0)
    problems.error(
      demographicsNames.at,
      "Demographics_Filenames names no file.",
      "List the base file, and then any overlays.",
    );
  const demographics: (Document | undefined)[] = [];
  for (const named of demographicsNames.items) demographics.push(await loadNamed(named));
  if (demographics.length === 0 || demographics.includes(undefined)) throw new InputError(problems.all);
  return { ...alone, campaign, demographics: demographics as Document[] };
}

async function entryIn(files: InputFiles, folder: string): Promise<string> {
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
