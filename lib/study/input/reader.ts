import { posix } from "node:path";
import { InputError } from "../../errors.js";
import { decodeText } from "../../input/decode.js";
import type { InputFiles } from "../../input/files.js";
import { Located, MOST_JSON_BYTES } from "../../input/located.js";
import { findInAnyCase, isOnWindowsDrive, resolveBeside } from "../../input/named-file.js";
import { readFlag, readNumber } from "../../input/numbers.js";
import { Problems, suggest } from "../../input/problems.js";
import { campaign } from "../../models/campaign/model.js";
import { soundPlanOf } from "../../models/campaign/plan.js";
import type { CampaignFiles } from "../../models/campaign/prepared.js";
import type { Link } from "../../models/linked/link.js";
import type { Model, ModelOptions, OwnSettings, RunSettings } from "../../models/model.js";
import { flagFor } from "../../models/options.js";
import { workforce } from "../../models/workforce/model.js";
import { DEFAULT_SEED } from "../../random/stream.js";
import { type Inputs, overrideInputs, type Posts, type Study, type StudyScenario } from "../study.js";
import { pointCount, type Sweep } from "../sweep.js";
import type { StudyFile } from "./schema.js";
import { overridesIn, pin, writtenSweep } from "./sweeps.js";

const MOST_POINTS = 100_000;
const MOST_SCENARIOS = 1000;
const MOST_CASES_PER_TASK = 100;

type Options = ModelOptions & RunSettings;

/** A study file being read. */
interface Reading {
  study: StudyFile;
  root: Located;
  path: string;
  files: InputFiles;
  options: Options;
  problems: Problems;
}

export async function isStudy(files: InputFiles, path: string): Promise<boolean> {
  if ((await files.kindOf(path)) !== "file") return false;
  if (!/\.jsonc?$/i.test(path)) return /\.ya?ml$/i.test(path);
  const bytes = await files.read(path);
  // The campaign's reader refuses such a file without decoding it.
  if (bytes.length > MOST_JSON_BYTES) return false;
  const text = decodeText(bytes);
  return /"(workforce|campaign)"\s*:/.test(text) && !/"(Events|parameters|Simulation_Type)"\s*:/.test(text);
}

export async function read(files: InputFiles, path: string, options: Options, problems: Problems): Promise<Study> {
  const [bytes, name] = [await files.read(path), posix.basename(path)];
  // Every input is offered to this module first, so what only a study needs is loaded late.
  const document = /\.ya?ml$/i.test(path)
    ? (await import("../../input/yaml-document.js")).readYamlDocument(bytes, name, problems)
    : (await import("../../input/json-document.js")).readJsonDocument(bytes, name, problems);
  const study = (await import("./shape.js")).studyIn(document, problems);
  const reading = { study, root: Located.root(document), path, files, options, problems };
  checkParts(reading);

  const given = await readInputs(reading);
  const sweep = await readSweep(reading, given);
  pin(sweep, options.set ?? {}, problems);
  const points = pointCount(sweep);
  if (points > MOST_POINTS)
    problems.error(
      reading.root.child(study.sweep ? "sweep" : "sensitivity").at,
      `This makes ${points} points, and the limit is ${MOST_POINTS}.`,
      "Use fewer values, or sample with latinHypercube.",
    );
  const posts = postsIn(reading, sweep);
  if (posts.length > 0 && !given.workbook)
    problems.error(
      posts[0].at,
      "Staff need a workbook to be compared with.",
      "Add `workforce` and `links`, or remove the staff.",
    );
  const inputs = overrideInputs({ ...given, posts }, overridesIn(study.set, reading.root.child("set")), problems);
  const scenarios = scenariosIn(reading, inputs);
  if (points === 0 || points > MOST_POINTS || scenarios.length === 0) problems.throwIfErrors();
  const isAboutTask = ["AnnualTimes", "AnnualCounts"].includes(options.measure ?? study.measure ?? "");
  return {
    ...inputs,
    scenarios,
    sweep,
    lastWord: [],
    perTask: flagOf(study.perTask) ?? (points * scenarios.length <= MOST_CASES_PER_TASK || isAboutTask),
    runSettings: runSettingsIn(reading),
  };
}

function flagOf(given: string | boolean | undefined): boolean | undefined {
  return given === undefined ? undefined : readFlag(given);
}

