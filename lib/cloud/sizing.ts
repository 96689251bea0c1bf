// How long trials should take on Lambda, and how they are packed into invocations.
import { InputError } from "../base/errors.js";
import { widthOf } from "../models/layout.js";
import { type Bundle, partOf } from "../run/course/bundle.js";
import { goesByStep } from "../run/course/tree.js";
import { studyOf } from "../run/fit/members.js";
import { currentWave } from "../run/format/waves.js";
import { totalTrials } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { bundlingOf, bytesFor, limitsIn, trialsPerItem } from "./bundling.js";
import { MEMORY_CAP } from "./memory.js";
import {
  type Bundling,
  CHECKPOINT_SECONDS,
  LAMBDA_SECONDS,
  type MemberTiming,
  NEW_ACCOUNT_MEMORY_MB,
  type Sizing,
  type StackSettings,
} from "./protocol.js";
import { type Heaviest, heaviestCase, timeMember, timeTrial } from "./timing.js";

/** Cautious assumptions, not measurements on AWS. */
export const ASSUMED = {
  requestSeconds: 0.1,
  requestsAtOnce: 32,
  bytesPerSecond: 60e6,
  /** To derive one value and take it into the quantiles. */
  secondsPerValue: 50e-9,
  /** A Lambda's one core against a laptop's. */
  lambdaSlowdown: 1.5,
} as const;

const FULL_CORE_MB = 1769;
const RUNTIME_MB = 200;
// Trials vary, so only half of a Lambda's time is planned for.
export const MOST_INVOCATION_SECONDS = LAMBDA_SECONDS / 2;
// An Express child has five minutes in all, and most of that must be left for retries after throttling.
export const MOST_EXPRESS_SECONDS = 30;
export const AUTO_SECONDS = { least: 1, most: 15 };
const NOTICEABLE_SECONDS = 5;
// Plan has 15 minutes for all its timing. Past this, a time that is known stands for one that should be less.
const MOST_RETIMED_SECONDS = 120;
// Keeps an item far below the 256 KiB that a state may take.
export const MOST_JOBS_IN_ITEM = 1000;
const MOST_ITEM_CHARACTERS = 100_000;

export interface Wishes extends Partial<MemberTiming> {
  trialsPerInvocation?: number | "auto";
  reduce?: Sizing["reduce"];
  secondsPerTrial?: number;
  reportBytes?: number;
  checkpointSeconds?: number;
  /** Told before a trial is timed, if that will take a while. */
  onLongTiming?: () => void;
}

/** What an earlier execution's sizing says for the next. Its timing holds only for the same engine and memory. */
export function wishesAfter(before: Sizing | undefined, stack: StackSettings, isSameEngine: boolean): Wishes {
  if (!before) return {};
  const { trialsPerInvocation, reduce, secondsPerTrial, reportBytes, memoryMb, memberTiming } = before;
  const isTimed = isSameEngine && memoryMb === stack.trialMemoryMb;
  return { trialsPerInvocation, reduce, ...(isTimed && { secondsPerTrial, reportBytes, ...memberTiming }) };
}

/** Times a trial if need be, and refuses work that a Lambda could not finish. `slowdown` is Lambda's against here. */
export function sizeRun(run: Run, wishes: Wishes, stack: StackSettings, slowdown: number): Sizing {
  const { trialsPerInvocation: wished = 1, reduce = "auto" } = wishes;
  if (wished !== "auto" && !(Number.isInteger(wished) && wished >= 1)) {
    throw new InputError({
      at: { option: "--trials-per-invocation" },
      problem: `${wished} cannot be used.`,
      remedy: "Give a whole number from 1, or auto.",
    });
  }
  const heaviest = heaviestCase(run);
  requireMemory(run, stack, heaviest.bytes, "One trial needs");

  const { secondsPerTrial, reportBytes } =
    wishes.secondsPerTrial === undefined
      ? timeOnLambda(run, heaviest, stack, slowdown, wishes)
      : { ...wishes, secondsPerTrial: wishes.secondsPerTrial };
  const limits = goesByStep(run) && {
    ...limitsIn(run, 1e6 * (stack.trialMemoryMb - RUNTIME_MB), heaviest.bytes),
    lambdas: stack.maxConcurrency,
    savedBytes: Math.round(heaviest.bytes),
  };
  const trialsPerInvocation = Math.min(
    totalTrials(run.record),
    wished === "auto" ? autoSize(run, secondsPerTrial, stack, limits ? bundlingOf(run, 1, limits) : undefined) : wished,
  );
  const sizing = {
    trialsPerInvocation,
    secondsPerTrial,
    memoryMb: stack.trialMemoryMb,
    reduce,
    reportBytes,
    ...(currentWave(run.record) !== undefined && {
      memberTiming: memberTimingOf(run, { ...wishes, secondsPerTrial }, heaviest, stack, slowdown),
    }),
  };
  if (limits) {
    const { checkpointSeconds } = wishes;
    const bundled = { ...sizing, bundling: bundlingOf(run, trialsPerInvocation, limits), checkpointSeconds };
    if (longestItemSeconds(run, bundled) > MOST_INVOCATION_SECONDS)
      requireMemory(
        run,
        stack,
        bytesFor(limits, heaviest.bytes),
        "A trial that is saved to go on in another Lambda needs",
      );
    return bundled;
  }
  const seconds = invocationSeconds(run, sizing);
  if (seconds > MOST_INVOCATION_SECONDS) {
    const fitting = Math.floor((trialsPerInvocation * MOST_INVOCATION_SECONDS) / seconds);
    if (fitting < 1) throw tooLong(run, stack, `about ${Math.round(seconds / trialsPerInvocation)}`);
    throw new InputError({
      at: { option: "--trials-per-invocation" },
      problem: `${trialsPerInvocation} trials would take about ${Math.round(seconds)} s, too near a Lambda's limit of ${LAMBDA_SECONDS} s.`,
      remedy: `Give at most ${fitting}, or auto.`,
    });
  }
  return sizing;
}

