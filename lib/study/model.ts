// A study is a model to the runner: one that has sweep points, and hands each case to an engine.
import { Problems } from "../input/problems.js";
import { campaign } from "../models/campaign/model.js";
import { LinkedSimulation } from "../models/linked/simulation.js";
import type { Model, OutputTable, Simulation } from "../models/model.js";
import { WorkforceSimulation } from "../models/workforce/engine/simulation.js";
import { workforce } from "../models/workforce/model.js";
import { checkStudy } from "./check.js";
import { inputsAt, ownValues, type Study } from "./study.js";
import { pointCount } from "./sweep.js";

export const study: Model<Study> = {
  name: "study",
  resultsVersion: workforce.resultsVersion + campaign.resultsVersion,
  takes: "a study file (YAML or JSON)",
  options: [...workforce.options, ...campaign.options],
  recognises: async (files, path) => (await import("./input/reader.js")).isStudy(files, path),
  loadReader: () => import("./input/reader.js"),
  override: (prepared, overrides) => ({ ...prepared, lastWord: [...overrides] }),
  inputValues(prepared) {
    const inputs = inputsAt(prepared, { id: "", base: "", overrides: [] }, 0, new Problems());
    return new Map([
      ...(inputs.workbook ? workforce.inputValues(inputs.workbook) : []),
      ...(inputs.campaign ? campaign.inputValues(inputs.campaign) : []),
      ...ownValues(inputs).flatMap(({ path, value }) => (value === undefined ? [] : [[path, value] as const])),
    ]);
  },
  check: checkStudy,
  assumptions: (prepared) => [
    ...((prepared.campaign && campaign.assumptions?.(prepared.campaign)) ?? []),
    ...(prepared.perTask || !prepared.workbook
      ? []
      : ["Each task's own figures and PACE-HRH's tables are left out. `perTask: true` keeps them."]),
  ],
  scenarios: ({ scenarios }) => scenarios.map(({ id }) => id),
  points: ({ sweep }) => pointCount(sweep),
  runSettings: ({ runSettings }) => runSettings,
  settings: (prepared) => ({
    ...(prepared.campaign && campaign.settings(prepared.campaign)),
    ...(prepared.workbook && workforce.settings(prepared.workbook)),
  }),
  simulation,
};

function simulation(prepared: Study, id: string, seed: number, point = 0): Simulation {
  const scenario = prepared.scenarios.find((one) => one.id === id)!;
  const { workbook, campaign: files, links, posts } = inputsAt(prepared, scenario, point, new Problems());
  if (!workbook) return campaign.simulation(files!, scenario.base, seed);
  const engine: Simulation = files
    ? new LinkedSimulation(workbook, scenario.base, files, links, seed)
    : new WorkforceSimulation(workbook, scenario.base, seed, { isMonthly: posts.length > 0 });
  const labelled = ({ name, columns, rows }: OutputTable): OutputTable => {
    const extra = prepared.sweep.axes.length > 0 ? [point] : [];
    return {
      name,
      columns: [...columns, ...extra.map(() => "point")],
      rows: rows.map(([, ...rest]) => [id, ...rest, ...extra]),
    };
  };
  return {
    stored: engine.stored,
    derivations: prepared.perTask ? engine.derivations : [],
    headline: engine.headline,
    footprint: engine.footprint,
    runTrial: engine.runTrial.bind(engine),
    runTrials: engine.runTrials?.bind(engine),
    describeTrial: engine.describeTrial.bind(engine),
    tables: (statisticsOf) => (prepared.perTask ? engine.tables(statisticsOf).map(labelled) : []),
  };
}
