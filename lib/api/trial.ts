import { gunzipSync } from "node:zlib";
import type { PlaceOptions } from "../cloud/client/types.js";
import { InputError } from "../errors.js";
import { suggest } from "../input/problems.js";
import { widthOf } from "../models/layout.js";
import type { TrialView } from "../models/model.js";
import type { WorkforceTrial } from "../models/workforce/engine/result.js";
import { parseJson, type RunRecord } from "../run/record.js";
import { Run } from "../run/run.js";
import { wholeResultKey } from "../run/trials.js";
import type { Study } from "../study/study.js";
import { withRun } from "./places.js";

export interface CaseChoice {
  /** The run's first scenario by default. */
  scenario?: string;
  /** The sweep point, from 0. */
  point?: number;
}

export interface TrialOptions extends CaseChoice, TrialView, PlaceOptions {}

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
  if (!Number.isInteger(number) || number < 1 || number > record.trials) {
    throw new InputError({
      at: {},
      problem: `This run has no trial ${number}.`,
      remedy: `Give a number from 1 to ${record.trials}.`,
    });
  }
  const index = chosenCase(record, options);
  const { workbook, campaign } =
    record.model === "study"
      ? (opened.prepared as Study)
      : { workbook: record.model === "workforce", campaign: record.model === "campaign" };
  const misplaced =
    (!campaign && ((options.events && "--events") || (options.byAge && "--by-age"))) ||
    (!workbook && options.perAge && "--per-age");
  if (misplaced)
    throw new InputError({
      at: { option: misplaced },
      problem: `This does not apply to the ${workbook ? "workforce" : "campaign"} model.`,
      remedy: "Leave it out.",
    });
  if (record.settings.keep === "full" && !(options.perAge || options.events || options.byAge)) {
    const kept = await opened.store.get(wholeResultKey(index, number));
    try {
      if (kept) return parseJson(gunzipSync(kept));
    } catch {
      // A damaged copy is no loss, since the trial can be run again.
    }
  }
  const simulation = opened.simulation(index);
  return simulation.describeTrial(number, new Float64Array(widthOf(simulation.stored)), options) as Result;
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