function requireMemory(run: Run, { trialMemoryMb }: StackSettings, bytes: number, lead: string): void {
  const megabytes = Math.ceil(bytes / 1e6) + RUNTIME_MB;
  if (megabytes <= trialMemoryMb) return;
  throw new InputError({
    at: { file: run.record.input },
    problem: `${lead} about ${megabytes} MB, and the stack's trial Lambda has ${trialMemoryMb} MB.`,
    remedy: `Simulate fewer people, deploy with a larger trialMemoryMb, or run locally.${megabytes > NEW_ACCOUNT_MEMORY_MB ? ` ${MEMORY_CAP}` : ""}`,
  });
}

function faster({ trialMemoryMb }: StackSettings): string {
  return trialMemoryMb < FULL_CORE_MB ? ` deploy with a trialMemoryMb of ${FULL_CORE_MB} for a whole core,` : "";
}

function tooLong(run: Run, stack: StackSettings, seconds: string): InputError {
  return new InputError({
    at: { file: run.record.input },
    problem: `One trial would take ${seconds} s, too near a Lambda's limit of ${LAMBDA_SECONDS} s.`,
    remedy: `Simulate fewer people or years,${faster(stack)} or run locally.`,
  });
}

/** The objects that a trial writes by itself: its whole result, and its reports with their list. */
export function filesPerTrial({ record: { settings } }: Run): number {
  return Number(settings.keep === "full") + (settings.reports?.length ? settings.reports.length + 1 : 0);
}

function timeOnLambda(
  run: Run,
  heaviest: Heaviest,
  stack: StackSettings,
  slowdown: number,
  { onLongTiming }: Wishes,
): Pick<Sizing, "secondsPerTrial" | "reportBytes"> {
  const forMemory = Math.max(1, FULL_CORE_MB / stack.trialMemoryMb);
  // A model's own guess can be a third of the truth. So it may refuse a trial, but never passes one.
  const guess = heaviest.seconds * forMemory;
  if (guess > MOST_INVOCATION_SECONDS && !goesByStep(run)) throw tooLong(run, stack, `about ${Math.round(guess)}`);
  if (heaviest.seconds > NOTICEABLE_SECONDS) onLongTiming?.();
  const timing = timeTrial(run, heaviest, MOST_INVOCATION_SECONDS / (slowdown * forMemory));
  if (!timing) throw tooLong(run, stack, `over ${MOST_INVOCATION_SECONDS}`);
  const writing = filesPerTrial(run) * ASSUMED.requestSeconds + timing.reportBytes / ASSUMED.bytesPerSecond;
  return {
    secondsPerTrial: (timing.seconds + writing) * slowdown * forMemory,
    reportBytes: timing.reportBytes || undefined,
  };
}

