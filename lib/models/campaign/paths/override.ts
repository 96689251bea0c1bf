import type { Place } from "../../../base/errors.js";
import { type Document, isObject, type Json, type JsonObject } from "../../../input/located.js";
import { readNumber } from "../../../input/numbers.js";
import type { Problems } from "../../../input/problems.js";
import type { InputValue, Override } from "../../model.js";
import { scaled } from "../../paths.js";
import { type Target, targetsIn, targetsOf, withoutIdlePrefix } from "./addresses.js";
import { unquoted } from "../parameters/quoted.js";
import { isForHealth, overrideHealth, weightPaths } from "../files/health.js";
import { readLiteral } from "../files/literal.js";
import { shareMarkers } from "../files/markers.js";
import { type CampaignFiles, settingsIn } from "../files/prepared.js";

/** Whether a PATH chooses which campaign or demographics files are used. */
export function isRenaming({ path }: { path: string }): boolean {
  return /^(config\/)?(Campaign_Filename|Demographics_Filenames)\b/.test(withoutIdlePrefix(path));
}

/** The copy shares all that it does not change, so thousands of cases cost little. */
export function overrideFiles(
  original: CampaignFiles,
  overrides: readonly Override[],
  problems: Problems,
): CampaignFiles {
  const apply = (files: CampaignFiles, override: Override): CampaignFiles => withOverride(files, override, problems);
  // The files are chosen first, so that every other change falls on those that are run.
  const renamed = overrides.filter(isRenaming).reduce(apply, original);
  return overrides
    .filter((override) => !isRenaming(override))
    .reduce(apply, renamed === original ? original : relinked(original, renamed));
}

export function namesOfFiles({ config }: Pick<CampaignFiles, "config">): { campaign: string; demographics: string[] } {
  const settings = settingsIn(config);
  const text = ({ value }: { value: Json | undefined }): string => (typeof value === "string" ? value : "");
  return {
    campaign: text(settings.child("Campaign_Filename")),
    demographics: settings.child("Demographics_Filenames").items.map(text),
  };
}

function relinked(original: CampaignFiles, renamed: CampaignFiles): CampaignFiles {
  const [before, after] = [original, renamed].map(namesOfFiles);
  const known = new Map<string, Document | undefined>([
    ...Object.entries(original.alternatives ?? {}),
    ...before.demographics.map((name, index) => [name, original.demographics[index]] as const),
    ["", undefined],
    [before.campaign, original.campaign],
  ]);
  // In a run of format 1, the reader has already put the named files in place.
  const demographics = after.demographics.map((name) => known.get(name));
  return {
    ...renamed,
    campaign: known.has(after.campaign) ? known.get(after.campaign) : original.campaign,
    demographics: demographics.every((one) => one !== undefined) ? demographics : original.demographics,
  };
}

function withOverride(files: CampaignFiles, override: Override, problems: Problems): CampaignFiles {
  if (problems.stopsChecking()) return files;
  if (isForHealth(override)) return { ...files, health: overrideHealth(files.health, override, problems) };
  const at = { ...override.at, path: override.path };
  const changed = new Map<Document, Document>();
  for (const target of targetsOf(files, override, problems)) {
    if (isRenaming(target) && !isRenaming(override)) {
      problems.error(
        at,
        `This pattern also fits ${target.path}, which names a file.`,
        "Narrow it, or give that PATH in full.",
      );
      continue;
    }
    const given = override.scales ? scaled(override, unquoted(target.value), problems) : override.value;
    const value = given === undefined ? undefined : convert(given, target.value);
    if (value !== undefined)
      changed.set(
        target.document,
        withValue(changed.get(target.document) ?? target.document, target, value, { ...at, path: target.path }),
      );
    else if (given !== undefined)
      problems.error(
        at,
        `${String(given).slice(0, 60)} cannot be read as a list or an object.`,
        "Check its brackets, commas and quotes.",
      );
  }
  const latest = (document: Document): Document => changed.get(document) ?? document;
  return {
    ...files,
    config: latest(files.config),
    campaign: files.campaign && latest(files.campaign),
    demographics: files.demographics.map(latest),
  };
}

function withValue(document: Document, { keys, value: replaced }: Target, value: Json, at: Place): Document {
  const put = (owner: Json, depth: number): Json => {
    // A pattern may reach into something that it has just replaced.
    if (typeof owner !== "object" || owner === null) return owner;
    const key = keys[depth];
    const inner = depth === keys.length - 1 ? value : put((owner as JsonObject)[key], depth + 1);
    return Array.isArray(owner) ? Object.assign([...owner], { [key]: inner }) : { ...owner, [key]: inner };
  };
  const root = put(document.value, 0);
  if (!holdsKeys(replaced) && !holdsKeys(value)) shareMarkers(document.value as object, root as object);
  return { ...document, value: root, changed: { ...document.changed, [keys.join("/")]: at } };
}

function holdsKeys(value: Json | undefined): boolean {
  return Array.isArray(value) ? value.some(holdsKeys) : typeof value === "object" && value !== null;
}

/** Text is read as a literal, unless the value that it replaces is text. A list may also be given as a,b. */
function convert(given: InputValue, replaced: Json | undefined): Json | undefined {
  if (typeof replaced === "string") return given;
  const percentage = typeof given === "string" && given.endsWith("%") ? readNumber(given, undefined, true) : undefined;
  const parsed =
    typeof percentage === "object" ? percentage.value : typeof given === "string" ? readLiteral(given) : given;
  if (parsed !== undefined) return Array.isArray(replaced) && !Array.isArray(parsed) ? [parsed] : parsed;
  const text = String(given);
  if (/^\s*[[{]/.test(text)) return undefined;
  return Array.isArray(replaced) ? text.split(",").map((item) => readLiteral(item) ?? item.trim()) : text;
}

/** The files with only those campaign events that overrides from one file have changed. */
export function eventsChangedFrom(files: CampaignFiles, file: string): CampaignFiles {
  const { campaign } = files;
  if (!isObject(campaign?.value) || !Array.isArray(campaign.value.Events)) return files;
  const paths = Object.entries(campaign.changed ?? {}).flatMap(([path, at]) => (at.file === file ? path : []));
  if (!paths.every((path) => /^Events\/\d/.test(path))) return files;
  const Events = campaign.value.Events.filter((_, index) => paths.some((path) => path.split("/")[1] === String(index)));
  const value = { Events, Use_Defaults: campaign.value.Use_Defaults ?? null };
  return { ...files, campaign: { file: campaign.file, value, lines: 0 } };
}

export function valuesIn(files: CampaignFiles): Map<string, InputValue> {
  const weights = files.health ? weightPaths(files.health).map(({ path, weight }) => ({ path, value: weight })) : [];
  return new Map(
    [...targetsIn(files), ...weights].flatMap(({ path, value }) =>
      value === undefined || typeof value === "object" ? [] : [[path, value]],
    ),
  );
}