function checkParts({ study, root, options, problems }: Reading): void {
  const refuse = (key: string, problem: string, remedy: string): void =>
    problems.error(root.child(key).at, problem, remedy);
  const isLinked = study.workforce && study.campaign;
  if (!study.workforce && !study.campaign)
    refuse(
      "workforce",
      "The study names no model.",
      "Give `workforce: { workbook: … }`, `campaign: { config: … }`, or both.",
    );
  else if (isLinked && !study.links?.length)
    refuse("campaign", "Nothing joins the campaign to the workbook.", "Add `links`, or keep one of the two.");
  else if (!isLinked && study.links)
    refuse("links", "Links need both a workbook and a campaign.", "Give both, or remove the links.");
  const scenarios = Object.keys(study.scenarios ?? {}).length;
  if (scenarios > MOST_SCENARIOS)
    refuse(
      "scenarios",
      `There are ${scenarios} scenarios, and the limit is ${MOST_SCENARIOS}.`,
      "Give them as the points of a sweep.",
    );
  const sweeps = Object.keys(study.sweep ?? {}).length + Number(Boolean(study.sensitivity));
  if (sweeps > 1 || (study.sweep && sweeps === 0))
    refuse(
      "sweep",
      `The study has ${sweeps} sweeps, counting sensitivity.`,
      "Give one of grid, list, latinHypercube, sobol and catchments, or sensitivity.",
    );
  const applicable = [...(study.workforce ? workforce.options : []), ...(study.campaign ? campaign.options : [])];
  for (const name of [...workforce.options, ...campaign.options].filter(
    (one) => options[one] !== undefined && !applicable.includes(one),
  ))
    problems.error(
      { option: flagFor(name, options[name]) },
      "This does not apply to the study's model.",
      "Leave it out.",
    );
  problems.throwIfErrors();
}

async function fileNamed({ files, path, problems }: Reading, source: Located): Promise<string> {
  const name = source.spelling ?? (source.value as string);
  const exact = resolveBeside(path, name);
  const found = await findInAnyCase(files, exact);
  if (found) return found;
  const beside = isOnWindowsDrive(name) && (await findInAnyCase(files, resolveBeside(path, posix.basename(exact))));
  if (beside) {
    problems.warning(
      source.at,
      `There is no "${name}", so ${posix.basename(beside)} beside the study is read.`,
      "Give the name from the study file's folder.",
    );
    return beside;
  }
  const siblings = await files.list(posix.dirname(path));
  throw new InputError({
    at: source.at,
    problem: `There is no "${name}".`,
    remedy: `${suggest(posix.basename(exact), siblings)}Names start from the study file's folder.`,
  });
}

async function readInputs(reading: Reading): Promise<Omit<Inputs, "posts">> {
  const { study, root, files, options, problems } = reading;
  const years =
    options.years ??
    ((typeof study.years === "string" ? study.years.split(/[-–]/).map(Number) : study.years) as Options["years"]);
  const load = async <Prepared>(model: Model<Prepared>, source: Located, own: Options): Promise<Prepared> => {
    const path = await fileNamed(reading, source);
    if (!(await model.recognises(files, path)))
      throw new InputError({ at: source.at, problem: "This is another kind of file.", remedy: `Give ${model.takes}.` });
    const chosen = Object.entries(options).filter(([key, value]) => value !== undefined && key !== "scenarios");
    return (await model.loadReader()).read(files, path, { ...own, ...Object.fromEntries(chosen), years }, problems);
  };
  const { workforce: book, campaign: config } = study;
  const workbook =
    book &&
    (await load(workforce, root.child("workforce").child("workbook"), {
      ...book,
      stochastic: flagOf(book.stochastic),
      corrections: flagOf(book.corrections),
      scenarios: (study.scenarios ? undefined : options.scenarios) ?? book.scenarios?.map(String),
    }));
  const campaignFiles =
    config &&
    (await load(campaign, root.child("campaign").child("config"), {
      allowUnsupported: flagOf(config.allowUnsupported),
    }));
  return { workbook, campaign: campaignFiles, links: linksIn(reading) };
}

function linksIn({ study, root, problems }: Reading): Link[] {
  return (study.links ?? []).map(({ task, event, personYears, contacts = 1, mode }, index) => {
    const { at } = root.child("links").child(String(index));
    if ((event === undefined) === (personYears === undefined))
      problems.error(at, "A link has one source.", "Give either `event` or `personYears: ART`.");
    return { task: String(task), event, contacts, replaces: mode !== "add", at };
  });
}

