import type { PlaceOptions } from "../cloud/client/types.js";
import { InputError } from "../base/errors.js";
import { suggest } from "../input/problems.js";
import { flagsOf } from "../models/kit/flags.js";
import { flagFor } from "../models/options.js";
import type { WorkforceTrial } from "../models/workforce/engine/result.js";
import { type EveryView, PARTS } from "../registry/registry.js";
import type { RunRecord } from "../run/format/record.js";
import { replayed, replayWarning } from "../run/replay.js";
import { currentWave } from "../run/format/waves.js";
import { Run } from "../run/open/run.js";
import { keptResult } from "../run/trials.js";
import { partsIn } from "../study/cases.js";
import { loadCode } from "./own-code.js";
import { withRun } from "./places.js";

export interface CaseChoice {
  /** The run's first scenario by default. */
  scenario?: string;
  /** The sweep point, from 0. */
  point?: number;
}

export interface TrialOptions extends CaseChoice, EveryView, PlaceOptions {
  /** The file of the model of your own that made the run. It is needed unless you made the run here. */
  model?: string;
  /** Told if another results version made the run, and the trial as run again may not have the run's numbers. */
  onWarning?: (warning: string) => void;
}

/** One trial's whole result. Trials count from 1. Unless the run kept it, the trial is run again. */
export function trial<Result = WorkforceTrial>(
  run: string,
  number: number,
  options: TrialOptions = {},
): Promise<Result> {
  return withRun(run, options, async ({ store }) => wholeResult<Result>(await Run.open(store), number, options));
}

async function wholeResult<Result>(opened: Run, number: number, options: TrialOptions): Promise<Result> {
  const { record } = opened;
  requireTrial(record, number);
  const index = chosenCase(record, options);
  const used = partsIn(PARTS, opened);
  const own = flagsOf(used, "views");
  const views = [...flagsOf(PARTS, "views").keys()].filter((view) => options[view as keyof EveryView]);
  const misplaced = views.find((view) => !own.has(view));
  if (misplaced)
    throw new InputError({
      at: { option: flagFor(misplaced) },
      problem: `This does not apply to the ${used[0].alone!.model.name} model.`,
      remedy: "Leave it out.",
    });
  const reports = views.filter((view) => own.get(view)!.isReport);
  if (reports.length > 1)
    throw new InputError({
      at: { option: flagFor(reports[1]) },
      problem: "One report is printed at a time.",
      remedy: "Give one, or have several written with `run --reports`.",
    });
  // These views hold much that is never stored, so neither a kept result nor equal values say anything of them.
  const isPlain = views.length === 0;
  const kept = isPlain ? await keptResult(opened, index, number) : undefined;
  if (kept !== undefined) return kept as Result;
  await loadCode(opened, options.model);
  const [result, values] = replayed(opened, index, number, options);
  const warning = options.onWarning && (await replayWarning(opened, index, number, isPlain ? values : undefined));
  if (warning) options.onWarning!(warning);
  return result as Result;
}

export function requireTrial(record: RunRecord, number: number): void {
  if (currentWave(record) !== undefined)
    throw new InputError({
      at: {},
      problem: "This run's calibration has not ended, so its trials have no parameters yet.",
      remedy: "Wait for it, or finish it with `carecast resume`.",
    });
  if (!Number.isInteger(number) || number < 1 || number > record.trials) {
    throw new InputError({
      at: {},
      problem: `This run has no trial ${number}.`,
      remedy: `Give a number from 1 to ${record.trials}.`,
    });
  }
}

export function chosenCase(
  { scenarios, points }: RunRecord,
  { scenario = scenarios[0], point = 0 }: CaseChoice,
): number {
  if (!scenarios.includes(scenario)) {
    throw new InputError({
      at: { option: "--scenario" },
      problem: `This run has no scenario "${scenario}".`,
      remedy: `${suggest(scenario, scenarios)}It has ${scenarios.join(", ")}.`,
    });
  }
  if (!Number.isInteger(point) || point < 0 || point >= points) {
    throw new InputError({
      at: { option: "--point" },
      problem: `This run has no point ${point}.`,
      remedy: `Give a number from 0 to ${points - 1}.`,
    });
  }
  return point * scenarios.length + scenarios.indexOf(scenario);
}
