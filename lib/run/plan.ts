import { createHash, randomUUID } from "node:crypto";
import { posix } from "node:path";
import { InputError } from "../base/errors.js";
import { range, widthOf } from "../models/layout.js";
import type { Simulation } from "../models/model.js";
import { MOST_IN_FAMILY } from "./course/families.js";
import type { Store } from "../store/store.js";
import { studyIn } from "../study/cases.js";
import { VERSION } from "../base/version.js";
import type { Preparation } from "./prepare.js";
import { digestOf, FORMAT_VERSION, INPUTS, MODEL, type RunRecord, writeRecord } from "./format/record.js";
import { resultsVersionOf, Run } from "./open/run.js";

// A block is one object on S3 and is built in memory, so it should be neither tiny nor huge.
const MOST_BLOCK_TRIALS = 1000;
const MOST_BLOCK_VALUES = 2_000_000;
// Every slice makes a request to every block, so a case with more than this many gets larger ones.
const ENOUGH_BLOCKS = 100;
const LARGE_BLOCK = { mostTimes: 10, mostValues: 12_000_000 };

export function compactTime(time: Date): string {
  return time.toISOString().slice(0, 19).replaceAll(/[-:]/g, "").replace("T", "-");
}

/** An id that sorts by time, and is safe as a folder name, an S3 key and the name of an execution. */
export function newRunId(input: string, start: Date = new Date(), salt: string = randomUUID()): string {
  const name = posix
    .parse(input)
    .name.normalize("NFD")
    .replaceAll(/\p{M}/gu, "")
    .toLowerCase()
    .replaceAll(/[^a-z0-9]+/g, "-")
    .slice(0, 24);
  return [
    compactTime(start),
    name.replaceAll(/^-|-$/g, ""),
    createHash("sha256").update(salt).digest("hex").slice(0, 6),
  ]
    .filter(Boolean)
    .join("-");
}

/** A run as it will be, before anything is written. */
export function draftRun(preparation: Preparation, store: Store, id: string): Run {
  const { model, options, files, columns } = preparation;
  // Every worker starts from the stored JSON, so the planner does too.
  const json = JSON.stringify(preparation.prepared);
  const prepared: unknown = JSON.parse(json);
  const scenarios = model.scenarios(prepared);
  // Those with a course are dear to compile, and are wanted again at once, to see what they share.
  const held = new Map<number, Simulation>();
  const widthAt = (scenario: string, index: number): number => {
    const simulation = model.simulation(prepared, scenario, options.seed);
    if (simulation.course && index < MOST_IN_FAMILY) held.set(index, simulation);
    return widthOf(simulation.stored);
  };
  const width = columns?.width ?? Math.max(...scenarios.map(widthAt));
  const calibration = studyIn({ model, prepared })?.calibration;
  const record: RunRecord = {
    formatVersion: FORMAT_VERSION,
    id,
    status: "incomplete",
    productVersion: VERSION,
    createdAt: new Date().toISOString(),
    model: model.name,
    resultsVersion: resultsVersionOf(model, prepared),
    input: preparation.entry,
    seed: options.seed,
    trials: options.trials,
    scenarios,
    points: model.points?.(prepared) ?? 1,
    focus: preparation.focus,
    precision:
      options.precision === undefined
        ? undefined
        : { target: options.precision, firstRound: options.trials, maxTrials: options.maxTrials! },
    calibration: calibration && {
      members: calibration.first.positions.length,
      waves: calibration.question.waves + 1,
      done: [],
      files: [],
    },
    settings: { ...model.settings(prepared), keep: options.keep, set: options.set },
    blockTrials: blockTrialsFor(width, options),
    code: model.codeOf?.(prepared),
    columns,
    awaited: preparation.awaited,
    skipsFailed: (columns && options.skipFailed) || undefined,
    preparedModel: digestOf(MODEL, json),
    inputs: [...files].map(([path, bytes]) => digestOf(INPUTS + path, bytes)),
    warnings: preparation.warnings,
    assumptions: model.assumptions?.(prepared),
    outputs: [],
  };
  return new Run(store, record, model, prepared, held);
}

function blockTrialsFor(width: number, { precision, trials }: Preparation["options"]): number {
  const usual = Math.max(1, Math.min(MOST_BLOCK_TRIALS, Math.floor(MOST_BLOCK_VALUES / width)));
  const times = Math.min(trials / usual / ENOUGH_BLOCKS, LARGE_BLOCK.mostValues / usual / width, LARGE_BLOCK.mostTimes);
  const most = usual * Math.max(1, Math.floor(times));
  // Rounds must end with whole blocks, or a later round would have to rewrite one.
  return precision === undefined ? most : range(most, 1).findLast((size) => trials % size === 0)!;
}

export async function plan(preparation: Preparation, store: Store, id: string): Promise<Run> {
  const run = draftRun(preparation, store, id);
  await writePlan(run, preparation);
  return run;
}

/**
 * Writes all that trials need. Fails, leaving nothing behind, if the store has a run already or cannot be written.
 * `isClaimed` says that the caller owns the place, so that whatever is there is its own earlier attempt.
 */
export async function writePlan(
  { store, record, prepared }: Run,
  { files }: Preparation,
  { isClaimed = false } = {},
): Promise<void> {
  if (!(await store.put(MODEL, JSON.stringify(prepared), { ifAbsent: !isClaimed })))
    throw occupied(store.location, MODEL);
  try {
    for (const [path, bytes] of files) await store.put(INPUTS + path, bytes);
    await writeRecord(store, record);
  } catch (error) {
    await store.delete([...record.inputs.map(({ path }) => path), MODEL]).catch(() => undefined);
    throw error;
  }
}

export function occupied(location: string, entry: string): InputError {
  return new InputError({
    at: { file: location },
    problem: `There is a run here already, or a part of one (${entry}), and it will not be overwritten.`,
    remedy: "Choose another place with --out, or use `carecast resume` to finish a run that was stopped.",
  });
}