function memberTimingOf(
  run: Run,
  { secondsPerTrial, secondsPerMember, secondsPerEarlyMember }: Wishes & { secondsPerTrial: number },
  heaviest: Heaviest,
  stack: StackSettings,
  slowdown: number,
): MemberTiming {
  const factor = slowdown * Math.max(1, FULL_CORE_MB / stack.trialMemoryMb);
  const timed = (wave: number): number =>
    factor * (timeMember(run, wave, heaviest, MOST_INVOCATION_SECONDS / factor) ?? Infinity);
  const isSlowTrial = !goesByStep(run) && secondsPerTrial > MOST_RETIMED_SECONDS;
  const full = secondsPerMember ?? (isSlowTrial ? secondsPerTrial : timed(run.record.calibration!.waves));
  const hasEarly = currentWave(run.record)! <= (studyOf(run).calibration.early?.waves ?? 0);
  const early = hasEarly ? (secondsPerEarlyMember ?? (full > MOST_RETIMED_SECONDS ? full : timed(1))) : undefined;
  // A time that an earlier execution measured is of members that did finish.
  if (Math.max(full, early ?? 0) <= (secondsPerMember === undefined ? MOST_INVOCATION_SECONDS : LAMBDA_SECONDS))
    return { secondsPerMember: full, secondsPerEarlyMember: early };
  throw new InputError({
    at: { file: run.record.input },
    problem: `One member of the calibration would take over ${MOST_INVOCATION_SECONDS} s, too near a Lambda's limit of ${LAMBDA_SECONDS} s, and a member cannot be saved to go on in another.`,
    remedy: `Simulate fewer people,${faster(stack)} or run locally.`,
  });
}

/** `ofOne` is the bundling for one trial number in each invocation. */
function autoSize(run: Run, seconds: number, { maxConcurrency }: StackSettings, ofOne?: Bundling): number {
  const block = blockSize(run);
  const secondsPerTrial = seconds * (ofOne?.work ?? 1);
  const each = invocationSeconds(run, { trialsPerInvocation: block, secondsPerTrial }) / block;
  const evenShare = Math.ceil(totalTrials(run.record) / (ofOne?.trials ?? 1) / maxConcurrency);
  const size = Math.max(
    1,
    Math.floor(Math.min(AUTO_SECONDS.most / each, Math.max(evenShare, AUTO_SECONDS.least / each))),
  );
  // Whole blocks need no gathering.
  return size * 2 >= block ? block * Math.max(1, Math.floor(size / block)) : size;
}

export function blockSize({ record }: Run): number {
  return Math.min(record.blockTrials, record.trials);
}

export function bytesPerTrial(run: Run): number {
  return 8 * Math.max(...run.sampleCases().map((index) => widthOf(run.simulation(index).stored)));
}

/** Of an average item, even if that takes several invocations. */
export function invocationSeconds(run: Run, sizing: Omit<Sizing, "reduce">): number {
  const { trialsPerInvocation, secondsPerTrial, bundling } = sizing;
  const trials = trialsPerItem(sizing);
  const files = Math.ceil(trialsPerInvocation / blockSize(run)) * Math.max(1, trials / trialsPerInvocation);
  return (
    (bundling?.work ?? trials) * secondsPerTrial +
    (trials * bytesPerTrial(run)) / ASSUMED.bytesPerSecond +
    files * ASSUMED.requestSeconds
  );
}

export function longestItemSeconds(run: Run, sizing: Sizing): number {
  const { bundling } = sizing;
  return invocationSeconds(run, sizing) * (bundling ? bundling.mostWork / bundling.work : 1);
}

export function childType(run: Run, sizing: Sizing): "express" | "standard" {
  return longestItemSeconds(run, sizing) <= MOST_EXPRESS_SECONDS ? "express" : "standard";
}

/** Undefined if the run's trials cannot be saved. */
export function checkpointSecondsOf(run: Run, sizing: Sizing): number | undefined {
  return sizing.bundling && Math.min(sizing.checkpointSeconds ?? Infinity, CHECKPOINT_SECONDS[childType(run, sizing)]);
}

/** Groups trials into invocations of `size` trial numbers, across blocks and cases. */
export function packTrials(missing: readonly Bundle[], size: number): Bundle[][] {
  const items: Bundle[][] = [];
  let room = 0;
  let characters = 0;
  for (const bundle of missing) {
    for (let done = 0; done < bundle.count;) {
      const isFull = room === 0 || items.at(-1)!.length === MOST_JOBS_IN_ITEM || characters > MOST_ITEM_CHARACTERS;
      if (isFull || bundle.isApart) {
        items.push([]);
        [room, characters] = [size, 0];
      }
      const part = partOf(bundle, bundle.first + done, Math.min(room, bundle.count - done));
      items.at(-1)!.push(part);
      done += part.count;
      room -= part.count;
      if (part.others || part.saved) characters += JSON.stringify(part).length;
    }
  }
  return items;
}
