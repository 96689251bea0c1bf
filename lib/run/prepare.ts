import { posix } from "node:path";
import { isCodeFile } from "../code/code.js";
import { InputError, isError, type Problem } from "../base/errors.js";
import { InputFiles, type InputSource } from "../input/files.js";
import { Problems } from "../input/problems.js";
import type { MeasureChoice, Model, RunSettings } from "../models/model.js";
import { flagFor, overridesFrom } from "../models/options.js";
import { DEFAULT_SEED } from "../random/stream.js";
import { type EveryOption, MODELS } from "../registry/registry.js";
import { commonFocus, type Focus } from "./open/measures.js";
import type { Columns } from "./format/record.js";
import { laidOut } from "./columns/laid-out.js";

const MOST_TRIALS = 2_000_000;
const MOST_TRIALS_IN_ALL = 100_000_000;
const DEFAULT_MOST_FOR_PRECISION = 10_000;
const LEAST_ROUND = 10;
const MOST_ERRORS = 1000;

/** Everything that decides a run's results. */
export interface PlanOptions extends EveryOption, RunSettings {
  /** The file of a model of your own, in place of the one that the input names. */
  model?: string;
  /** Summarise without the trials in which a model of your own fails. By default they keep the run from completing. */
  skipFailed?: boolean;
}

/** Input that has been read and has passed every check. */
export interface Preparation {
  model: Model;
  prepared: unknown;
  options: RunSettings &
    Pick<PlanOptions, "skipFailed"> &
    Required<Pick<PlanOptions, "trials" | "seed" | "set" | "keep">>;
  /** What the first trial recorded, for a model that does not declare its measures. */
  columns?: Columns;
  awaited?: MeasureChoice;
  /** The measure that was chosen, or the main one. */
  focus: Focus;
  /** The file or folder that was named, among `files`. */
  entry: string;
  files: Map<string, Uint8Array>;
  warnings: Problem[];
}

/**
 * Reads and checks an input, and writes nothing. Throws one `InputError` with every problem. With `isThorough`, a
 * user's own model is tried out however long that takes.
 */
export async function prepare(
  source: InputSource,
  path: string,
  { isThorough = false, ...given }: PlanOptions & { isThorough?: boolean },
  models: readonly Model[] = MODELS,
): Promise<Preparation> {
  const problems = new Problems(MOST_ERRORS);
  const files = new InputFiles(source);
  const found = new Problems();
  const loaded = await problems.attempt(async () => {
    const model = await modelFor(files, path, models);
    const read = await (await model.loadReader()).read(files, path, given, problems);
    const prepared = model.override(read, overridesFrom(given), problems);
    // Checking every point of a study that is too large to run would take minutes.
    checkSize(model, prepared, optionsFrom(given, model.runSettings?.(prepared) ?? {}), found);
    if (found.all.length === 0) model.check(prepared, problems);
    checkApplicable(given, model, model.scenarios(prepared), models, problems);
    if (!model.codeOf?.(prepared)) refuseOptionsForCode(given, problems);
    return { model, prepared };
  });
  const own = loaded?.model.runSettings?.(loaded.prepared);
  const options = optionsFrom(given, own ?? {});
  checkOptions(options, found);
  checkPrecision(options, found);
  const code = loaded?.model.codeOf?.(loaded.prepared);
  const findings =
    code && !problems.hasErrors && !found.hasErrors
      ? await problems.attempt(async () =>
          (await import("./recorded/pilot.js")).pilot({ ...loaded!, code, options, isThorough }, problems),
        )
      : undefined;
  const { columns, awaited } = findings ?? {};
  const focus =
    problems.hasErrors || found.hasErrors
      ? undefined
      : found.attemptNow(() => {
          const { model, prepared } = loaded!;
          const each = model.scenarios(prepared).map((scenario) => model.simulation(prepared, scenario, options.seed));
          return commonFocus(columns ? [laidOut(each[0], columns)] : each, awaited ? {} : options);
        });
  const all = [
    ...found.all.map((problem) => ({ ...problem, at: own?.places[problem.at.option!] ?? problem.at })),
    ...problems.all,
  ];
  if (all.some(isError)) throw new InputError(all);
  return { ...loaded!, options, columns, awaited, focus: focus!, ...files.snapshot(path), warnings: all };
}

function optionsFrom(given: PlanOptions, own: RunSettings): Preparation["options"] {
  const precision = given.precision ?? own.precision;
  const trials = given.trials ?? own.trials ?? 100;
  return {
    trials,
    seed: given.seed ?? own.seed ?? DEFAULT_SEED,
    set: given.set ?? {},
    keep: given.keep ?? own.keep ?? "summary",
    skipFailed: given.skipFailed,
    precision,
    maxTrials:
      given.maxTrials ??
      own.maxTrials ??
      (precision === undefined ? undefined : Math.max(trials, DEFAULT_MOST_FOR_PRECISION)),
    measure: given.measure ?? own.measure,
    group: given.group ?? (given.measure === undefined ? own.group : undefined),
    year: given.year ?? own.year,
  };
}

function checkSize(model: Model, prepared: unknown, options: Preparation["options"], problems: Problems): void {
  const cases = (model.points?.(prepared) ?? 1) * model.scenarios(prepared).length;
  const each = options.maxTrials ?? options.trials;
  if (each <= MOST_TRIALS && cases * each > MOST_TRIALS_IN_ALL)
    problems.error(
      { option: "--trials" },
      `${cases} cases of ${each} trials make ${cases * each} trials, and the limit is ${MOST_TRIALS_IN_ALL}.`,
      "Use fewer points, scenarios or trials.",
    );
}

function checkPrecision({ precision, trials, maxTrials }: Preparation["options"], problems: Problems): void {
  if (precision === undefined) {
    if (maxTrials !== undefined)
      problems.error(
        { option: "--max-trials" },
        "This applies only with a precision.",
        "Add --precision, or use --trials.",
      );
    return;
  }
  if (!(precision > 0 && precision < 1))
    problems.error(
      { option: "--precision" },
      `${precision} cannot be used.`,
      "Give a share of the mean, such as 1% or 0.01.",
    );
  if (trials < LEAST_ROUND)
    problems.error(
      { option: "--trials" },
      `${trials} trials are too few to judge a precision by.`,
      `Give at least ${LEAST_ROUND}.`,
    );
  if (!Number.isInteger(maxTrials) || maxTrials! < trials || maxTrials! > MOST_TRIALS)
    problems.error(
      { option: "--max-trials" },
      `${maxTrials} cannot be used.`,
      `Give a whole number from ${trials} to ${MOST_TRIALS}.`,
    );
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
    const value = given[name as keyof PlanOptions];
    if (value === undefined || model.options.includes(name)) continue;
    problems.error(
      { option: flagFor(name, value) },
      `This does not apply to the ${model.name} model.`,
      "Leave it out.",
    );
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

function refuseOptionsForCode(given: PlanOptions, problems: Problems): void {
  for (const name of (["model", "skipFailed"] as const).filter((one) => given[one]))
    problems.error({ option: flagFor(name) }, "This applies only to a model of your own.", "Leave it out.");
}

async function modelFor(files: InputFiles, path: string, models: readonly Model[]): Promise<Model> {
  // Code may come from elsewhere, and its name then only says where its data are.
  if (!isCodeFile(path) && (await files.kindOf(path)) === undefined) {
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
