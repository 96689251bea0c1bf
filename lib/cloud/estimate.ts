import { InputError } from "../errors.js";
import { blocksOf } from "../run/batches.js";
import { caseCount, mostTrials, totalTrials } from "../run/record.js";
import type { Run } from "../run/run.js";
import { slicesOf } from "../run/slices.js";
import { DEFAULT_MAX_COST, REDUCE_MEMORY_MB, type Sizing, type StackSettings } from "./protocol.js";
import {
  ASSUMED,
  blockSize,
  bytesPerTrial,
  childType,
  gatherSize,
  invocationSeconds,
  type JobSize,
  needsMap,
  REDUCE_ITEM_SECONDS,
  sliceSize,
} from "./sizing.js";

/** US dollars in us-east-1, before free tiers, as listed in 2026. */
const PRICE = {
  transition: 0.025 / 1000,
  expressRequest: 1 / 1e6,
  expressGbSecond: 0.00001667,
  lambdaRequest: 0.2 / 1e6,
  lambdaGbSecond: 0.0000133334,
  put: 0.005 / 1000,
  get: 0.0004 / 1000,
  storedGbMonth: 0.023,
  loggedGb: 0.5,
};
const CHILDREN_PER_SECOND = { express: 1000, standard: 100 };
const LOG_BYTES_PER_INVOCATION = 1000;
const COLD_START_SECONDS = 1;
const KEYS_PER_LISTING = 1000;
const ROWS_PER_SECOND = 100_000;
const BYTES_PER_ROW = 250;

export interface StageEstimate {
  stage: "plan" | "trials" | "gather" | "summarise" | "aggregate";
  invocations: number;
  /** To S3. */
  requests: number;
  bytes: number;
  seconds: number;
  dollars: number;
}

/** What a cloud run should take. It comes from a timed trial, list prices and assumed S3 speeds, so it is rough. */
export interface Estimate {
  trials: number;
  trialsPerInvocation: number;
  children: "express" | "standard";
  stages: StageEstimate[];
  seconds: number;
  dollars: number;
  storageDollarsPerMonth: number;
}

interface Work {
  invocations: number;
  /** Of all invocations together. */
  lambdaSeconds: number;
  puts: number;
  gets: number;
  bytes: number;
}

export function estimate(
  run: Run,
  sizing: Sizing,
  stack: StackSettings,
  trials: number = mostTrials(run.record),
): Estimate {
  const { record } = run;
  const cases = caseCount(record);
  const trialBytes = bytesPerTrial(run);
  const children = childType(run, sizing);
  const invocations = Math.ceil(trials / sizing.trialsPerInvocation);
  const blocks = blocksOf(record, 0);
  const writesParts = sizing.trialsPerInvocation % blockSize(run) !== 0 && sizing.trialsPerInvocation < trials;
  const files = Math.ceil(trials / blockSize(run)) + (writesParts ? invocations : 0);
  const slices = run.sampleCases().map((index) => slicesOf(run, index).map((slice) => sliceSize(run, slice)));
  const rows =
    cases *
    Math.max(
      ...run
        .sampleCases()
        .map((index) => slicesOf(run, index).at(-1)!.to + 60 * run.simulation(index).derivations.length),
    );

  const priced = (
    stage: StageEstimate["stage"],
    work: Work,
    memoryMb: number,
    map?: "express" | "standard",
  ): StageEstimate => {
    const each = work.lambdaSeconds / Math.max(1, work.invocations);
    const waves = Math.ceil(work.invocations / stack.maxConcurrency);
    const orchestration =
      map === "express"
        ? PRICE.transition + PRICE.expressRequest + (Math.ceil(each * 10) / 10) * (64 / 1024) * PRICE.expressGbSecond
        : 4 * PRICE.transition;
    return {
      stage,
      invocations: work.invocations,
      requests: work.puts + work.gets,
      bytes: work.bytes,
      seconds:
        Math.max(waves * each, map ? work.invocations / CHILDREN_PER_SECOND[map] : 0) +
        (work.invocations > 0 ? COLD_START_SECONDS : 0),
      dollars:
        work.invocations * (orchestration + PRICE.lambdaRequest + (LOG_BYTES_PER_INVOCATION / 1e9) * PRICE.loggedGb) +
        work.lambdaSeconds * (memoryMb / 1024) * PRICE.lambdaGbSecond +
        work.puts * PRICE.put +
        work.gets * PRICE.get,
    };
  };
  const reduction = (stage: "gather" | "summarise", jobs: readonly JobSize[], repeats: number): StageEstimate => {
    const total = (part: keyof JobSize): number => Math.round(repeats * jobs.reduce((sum, job) => sum + job[part], 0));
    const count = Math.round(repeats * jobs.length);
    const isMapped = needsMap(total("seconds"), sizing);
    const packed = Math.min(count, isMapped ? Math.ceil(total("seconds") / REDUCE_ITEM_SECONDS) : 1);
    const work = {
      invocations: packed,
      lambdaSeconds: total("seconds"),
      puts: 2 * count,
      gets: total("reads"),
      bytes: total("bytes"),
    };
    return priced(stage, work, REDUCE_MEMORY_MB, isMapped ? "standard" : undefined);
  };

  const listings = Math.ceil(files / KEYS_PER_LISTING);
  const stages = [
    priced(
      "plan",
      {
        invocations: 1,
        lambdaSeconds: 1 + invocations / 1e5,
        puts: 5 + record.inputs.length,
        gets: 3,
        bytes: record.preparedModel.bytes + 50 * invocations,
      },
      stack.trialMemoryMb,
    ),
    priced(
      "trials",
      {
        invocations,
        lambdaSeconds: invocations * invocationSeconds(run, sizing),
        puts: files + (record.settings.keep === "full" ? trials : 0),
        gets: 2 * Math.min(invocations, stack.maxConcurrency),
        bytes: trialBytes * (trials + files),
      },
      stack.trialMemoryMb,
      children,
    ),
    reduction(
      "gather",
      writesParts ? blocks.map((block) => gatherSize(block, sizing.trialsPerInvocation, trialBytes)) : [],
      cases,
    ),
    reduction("summarise", slices.flat(), cases / slices.length),
    priced(
      "aggregate",
      {
        invocations: 1,
        lambdaSeconds: 3 + listings * ASSUMED.requestSeconds + rows / ROWS_PER_SECOND,
        puts: 12 + listings,
        gets: Math.round((cases * slices.flat().length) / slices.length),
        bytes: rows * BYTES_PER_ROW,
      },
      REDUCE_MEMORY_MB,
    ),
  ];
  return {
    trials,
    trialsPerInvocation: sizing.trialsPerInvocation,
    children,
    stages,
    seconds: stages.reduce((sum, stage) => sum + stage.seconds, 0),
    dollars: stages.reduce((sum, stage) => sum + stage.dollars, 0),
    storageDollarsPerMonth: ((totalTrials(record) * trialBytes + rows * BYTES_PER_ROW) / 1e9) * PRICE.storedGbMonth,
  };
}

export function overBudget({ dollars }: Estimate, maxCost: number = DEFAULT_MAX_COST): InputError | undefined {
  if (dollars <= maxCost) return undefined;
  return new InputError({
    at: { option: "--max-cost" },
    problem: `The run would cost about ${showDollars(dollars)}, and the limit is ${showDollars(maxCost)}.`,
    remedy: "Pack trials with --trials-per-invocation auto, run fewer, or raise the limit.",
  });
}

export function showDollars(dollars: number): string {
  return `${dollars >= 0.1 ? dollars.toFixed(2) : Number(dollars.toPrecision(2))} USD`;
}
