import { posix } from "node:path";
import type { InputFiles } from "../../input/files.js";
import { readJsonDocument } from "../../input/json-document.js";
import { type Document, Located } from "../../input/located.js";
import { Problems } from "../../input/problems.js";
import { readYamlDocument } from "../../input/yaml-document.js";
import type { StudyFolder } from "../../models/kit/front.js";
import type { AnyPart, Inputs } from "../../models/kit/part.js";
import type { Cases, PartReading, SweptCases } from "../../models/kit/part-reader.js";
import type { Options } from "../../models/kit/reading.js";
import type { NamedChanges } from "../../models/kit/table-rules.js";
import { range } from "../../models/layout.js";
import type { ModelReader, Override } from "../../models/model.js";
import { overridesFrom } from "../../models/options.js";
import type { Economics } from "../basics/economics.js";
import { modelsIn, overrideInputs, type Parts } from "../basics/parts.js";
import type { Study, StudyScenario } from "../basics/study.js";
import { overridesAt, pointCount, type Sweep } from "../basics/sweep.js";
import { checkCalibrationKeys, readCalibration } from "./calibration.js";
import { checkKeys } from "./check-keys.js";
import { economicsIn } from "./economics.js";
import { languageOf } from "./language.js";
import { readParameterSets, rowsFor } from "./parameter-table.js";
import { kindOfFolder } from "./recognise.js";
import { reportReplaced } from "./replaced.js";
import { readSweep, runSettingsIn } from "./sections.js";
import { readScenarios, scenariosOn } from "./scenarios.js";
import { studyIn } from "./shape.js";
import { Paths, pathRules, type StudyReading } from "./study-reading.js";
import { overridesIn, pin } from "./sweeps.js";

const MOST_POINTS = 100_000;

type Source = [files: InputFiles, path: string, options: Options, problems: Problems];

/** It reads a study file, or a folder that stands for one. */
export function readerOf(parts: Parts): ModelReader<Study> {
  return {
    read: async (files, path, ...rest) =>
      studyFrom(await beginReading(parts, [files, path, ...rest], await folderAt(parts, files, path))),
  };
}

async function folderAt(parts: Parts, files: InputFiles, path: string): Promise<StudyFolder | undefined> {
  return (await files.kindOf(path)) === "folder" ? kindOfFolder(parts, files, path) : undefined;
}

/** The text of a study file in the folder `from` that says what running a folder would do, faults and all. */
export async function studyFileFor(parts: Parts, files: InputFiles, folder: string, from: string): Promise<string> {
  // Where no part knows the folder, the first that takes any says what is wrong with it.
  const kind = (await folderAt(parts, files, folder)) ?? parts.find(({ front }) => front.folder)!.front.folder!;
  const problems = new Problems();
  const isFolder = (await files.kindOf(folder)) === "folder";
  const reading = isFolder ? await beginReading(parts, [files, folder, {}, problems], kind) : undefined;
  if (reading) await problems.attempt(() => studyFrom(reading));
  return kind.studyFile([...(reading?.opened.values() ?? [])], folder, from);
}

async function beginReading(
  parts: Parts,
  [files, path, options, problems]: Source,
  folder: StudyFolder | undefined,
): Promise<StudyReading> {
  const file = posix.basename(path);
  const document: Document = folder
    ? { file, value: folder.study, lines: 0 }
    : (/\.ya?ml$/i.test(path) ? readYamlDocument : readJsonDocument)(await files.read(path), file, problems);
  const language = await languageOf(parts);
  const opened = new Map<AnyPart, PartReading>();
  const reading = {
    study: studyIn(language, document, problems),
    root: Located.root(document),
    path: folder ? `${path}/${file}` : path,
    files,
    options,
    problems,
    language,
    opened,
  };
  checkCalibrationKeys(reading);
  checkKeys(reading);
  for (const { part, reader } of language.readers) {
    const own = await reader.open(reading);
    if (own) opened.set(part, own);
  }
  return reading;
}

