import { type Document, isObject, type Json, type JsonObject } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import type { InputValue, Override } from "../model.js";
import { matchPath, scaled } from "../paths.js";
import { keysOf } from "./compile/keys.js";
import { CLASSES } from "./plan.js";
import { type CampaignFiles, isWrapped } from "./prepared.js";
import { SETTING_KEYS } from "./setup/settings.js";
import { UNSUPPORTED_SETTINGS } from "./setup/unsupported-settings.js";

interface Target {
  path: string;
  document: Document;
  /** Its path within the document. */
  within: string;
  owner: JsonObject;
  key: string;
  /** The value in force, which is the default if the file has none. */
  value: Json | undefined;
}

/** Each document under the first parts of the PATHs that lead into it. */
function rootsOf({ config, campaign, demographics }: CampaignFiles): [prefix: string, Document][] {
  return [
    ["config", config],
    ...(campaign ? [["campaign", campaign] as [string, Document]] : []),
    ...demographics.map((document): [string, Document] => [`demographics/${document.file}`, document]),
  ];
}

/** Every value in a document, and every key that it could have and leaves at its default. */
function targetsIn(prefix: string, document: Document): Target[] {
  const targets: Target[] = [];
  const visit = (
    owner: JsonObject,
    path: string,
    within: string,
    declared: Record<string, { fallback?: Json }>,
  ): void => {
    const definition = typeof owner.class === "string" ? CLASSES.get(owner.class) : undefined;
    const known = definition ? keysOf(definition) : declared;
    for (const key of new Set([...Object.keys(owner), ...Object.keys(known)])) {
      const value = Object.hasOwn(owner, key) ? owner[key] : known[key].fallback;
      const target = { path: `${path}/${key}`, document, within: within + key, owner, key, value };
      targets.push(target);
      if (typeof value === "object" && value !== null && Object.hasOwn(owner, key))
        visit(value as JsonObject, target.path, `${target.within}/`, {});
    }
  };
  const isNested = prefix === "config" && isWrapped(document);
  const root = isNested ? (document.value as JsonObject).parameters : document.value;
  const settings = {
    ...Object.fromEntries(Object.keys(UNSUPPORTED_SETTINGS).map((key) => [key, {}])),
    ...SETTING_KEYS,
  };
  if (isObject(root)) visit(root, prefix, isNested ? "parameters/" : "", prefix === "config" ? settings : {});
  return targets;
}

export function overrideFiles(
  original: CampaignFiles,
  overrides: readonly Override[],
  problems: Problems,
): CampaignFiles {
  if (overrides.length === 0) return original;
  const isTouched = (prefix: string): boolean =>
    overrides.some(({ path }) => path.startsWith(prefix) || path.startsWith("*"));
  const files = {
    ...original,
    config: isTouched("config") ? structuredClone(original.config) : original.config,
    campaign: isTouched("campaign") ? structuredClone(original.campaign) : original.campaign,
    demographics: isTouched("demographics") ? structuredClone(original.demographics) : original.demographics,
  };
  for (const override of overrides) {
    const named = rootsOf(files).filter(([prefix]) => override.path.split("/")[0] === prefix.split("/")[0]);
    const targets = (named.length > 0 ? named : rootsOf(files)).flatMap(([prefix, document]) =>
      targetsIn(prefix, document),
    );
    for (const { document, within, owner, key, value, path } of matchPath(override, targets, problems)) {
      const given = override.scales ? scaled(override, value, problems) : override.value;
      if (given === undefined) continue;
      Object.defineProperty(owner, key, {
        value: convert(given, value),
        enumerable: true,
        writable: true,
        configurable: true,
      });
      document.changed = { ...document.changed, [within]: { ...override.at, path } };
    }
  }
  return files;
}

/** Text from a command line is read as JSON, unless the value that it replaces is text. A list may also be given as a,b. */
function convert(given: InputValue, replaced: Json | undefined): Json {
  if (typeof given !== "string" || typeof replaced === "string") return given;
  try {
    const parsed: Json = JSON.parse(given.replace(/^(-?)\./, "$10."));
    return Array.isArray(replaced) && !Array.isArray(parsed) ? [parsed] : parsed;
  } catch {
    return Array.isArray(replaced) ? given.split(",").map((item) => convert(item.trim(), undefined)) : given;
  }
}

export function valuesIn(files: CampaignFiles): Map<string, InputValue> {
  const targets = rootsOf(files).flatMap(([prefix, document]) => targetsIn(prefix, document));
  return new Map(
    targets.flatMap(({ path, value }) => (value === undefined || typeof value === "object" ? [] : [[path, value]])),
  );
}
