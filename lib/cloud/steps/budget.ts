// What a calibration has spent, and whether the rest of its run is still within the limit.
import { InputError } from "../../base/errors.js";
import { currentWave } from "../../run/format/waves.js";
import type { Run } from "../../run/open/run.js";
import { showDollars } from "../estimate.js";
import { priced } from "../pricing.js";
import { type Fitting, type Sizing, STACK_DEFAULTS } from "../protocol.js";
import { isEarly, loadsLeft, secondsPerMember, type WaveLoad, workOfMap } from "../waves.js";
import type { Running } from "./maps.js";
import { measuredSeconds } from "./members.js";

export type InWaves = Running & { fit: Fitting };

export function dollarsFor(run: Run, loads: readonly WaveLoad[], sizing: Sizing, maxConcurrency: number): number {
  const lambdas = { maxConcurrency, trialMemoryMb: sizing.memoryMb ?? STACK_DEFAULTS.trialMemoryMb };
  return loads
    .flatMap((load) => workOfMap(run, load, sizing, maxConcurrency))
    .reduce((sum, work) => sum + priced(work, lambdas).dollars, 0);
}

/** Counts the map that has just ended as spent, and takes its members' time for that of the later ones. */
export async function afterSpending(run: Run, state: InWaves, concurrency: number): Promise<InWaves> {
  const { fit, sizing } = state;
  if (!fit.sent) return state;
  const { wave, map, members } = fit.sent;
  const before = sizing.memberTiming!;
  const seconds = (await measuredSeconds(run.store, map)) ?? secondsPerMember(run, wave, before);
  const memberTiming = isEarly(run, wave)
    ? { ...before, secondsPerEarlyMember: seconds }
    : { ...before, secondsPerMember: seconds };
  const spent = fit.spent + dollarsFor(run, [{ members, seconds }], sizing, concurrency);
  return { ...state, sizing: { ...sizing, memberTiming }, fit: { ...fit, spent } };
}

/** Undefined if the run can be finished within its limit. */
export function stopForCost(
  run: Run,
  { fit, sizing }: InWaves,
  membersDone: number,
  concurrency: number,
): InputError | undefined {
  const rest = fit.afterwards + dollarsFor(run, loadsLeft(run, sizing, membersDone), sizing, concurrency);
  if (fit.spent + rest <= fit.limit) return undefined;
  const wave = currentWave(run.record);
  const spent = fit.spent > 0 ? `About ${showDollars(fit.spent)} has been spent, the` : "The";
  return new InputError({
    at: { option: "--max-cost" },
    problem: `Stopped before ${wave === undefined ? "the trials" : `wave ${wave}`}. ${spent} rest would cost about ${showDollars(rest)}, and the limit is ${showDollars(fit.limit)}.`,
    remedy: "The finished waves are kept. Resume the run with a limit that covers the rest.",
  });
}
