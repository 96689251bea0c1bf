// What Plan and Aggregate do for a calibration: each wave is a map, and the trials follow the last.
import { randomUUID } from "node:crypto";
import { CarecastError, InputError } from "../../base/errors.js";
import { VERSION } from "../../base/version.js";
import { cut } from "../../run/course/bundle.js";
import { closeWave } from "../../run/fit/close.js";
import { survey } from "../../run/format/batches.js";
import { currentWave, surveyWave } from "../../run/format/waves.js";
import { otherVersion, type Run } from "../../run/open/run.js";
import { type Bucket, writeAttempt } from "../bucket.js";
import { estimate } from "../estimate.js";
import { missingMembersMessage, verdictOnMap } from "../failures.js";
import { DEFAULT_MAX_COST, type Execution, type StackSettings, type State } from "../protocol.js";
import { loadsLeft, packingOf, secondsPerMember } from "../waves.js";
import { afterSpending, dollarsFor, type InWaves, stopForCost } from "./budget.js";
import { type Running, toMap, toTrials } from "./maps.js";

// With the choice and the step that follow it, a map takes some 20 of the 25,000 events that an execution may have.
const MOST_MAPS = 500;
const MOST_DAMAGED_ROUNDS = 10;

/** A calibration cannot go on, and another try would not help. */
class FitError extends CarecastError {
  override name = "FitError";
}

/** `concurrency` is how many Lambdas the run uses at once. */
export interface Context {
  bucket: Bucket;
  execution: Execution;
  concurrency: number;
}

type WaveSurvey = Awaited<ReturnType<typeof surveyWave>>;

/** The first state of an execution whose run has waves left. `isApproved` says that its cost was checked just now. */
export async function toFirstWave(
  context: Context,
  run: Run,
  given: Running,
  { stack, maxCost = DEFAULT_MAX_COST, isApproved }: { stack: StackSettings; maxCost?: number; isApproved: boolean },
): Promise<State> {
  const { sizing } = given;
  const ofWaves = dollarsFor(run, loadsLeft(run, sizing, 0), sizing, context.concurrency);
  const afterwards = estimate(run, sizing, stack).dollars - ofWaves;
  const state = { ...given, fit: { release: VERSION, limit: maxCost, spent: 0, afterwards, maps: 0 } };
  const found = await surveyWave(run.store, run.record);
  const stop = !isApproved && stopForCost(run, state, found.done, context.concurrency);
  if (stop) throw stop;
  return toWave(context, run, state, found);
}

/** Sends what the wave lacks, or closes it and sends what comes next. It may be repeated after it has closed one. */
export async function afterWave(context: Context, opened: Run, given: InWaves): Promise<State> {
  const { bucket, execution, concurrency } = context;
  requireSameEngine(opened, given);
  let state = await afterSpending(opened, given, concurrency);
  let run = opened;
  const { store } = run;
  const wave = currentWave(run.record);
  if (wave !== undefined) {
    const found = await surveyWave(store, run.record);
    if (found.missing.length === 0) run = await closeWave(run).catch(lasting);
    else if (wave === state.fit.sent?.wave) state = await forAnotherRound(run, state, found, execution);
    if (found.missing.length === 0 && currentWave(run.record) === wave) state = afterDamage(state, wave);
  }

  const next = currentWave(run.record) === undefined ? undefined : await surveyWave(store, run.record);
  const stop = stopForCost(run, state, next?.done ?? 0, concurrency);
  if (stop) {
    // A resume is then estimated from the times that were measured.
    await writeAttempt(store, { executionArn: execution.Id, sizing: state.sizing, trialsDoneBefore: 0 });
    throw stop;
  }
  if (next) return toWave(context, run, state, next);
  const { fit: _fit, repairs: _repairs, ...fitted } = state;
  return toTrials(bucket, run, fitted, await survey(store, run.record), execution);
}

async function toWave(context: Context, run: Run, state: InWaves, { missing, done }: WaveSurvey): Promise<State> {
  const { bucket, execution, concurrency } = context;
  const { sizing, fit } = state;
  if (fit.maps === MOST_MAPS)
    throw new FitError(`The calibration has taken ${MOST_MAPS} maps, which is enough for one execution. Resume it.`);
  await writeAttempt(run.store, { executionArn: execution.Id, sizing, trialsDoneBefore: 0 });
  const [wave, members] = [currentWave(run.record)!, run.record.calibration!.members - done];
  const seconds = secondsPerMember(run, wave, sizing.memberTiming!);
  const { size, children } = packingOf({ members, seconds }, sizing, concurrency);
  const map = randomUUID();
  const sent = members > 0 ? { wave, map, members } : undefined;
  return toMap(
    bucket,
    run,
    { ...state, redrives: execution.RedriveCount ?? 0, fit: { ...fit, maps: fit.maps + 1, sent } },
    children,
    Array.from(
      cut(
        missing.map((gap) => ({ ...gap, case: 0 })),
        () => size,
      ),
      ({ first, count }) => ({ members: { wave, first, count }, map }),
    ),
  );
}

/** Fails if sending the missing members again would not help. A redrive asks for it all the same. */
async function forAnotherRound(
  { store, record }: Run,
  state: InWaves,
  { missing, done }: WaveSurvey,
  { RedriveCount = 0 }: Execution,
): Promise<InWaves> {
  if (RedriveCount > (state.redrives ?? 0)) return state;
  const verdict = await verdictOnMap(store, state);
  if (verdict !== "never" && record.calibration!.members - done < state.fit.sent!.members) return state;
  if (verdict === "always") return { ...state, throttledRounds: (state.throttledRounds ?? 0) + 1 };
  throw new FitError(await missingMembersMessage(store, missing));
}

function afterDamage(state: InWaves, wave: number): InWaves {
  const repairs = (state.repairs ?? 0) + 1;
  if (repairs <= MOST_DAMAGED_ROUNDS) return { ...state, repairs };
  throw new FitError(`The members of wave ${wave} are damaged each time that they are stored.`);
}

/** The stack pins its functions' versions for an execution. This holds where someone has undone that. */
function requireSameEngine(run: Run, { fit }: InWaves): void {
  if (run.isCurrent && fit.release === VERSION) return;
  throw new InputError({
    at: { file: run.store.location },
    problem: run.isCurrent
      ? `Carecast ${VERSION} was deployed during a calibration that ${fit.release} began.`
      : otherVersion(run),
    remedy: "Resume the run, which fits it again if the versions give other numbers.",
  });
}

/** What Carecast raises on purpose here follows from what is stored, and would be raised again. */
function lasting(error: unknown): never {
  throw error instanceof CarecastError && !(error instanceof InputError)
    ? new FitError(error.message, { cause: error })
    : error;
}
