import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export type Json = Record<string, unknown>;

export interface Inputs {
  config: Json;
  demographics: Json;
  campaign: Json;
}

/** To be run in the folder that holds the inputs. */
export const EMOD_ARGUMENTS = ["-C", "config.json", "-I", ".", "-O", "output"];

export function readJson<Value = Json>(...path: string[]): Value {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

export function writeInputs(folder: string, { config, demographics, campaign }: Inputs): void {
  const names = { Campaign_Filename: "campaign.json", Demographics_Filenames: ["demographics.json"] };
  mkdirSync(folder, { recursive: true });
  for (const [name, value] of Object.entries({
    config: { parameters: { ...config, ...names } },
    demographics,
    campaign,
  }))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(value));
}

/** A config must declare each event that the campaign names and that is not built in. */
export function declaring(inputs: Inputs, builtIn: readonly string[]): Inputs {
  const named = valuesUnder(inputs.campaign, /(_Event|_Trigger)$|^(Choice_Names|Trigger_Condition_List)$/);
  const custom = [...new Set(named)].filter((name) => name !== "" && !builtIn.includes(name));
  return { ...inputs, config: { ...inputs.config, Custom_Individual_Events: custom } };
}

function valuesUnder(value: unknown, keys: RegExp): string[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) =>
    keys.test(key) ? [child].flat().filter((name) => typeof name === "string") : valuesUnder(child, keys),
  );
}

/** EMOD wants every setting to be written out, and every event to be declared. Nothing that is given is changed. */
export function completed(inputs: Inputs, schema: Json): Inputs {
  const defaults = Object.values(schema.config as Record<string, Record<string, Json | null>>)
    .flatMap((group) => Object.entries(group))
    .filter(([key, about]) => about?.default !== undefined && !key.startsWith("logLevel_"))
    .map(([key, about]) => [key, about!.default === "UNINITIALIZED STRING" ? "" : about!.default]);
  const config = { ...Object.fromEntries(defaults), ...inputs.config };
  return declaring({ ...inputs, config }, valuesUnder(schema, /^Built-in$/));
}
