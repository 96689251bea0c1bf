// A study's campaign: a config and the files that it names, or the templates of a lab's project.
import { posix } from "node:path";
import { InputError } from "../../../base/errors.js";
import { decodeText } from "../../../input/decode.js";
import { MOST_JSON_BYTES } from "../../../input/located.js";
import { Problems } from "../../../input/problems.js";
import { unquoted } from "../parameters/quoted.js";
import { withLabsReportTimes } from "../reading/labs.js";
import { NamedFiles } from "../reading/named-files.js";
import { entryIn, readConfig } from "../reading/config.js";
import { recognises, TAKES } from "../files/recognise.js";
import type { CampaignOptions } from "../files/options.js";
import { isRenaming, namesOfFiles, overrideFiles } from "../paths/override.js";
import type { CampaignFiles } from "../files/prepared.js";
import { Dialect } from "../setup/dialect.js";
import type { Override } from "../../model.js";
import { type Choices, usuallyNamed } from "./choices.js";
import { namedInScripts, scalesInScripts } from "./project.js";
import { fileNamed } from "../../kit/reading.js";
import type { CampaignReading } from "./reading.js";

const DEFAULT_SCALE = 0.01;

const namesCampaign = (override: Override): boolean =>
  isRenaming(override) && override.path.endsWith("Campaign_Filename");

export async function configPathOf(reading: CampaignReading): Promise<string> {
  const { study, root, files, choices } = reading;
  if (study.campaign!.config === undefined) {
    const { project } = choices!;
    const named = project.configs.length > 1 ? namedInScripts(project, project.configs) : undefined;
    const preferred = named
      ? { path: named, why: "the script names it" }
      : usuallyNamed(project.configs, "config.json");
    return choices!.choose("config", project.configs, preferred)!;
  }
  const source = root.child("campaign").child("config");
  const path = await fileNamed(reading, source);
  if (await recognises(files, path)) return entryIn(files, path);
  throw new InputError({
    at: source.at,
    problem: "This is another kind of file.",
    remedy: `Give ${TAKES}. A lab's folder goes under \`project\`.`,
  });
}

/** `common` are the overrides of every case. */
export async function readCampaign(
  reading: CampaignReading,
  config: string,
  options: CampaignOptions,
  common: readonly Override[],
  scenarios: readonly { overrides: readonly Override[] }[],
): Promise<CampaignFiles> {
  const { files, problems, choices } = reading;
  // Where every case names its campaign, the config's own name is used only by a calibration, and is often stale.
  const own = scenarios.map(({ overrides }) => overrides.findLast(namesCampaign));
  const isOwnUsed = reading.root.child("calibrate").isGiven || own.includes(undefined);
  const first = isOwnUsed ? [] : [own[0]!];
  const renames = [...common, ...first].filter(isRenaming);
  if (!choices) return readConfig(files, config, options, renames, problems);
  if (!renames.some(namesCampaign)) renames.push(...(await projectCampaign(reading, config, choices)));
  return withLabsReportTimes(await readConfig(files, config, options, renames, problems));
}

async function projectCampaign({ files }: CampaignReading, config: string, choices: Choices): Promise<Override[]> {
  const named = new NamedFiles(files, config, new Problems());
  const { campaign: name } = namesOfFiles({ config: await named.load(config) });
  const own = name === "" ? undefined : await named.find(name);
  const path = choices.choose(
    "campaign",
    choices.project.campaigns,
    own ? { path: own, why: "the config names it" } : undefined,
  );
  const at = { file: posix.basename(config) };
  return path === undefined || own ? [] : [{ path: "config/Campaign_Filename", value: posix.basename(path), at }];
}

/** A lab's script may add an overlay that its config does not list. */
export async function noteUnlistedOverlays(
  { files, problems, choices }: CampaignReading,
  used: CampaignFiles,
): Promise<void> {
  const names = [...used.demographics, ...Object.values(used.alternatives ?? {})].map(({ file }) => file);
  for (const path of choices?.project.otherTemplates ?? []) {
    const file = posix.basename(path);
    if (names.includes(file) || (await files.sizeOf(path)) > MOST_JSON_BYTES) continue;
    const text = await new Problems().attempt(async () => decodeText(await files.aside().read(path)));
    if (text && /"(Nodes|Defaults)"\s*:/.test(text) && !/"Events"\s*:/.test(text))
      problems.note(
        { file },
        "These demographics lie among the templates, but the config does not list them, so they are not used.",
        "If the lab's script adds them, add them to config/Demographics_Filenames.",
      );
  }
}

/** What the lab's script writes into every config. `isScaleGiven` says that the study sets the population's scale. */
export function withScriptsValues(
  files: CampaignFiles,
  isScaleGiven: boolean,
  choices: Choices,
  problems: Problems,
): CampaignFiles {
  const dialect = new Dialect(files.config);
  const source = dialect.sourceOf("x_Base_Population");
  const written = unquoted(source.value);
  const scales = scalesInScripts(choices.project);
  const scripted = scales.every((one) => one.value > 0 && one.value === scales[0].value) ? scales.at(0) : undefined;
  const given = [...new Set(scales.map(({ file, text }) => `${text} in ${file}`))].join(" and ");
  const doubt = given && `the lab's scripts give ${given}`;
  const { value, why } = (choices.scale = scripted
    ? { value: scripted.value, why: `as ${scripted.file} gives it` }
    : typeof written === "number"
      ? { value: written, why: `as in the template, though ${doubt || "the lab's script may replace it"}` }
      : { value: DEFAULT_SCALE, why: `by default, since ${doubt || "only the lab's script knows it"}` });
  const sentence = `The population's scale is ${value}, ${why}.`;
  if (!isScaleGiven && scripted) choices.sentences.push(sentence);
  else if (!isScaleGiven)
    problems.warning(
      source.at,
      `${sentence} A calibration holds only near the scale that it was made at.`,
      "Give the script's BASE_POPULATION_SCALE_FACTOR, as in --set config/x_Base_Population=0.05.",
    );
  const at = { file: files.config.file };
  const fixed = [
    { path: `config/${dialect.spellingOf("x_Base_Population")}`, value, at },
    { path: "config/Enable_Demographics_Builtin", value: 0, at },
  ];
  return overrideFiles(files, fixed, new Problems());
}
