import { posix } from "node:path";
import { InputError, type Problem } from "../errors.js";
import { InputFiles, type InputSource } from "../input/files.js";
import { Problems } from "../input/problems.js";
import type { Model, ModelOptions } from "../models/model.js";
import { MODELS } from "../models/registry.js";

export const MOST_TRIALS = 2_000_000;

/** Everything that decides a run's results. */
export interface PlanOptions extends ModelOptions {
  /** For each scenario. 100 by default. */
  trials?: number;
  /** 12345 by default. */
  seed?: number;
  /** `full` stores every trial's whole result. By default a trial is run again when more is asked of it. */
  keep?: "summary" | "full";
}

/** Input that has been read and has passed every check. */
export interface Preparation {
  model: Model;
  prepared: unknown;
  options: Required<Pick<PlanOptions, "trials" | "seed" | "set" | "keep">>;
  /** The file or folder that was named, among `files`. */
  entry: string;
  files: Map<string, Uint8Array>;
  warnings: Problem[];
}

/** Reads and checks an input, and writes nothing. Throws one `InputError` with every problem. */
export async function prepare(
  source: InputSource,
  path: string,
  given: PlanOptions,
  models: readonly Model[] = MODELS,
): Promise<Preparation> {
  const problems = new Problems();
  const options = {
    trials: given.trials ?? 100,
    seed: given.seed ?? 12345,
    set: given.set ?? {},
    keep: given.keep ?? "summary",
  };
  checkOptions(options, problems);

  const files = new InputFiles(source);
  const loaded = await problems.attempt(async () => {
    const model = await modelFor(files, path, models);
    const read = await (await model.loadReader()).read(files, path, given, problems);
    const overrides = Object.entries(options.set).map(([setPath, value]) => ({
      path: setPath,
      value,
      at: { option: "--set" },
    }));
    const prepared = model.override(read, overrides, problems);
    model.check(prepared, problems);
    checkApplicable(given, model, model.scenarios(prepared), models, problems);
    return { model, prepared };
  });
  problems.throwIfErrors();
  return { ...loaded!, options, ...files.snapshot(path), warnings: problems.all };
}

function checkOptions({ trials, seed, keep }: Preparation["options"], problems: Problems): void {
  if (!Number.isInteger(trials) || trials < 1 || trials > MOST_TRIALS) {
    problems.error(
      { option: "--trials" },
      `${trials} trials cannot be run.`,
      `Give a whole number from 1 to ${MOST_TRIALS}.`,
    );
  }
  if (!Number.isSafeInteger(seed) || seed < 0) {
    problems.error(
      { option: "--seed" },
      `${seed} cannot be a seed.`,
      `Give a whole number from 0 to ${Number.MAX_SAFE_INTEGER}.`,
    );
  }
  if (!["summary", "full"].includes(keep))
    problems.error({ option: "--keep" }, `"${keep}" cannot be used.`, "Give summary or full.");
}

/** An option of another model would be passed over in silence. */
function checkApplicable(
  given: PlanOptions,
  model: Model,
  scenarios: readonly string[],
  models: readonly Model[],
  problems: Problems,
): void {
  for (const name of new Set(models.flatMap(({ options }) => options))) {
    if (given[name] === undefined || model.options.includes(name)) continue;
    const option = `--${given[name] === false ? "no-" : ""}${name.replaceAll(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    problems.error({ option }, `This does not apply to the ${model.name} model.`, "Leave it out.");
  }
  for (const id of problems.all.some(({ at }) => at.option === "--scenario") ? [] : (given.scenarios ?? [])) {
    if (!scenarios.includes(id))
      problems.error(
        { option: "--scenario" },
        `There is no scenario "${id}".`,
        `This input has ${scenarios.join(", ")}.`,
      );
  }
}

async function modelFor(files: InputFiles, path: string, models: readonly Model[]): Promise<Model> {
  if ((await files.kindOf(path)) === undefined) {
    throw new InputError({
      at: { file: path },
      problem: "There is no such file or folder.",
      remedy: "Check the name and the folder.",
    });
  }
  for (const model of models) if (await model.recognises(files, path)) return model;
  throw new InputError({
    at: { file: posix.basename(path) },
    problem: "This is not an input that Carecast can run.",
    remedy: `Give it ${models.map(({ takes }) => takes).join("; or ")}.`,
  });
}
