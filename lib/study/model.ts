// A study is a model to the runner: one that has sweep points, and hands each case to an engine.
import { Problems } from "../input/problems.js";
import type { Model, OutputTable, Simulation } from "../models/model.js";
import { checkStudy } from "./check.js";
import { ensembleOf } from "./ensemble.js";
import { modelsIn, type Parts, partsUsed, runnerOf } from "./basics/parts.js";
import { commonInputs, inputsAt, type Study } from "./basics/study.js";
import { pointCount } from "./basics/sweep.js";
import { wrapped } from "./wrapped.js";

export const STUDY = "study";

/** Of a study whose models are all at their first. */
const FIRST_VERSION = 2;

/** The study of some parts, and then each model alone, in the order in which they are offered an input. */
export function modelsOf(parts: Parts): Model[] {
  const models = parts.flatMap(({ alone }) => alone?.model ?? []);
  return [studyOf(parts, models), ...models.toReversed()];
}

/** It rises with each of these models' versions, and stays as it is when another model is added. */
function versionWith(models: readonly Model[]): number {
  return models.reduce((version, { resultsVersion }) => version + resultsVersion - 1, FIRST_VERSION);
}

function studyOf(parts: Parts, models: readonly Model[]): Model<Study> {
  return {
    name: STUDY,
    resultsVersion: versionWith(models),
    resultsVersionOf: (study) => versionWith(modelsIn(parts, study).map(({ model }) => model)),
    takes: ["a study file (YAML or JSON)", ...parts.flatMap(({ front }) => front.folder?.takes ?? [])].join("; or "),
    options: models.flatMap(({ options }) => options),
    recognises: async (files, path) => (await import("./input/recognise.js")).isStudy(parts, files, path),
    loadReader: async () => (await import("./input/reader.js")).readerOf(parts),
    override: (study, overrides) => ({ ...study, lastWord: [...overrides] }),
    inputValues(study) {
      const inputs = commonInputs(parts, study);
      return new Map(parts.flatMap((part) => [...part.inputValues(inputs)]));
    },
    check: (study, problems) => checkStudy(parts, study, problems),
    assumptions(study) {
      const [inputs, isOfPlaces] = [commonInputs(parts, study), study.sweep.kind === "catchments"];
      return partsUsed(parts, study)
        .toReversed()
        .flatMap((part) => part.assumptions?.(inputs, { isOfPlaces }) ?? []);
    },
    scenarios: ({ scenarios }) => scenarios.map(({ id }) => id),
    points: ({ sweep }) => pointCount(sweep),
    runSettings: ({ runSettings }) => runSettings,
    settings(study) {
      const each = modelsIn(parts, study).map(({ model, prepared }) => model.settings(prepared));
      return Object.assign({}, ...each.toReversed());
    },
    titleOf(study) {
      const [{ model, prepared }] = modelsIn(parts, study);
      const own = model.titleOf?.(prepared);
      return { name: study.name ?? own?.name, description: study.description ?? own?.description };
    },
    codeOf: (study) => modelsIn(parts, study).flatMap(({ model, prepared }) => model.codeOf?.(prepared) ?? [])[0],
    simulation: (study, id, seed, point = 0) => simulation(parts, study, id, seed, point),
  };
}

function simulation(parts: Parts, study: Study, id: string, seed: number, point: number): Simulation {
  const scenario = study.scenarios.find((one) => one.id === id)!;
  const used = partsUsed(parts, study);
  const checkedEngine = (row: number): Simulation => {
    const problems = new Problems();
    const inputs = inputsAt(parts, study, { scenario, point, row }, problems);
    if (row > 0) {
      for (const { checks } of used) checks.ofRow?.(inputs, problems);
      problems.throwIfErrors();
    }
    return runnerOf(parts, inputs).simulation(inputs, scenario.base, seed);
  };
  const engine = study.parameterSets ? ensembleOf(study.parameterSets, checkedEngine) : checkedEngine(0);
  if (used.some((part) => part.keepsDetail?.(study) === false))
    return { ...wrapped(engine), derivations: [], tables: () => [] };

  // A model's table begins with its own scenario.
  const labelled = ({ name, columns, rows }: OutputTable): OutputTable => {
    const extra = study.sweep.axes.length > 0 ? [point] : [];
    return {
      name,
      columns: [...columns, ...extra.map(() => "point")],
      rows: rows.map(([, ...rest]) => [id, ...rest, ...extra]),
    };
  };
  return { ...wrapped(engine), tables: (statisticsOf) => engine.tables(statisticsOf).map(labelled) };
}