async function studyFrom(reading: StudyReading): Promise<Study> {
  const { study, root, options, problems, language, opened } = reading;
  const set = overridesIn(study.set, root.child("set"));
  const common = [...set, ...overridesFrom(options)];
  const named = await readScenarios(reading, common);

  const given: Inputs = {};
  let chosen: StudyScenario[] | undefined;
  const chooseScenarios = (): StudyScenario[] => {
    const [lead] = modelsIn(language.parts, given);
    const all = scenariosOn(lead ? lead.model.scenarios(lead.prepared) : ["baseline"], named, reading);
    if (all.length === 0) problems.throwIfErrors();
    return all;
  };
  const cases = { common, hasScenarios: named !== undefined, scenarios: () => (chosen ??= chooseScenarios()) };
  for (const part of opened.values()) Object.assign(given, await part.read(cases));
  const scenarios = cases.scenarios();

  const paths = new Paths(reading, given);
  const sweep = await readSweep(paths);
  paths.spellOut([...set, ...(named ?? []).flatMap(({ overrides }) => overrides), ...sweep.axes]);
  checkSweep(reading, sweep);
  for (const part of opened.values()) Object.assign(given, await part.afterSweep?.(given, swept(cases, sweep)));

  const waits = ({ path }: Override): boolean => paths.rulesFor(path).choosesFiles !== undefined;
  const inputs = overrideInputs(
    language.parts,
    given,
    set.filter((one) => !waits(one)),
    problems,
  );
  const changed = new Paths(reading, inputs);
  reportReplaced(changed, common, scenarios, sweep);

  const [lead] = modelsIn(language.parts, inputs);
  const { calibration, standIns } = study.calibrate
    ? await readCalibration(changed, {
        earlier: set,
        later: [...(named ?? []).flatMap(({ overrides }) => overrides), ...sweep.axes],
        settled: overrideInputs(
          language.parts,
          inputs,
          [...set.filter(waits), ...overridesFrom(options)],
          new Problems(),
        ),
        bases: lead.model.scenarios(lead.prepared),
      })
    : {};
  const table = standIns ? undefined : await readParameterSets(changed, set);
  const trials = options.trials ?? study.trials;
  const mayGrow = (options.precision ?? study.precision) !== undefined;
  const parameterSets = table && !mayGrow ? rowsFor(table, trials, problems) : table;
  const ensemble = calibration?.first.sets ?? parameterSets;
  const size = {
    cases: pointCount(sweep) * scenarios.length,
    rowTrials: ensemble && (trials ?? ensemble.rows.length),
  };
  for (const part of opened.values()) Object.assign(inputs, part.finish?.(inputs, size));
  return {
    ...inputs,
    name: study.name?.toString(),
    description: study.description,
    scenarios,
    sweep,
    firstWord: pathRules(reading).some((rules) => "choosesFiles" in rules) ? set.filter(waits) : undefined,
    parameterSets: standIns ?? parameterSets,
    calibration,
    economics: economicsOf(reading, lead ? lead.model.scenarios(lead.prepared) : [], named, scenarios),
    lastWord: [],
    runSettings: runSettingsIn(reading, ensemble),
  };
}

function economicsOf(
  reading: StudyReading,
  bases: readonly string[],
  named: readonly NamedChanges[] | undefined,
  chosen: readonly StudyScenario[],
): Economics | undefined {
  const { study, root, options, problems } = reading;
  if (!study.economics) return undefined;
  const economics = economicsIn(study.economics, root.child("economics"), problems);
  const all = scenariosOn(bases, named, { ...reading, options: { ...options, scenarios: undefined } });
  const notRun = all.map(({ id }) => id).filter((id) => !chosen.some((one) => one.id === id));
  return notRun.length > 0 ? { ...economics, notRun } : economics;
}

function swept(cases: Cases, sweep: Sweep): SweptCases {
  return {
    ...cases,
    axes: sweep.axes,
    places: sweep.kind === "catchments" ? sweep.rows : undefined,
    swept: () => range(pointCount(sweep)).flatMap((point) => overridesAt(sweep, point)),
  };
}

function checkSweep({ study, root, options, problems }: StudyReading, sweep: Sweep): void {
  pin(sweep, options.set ?? {}, problems);
  const points = pointCount(sweep);
  if (points > MOST_POINTS)
    problems.error(
      root.child(study.sweep ? "sweep" : "sensitivity").at,
      `This makes ${points} points, and the limit is ${MOST_POINTS}.`,
      "Use fewer values, or sample with latinHypercube.",
    );
  if (points === 0 || points > MOST_POINTS) problems.throwIfErrors();
}
