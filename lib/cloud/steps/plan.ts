import { InputError } from "../../base/errors.js";
import { mayRunTrials, survey } from "../../run/format/batches.js";
import { compactTime, draftRun, newRunId, writePlan } from "../../run/plan.js";
import { prepare } from "../../run/prepare.js";
import { findRecord, WORK } from "../../run/format/record.js";
import { currentWave } from "../../run/format/waves.js";
import { takeOverFit } from "../../run/fit/take-over.js";
import { redo } from "../../run/redo.js";
import { otherVersion, Run } from "../../run/open/run.js";
import type { Store } from "../../store/store.js";
import { type Bucket, readAttempt } from "../bucket.js";
import { bucketSource } from "../bucket-source.js";
import { deployedCode, deployedModel, deployedSource, loadDeployed } from "../deployed-code.js";
import { estimate, overBudget } from "../estimate.js";
import { type Execution, PREFIX, type Sizing, type StackSettings, type State } from "../protocol.js";
import { withinQuota } from "../quota.js";
import { type NewRunRequest, parseRequest, type PlannedRunRequest } from "../request.js";
import { sizeRun, wishesAfter } from "../sizing.js";
import { toTrials } from "./maps.js";
import { toFirstWave } from "./waves.js";

const CLAIM = `${WORK}claim`;
// A Fail state's cause may have 32,768 characters, and an alert should stay readable.
const MOST_CAUSE_CHARACTERS = 8000;

export interface PlanEvent {
  request: unknown;
  execution: Execution;
}

type Sized = { run: Run; sizing: Sizing };

/**
 * Makes the run that a request describes, or opens one that exists, and lists its missing trials for the map.
 * `quota` is how many Lambdas the account may run at once, if that is known.
 */
export async function planStep(
  bucket: Bucket,
  deployed: StackSettings,
  { request: input, execution }: PlanEvent,
  quota?: number,
): Promise<State> {
  const stack = withinQuota(deployed, quota);
  let runId = "";
  try {
    const request = parseRequest(input);
    runId = "runId" in request ? request.runId : idFor(request, execution);
    const store = bucket.run(runId);
    const sized =
      "runId" in request
        ? await openPlanned(store, request, stack)
        : await planNew(bucket, runId, request, stack, execution);
    if (!sized) return { runId, next: "runId" in request ? "done" : "duplicate" };
    const { run, sizing } = sized;
    if (stack.maxConcurrency < deployed.maxConcurrency) sizing.concurrency = stack.maxConcurrency;
    const repair = "runId" in request && request.repair ? "check" : undefined;
    const state = { runId, next: "done", sizing, repair } as const;
    if (currentWave(run.record) === undefined)
      return await toTrials(bucket, run, state, await survey(store, run.record), execution);
    // The command line gives its timing, and has checked the cost that follows from it.
    const isApproved = !("runId" in request) || request.secondsPerMember !== undefined;
    const context = { bucket, execution, concurrency: stack.maxConcurrency };
    return await toFirstWave(context, run, state, { stack, maxCost: request.maxCost, isApproved });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { runId, next: "refused", cause: error.message.slice(0, MOST_CAUSE_CHARACTERS) };
  }
}

/** The id depends only on the request and the execution, so a retry of this step makes no second run. */
function idFor(request: NewRunRequest, execution: Execution): string {
  if (!request.refresh)
    return request.name ?? newRunId(request.input ?? request.model!, new Date(execution.StartTime), execution.Id);
  return `${request.refresh.schedule}-${compactTime(dueTime(request.refresh.scheduledTime, execution))}`;
}

/** An emulator leaves the scheduler's placeholder unfilled. The execution's start is then the nearest thing. */
function dueTime(scheduledTime: string, execution: Execution): Date {
  return new Date(/^\d{4}-/.test(scheduledTime) && Date.parse(scheduledTime) ? scheduledTime : execution.StartTime);
}

async function openPlanned(store: Store, request: PlannedRunRequest, stack: StackSettings): Promise<Sized | undefined> {
  const opened = await Run.open(store);
  const run = opened.record.status === "complete" ? opened : await redo(opened);
  // A complete run of another version has nothing to time, and nothing to do.
  if (!run.isCurrent && !request.repair) return undefined;
  if (!run.isCurrent) {
    throw new InputError({
      at: { path: "repair" },
      problem: `${otherVersion(run)} A repair could change its numbers.`,
      remedy: "`carecast resume --repair` names what is damaged.",
    });
  }
  // A run that only waits to be summarised needs no code, which its owner may have corrected since.
  const { code } = run.record;
  if (code && (deployedCode(code) || request.repair || (await mayRunTrials(store, run.record))))
    await loadDeployed(code);
  const earlier = wishesAfter((await readAttempt(store))?.sizing, stack, run === opened);
  return { run, sizing: sizeRun(run, { ...earlier, ...request }, stack, 1) };
}

/** Undefined if another delivery of the same firing has the run. */
async function planNew(
  bucket: Bucket,
  id: string,
  request: NewRunRequest,
  stack: StackSettings,
  execution: Execution,
): Promise<Sized | undefined> {
  const store = bucket.run(id);
  const isClaimedHere = async (): Promise<boolean> => new TextDecoder().decode(await store.get(CLAIM)) === execution.Id;
  const taken = (): undefined => {
    if (request.refresh) return undefined;
    throw new InputError({
      at: { path: "name" },
      problem: `There is already a run named ${id}.`,
      remedy: `Choose another name, or give {"runId": "${id}"} to resume it.`,
    });
  };
  if (await findRecord(store)) {
    return (await isClaimedHere())
      ? openPlanned(
          store,
          {
            runId: id,
            trialsPerInvocation: request.trialsPerInvocation ?? 1,
            reduce: request.reduce,
            checkpointSeconds: request.checkpointSeconds,
          },
          stack,
        )
      : taken();
  }

  const { model, input = `${PREFIX.inputs}${model}/${deployedModel(model!).file}` } = request;
  const source = { ...bucketSource(bucket.root), code: deployedSource(model) };
  const preparation = await prepare(source, input.replace(/\/$/, ""), request);
  const draft = draftRun(preparation, store, id);
  if (request.refresh)
    draft.record.refresh = {
      ...request.refresh,
      scheduledTime: dueTime(request.refresh.scheduledTime, execution).toISOString(),
    };
  const latest = request.refresh && draft.record.calibration && (await bucket.latest(request.refresh.schedule));
  const fit = latest && (await takeOverFit(draft, bucket.run(latest.runId)));
  const run = fit?.run ?? draft;
  const sizing = sizeRun(run, request, stack, 1);
  const refusal = overBudget(estimate(run, sizing, stack), request.maxCost);
  if (refusal) throw refusal;

  if (!(await store.put(CLAIM, execution.Id, { ifAbsent: true })) && !(await isClaimedHere())) return taken();
  for (const [key, text] of fit?.files ?? []) await store.put(key, text);
  await writePlan(new Run(store, run.record, draft.model, draft.prepared), preparation, { isClaimed: true });
  return { run, sizing };
}