async function readSweep(reading: Reading, inputs: Omit<Inputs, "posts">): Promise<Sweep> {
  const { study, root, files, options, problems } = reading;
  const key = study.sweep?.catchments ? "catchments" : "list";
  if (typeof study.sweep?.[key] !== "string")
    return writtenSweep(study, root, options.seed ?? study.seed ?? DEFAULT_SEED, problems);
  const source = root.child("sweep").child(key);
  const path = await fileNamed(reading, source);
  const { readCatchments, readPoints } = await import("./tables.js");
  const bytes = await files.read(path);
  if (key === "list") return readPoints(bytes, path, problems);
  const population = inputs.workbook
    ? { path: "scenario/BaselinePop", unit: 1 }
    : campaignPopulation(inputs.campaign!, source);
  const roles = inputs.workbook?.allocations.flatMap(({ periods }) => periods.flatMap((period) => period.roles)) ?? [];
  return readCatchments(bytes, path, population, roles, problems);
}

function campaignPopulation(files: CampaignFiles, source: Located): { path: string; unit: number } {
  const path = "config/x_Base_Population";
  const doubled = campaign.override(files, [{ path, value: 2, scales: true, at: source.at }], new Problems());
  const [plan, larger] = [files, doubled].map((one) => soundPlanOf(one));
  if (larger.initialPeople === plan.initialPeople)
    throw new InputError({
      at: source.at,
      problem: "This config's population cannot be scaled.",
      remedy: "Set its Population_Scale_Type to FIXED_SCALING.",
    });
  return { path, unit: (plan.initialPeople * plan.settings.weight) / plan.settings.populationScale };
}

/** A role has posts if the study gives it staff or a salary anywhere. */
function postsIn({ study, root, options }: Reading, sweep: Sweep): Posts[] {
  const posts = new Map<string, Posts>();
  const named = [
    ...Object.keys(options.set ?? {}).map((path) => ({ path, at: { option: "--set" } })),
    ...Object.entries(study.scenarios ?? {}).flatMap(([name, changes]) =>
      overridesIn(changes, root.child("scenarios").child(name)),
    ),
    ...sweep.axes,
    ...(["salaries", "staff"] as const).flatMap((key) =>
      Object.keys(study[key] ?? {}).map((role) => ({ path: `${key}/${role}`, at: root.child(key).child(role).at })),
    ),
  ];
  const figure = (table: StudyFile["staff"], role: string): number | undefined =>
    table && Object.hasOwn(table, role) ? table[role] : undefined;
  for (const { path, at } of named) {
    const role = /^(?:staff|salaries)\/([^*]+)$/.exec(path)?.[1];
    if (role) posts.set(role, { role, current: figure(study.staff, role), salary: figure(study.salaries, role), at });
  }
  return [...posts.values()];
}

/** Each named scenario is run on each of the workbook's. */
function scenariosIn({ study, root, options, problems }: Reading, inputs: Inputs): StudyScenario[] {
  const bases = inputs.workbook ? workforce.scenarios(inputs.workbook) : campaign.scenarios(inputs.campaign!);
  if (!study.scenarios) return bases.map((base) => ({ id: base, base, overrides: [] }));
  const source = root.child("scenarios");
  const all = bases.flatMap((base) =>
    Object.entries(study.scenarios!).map(([name, changes]) => ({
      id: bases.length > 1 ? `${base}/${name}` : name,
      base,
      overrides: overridesIn(changes, source.child(name)),
    })),
  );
  if (source.keys.length === 0)
    problems.error(source.at, "There are no scenarios here.", "Name at least one, or remove the key.");
  const ids = all.map(({ id }) => id);
  for (const id of options.scenarios?.filter((one) => !ids.includes(one)) ?? [])
    problems.error({ option: "--scenario" }, `There is no scenario "${id}".`, `This study has ${ids.join(", ")}.`);
  return all.filter(({ id }) => options.scenarios?.includes(id) ?? true);
}

function runSettingsIn({ study, root, options, problems }: Reading): OwnSettings {
  const own = root.keys.filter((key) => options[key as keyof Options] === undefined);
  const places = Object.fromEntries(own.map((key) => [flagFor(key), root.child(key).at]));
  const { trials, seed, keep, maxTrials, measure, year } = study;
  const precision = study.precision === undefined ? undefined : readNumber(String(study.precision), undefined, true);
  if (study.precision !== undefined && typeof precision !== "object")
    problems.error(
      root.child("precision").at,
      `"${study.precision}" cannot be used.`,
      "Give a share of the mean, such as 1%.",
    );
  return {
    places,
    trials,
    seed,
    keep,
    maxTrials,
    measure,
    year,
    group: study.group?.toString(),
    precision: typeof precision === "object" ? precision.value : undefined,
  };
}
