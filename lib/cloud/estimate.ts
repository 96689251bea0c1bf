import { Analyses } from "../analysis/analyses.js";
import { InputError } from "../base/errors.js";
import { groupBy } from "../models/group-by.js";
import { widthOf } from "../models/layout.js";
import { blocksOf } from "../run/format/batches.js";
import { focusIn, needOfSeries } from "../run/open/measures.js";
import { caseCount, mostTrials, totalTrials, mayGrow } from "../run/format/record.js";
import { marginsStage, mostRounds } from "../run/rounds.js";
import { Run } from "../run/open/run.js";
import { seriesOf } from "../run/open/slices.js";
import { type Need, readingOf, type Stage, totalNeed } from "../run/open/stages.js";
import { casesStage, type Summariser } from "../run/summary.js";
import { trialsPerItem } from "./bundling.js";
import { itemCount, needOfGather, needsMap, secondsOf } from "./job-sizes.js";
import { PRICE, priced, type StageEstimate, type Work } from "./pricing.js";
import { DEFAULT_MAX_COST, LAMBDA_SECONDS, type Sizing, type StackSettings, WORK_SECONDS } from "./protocol.js";
import { isWorthSlicing, ON_S3, slicesStage } from "./slicing.js";
import {
  ASSUMED,
  blockSize,
  bytesPerTrial,
  checkpointSecondsOf,
  childType,
  filesPerTrial,
  invocationSeconds,
  longestItemSeconds,
  MOST_INVOCATION_SECONDS,
} from "./sizing.js";
import { loadsLeft, workOfMap } from "./waves.js";

const KEYS_PER_LISTING = 1000;
const BYTES_PER_ROW = 200;
const BYTES_PER_PART = 8e6;
// The report sets some cases against others, in each year of its focus.
const COMPARED = { cases: 11, columns: 42 };
/** What Aggregate can keep of the cases in its memory, and write as one object. */
const MOST_BYTES = { tally: 800e6, file: 800e9 };

/** What a cloud run should take. It comes from a timed trial, list prices and assumed S3 speeds, so it is rough. */
export interface Estimate {
  trials: number;
  /** For a calibration, the runs of members in all the waves that are left. */
  members?: number;
  trialsPerInvocation: number;
  children: "express" | "standard";
  stages: StageEstimate[];
  seconds: number;
  dollars: number;
  storageDollarsPerMonth: number;
  /** The size of all the files under reports/, if any were asked for. */
  reportBytes?: number;
  /** What to know before spending: what the cases share, what the account's quota will do, or that there was no stack to go by. */
  notes?: string[];
}

/**
 * Of a run that goes to the cap of any stopping rule. Refuses one that Aggregate could not finish.
 * `membersDone` are those of a calibration's current wave.
 */
export function estimate(
  planned: Run,
  sizing: Sizing,
  stack: StackSettings,
  trials: number = mostTrials(planned.record),
  membersDone = 0,
): Estimate {
  const record = { ...planned.record, trials: planned.record.precision?.maxTrials ?? planned.record.trials };
  const run = mayGrow(planned.record) ? new Run(planned.store, record, planned.model, planned.prepared) : planned;
  const rounds = mostRounds(planned.record);
  const cases = caseCount(record);
  const trialBytes = bytesPerTrial(run);
  const { reportBytes = 0 } = sizing;
  const children = childType(run, sizing);
  const items = Math.ceil(trials / trialsPerItem(sizing) - 1e-9);
  const relay = relayOf(run, sizing);
  const invocations = items * relay.legs;
  const blocks = blocksOf(record, 0);
  const writesParts = sizing.trialsPerInvocation % blockSize(run) !== 0 && sizing.trialsPerInvocation < trials;
  const files = Math.ceil(trials / blockSize(run)) + (writesParts ? Math.ceil(trials / sizing.trialsPerInvocation) : 0);
  const rows = cases * Math.max(...run.sampleCases().map((index) => widthOf(seriesOf(run.simulation(index)))));
  const listings = Math.ceil(files / KEYS_PER_LISTING);
  const analyses = new Analyses(run);
  requireJoinable(run, listings * ASSUMED.requestSeconds, analyses.tallyBytes, rows * BYTES_PER_ROW);
  requireReadable(run, stack);

  const shared = (stage: Work["stage"], needs: readonly Need[], repeats = 1): Work =>
    sharedOut(stage, needs, repeats, sizing, stack);
  const needsIn = (stage: Stage): Need[] => stage.jobs().map((job) => stage.needOf(job));
  const gathers = writesParts ? blocks.map((block) => needOfGather(block, sizing.trialsPerInvocation, trialBytes)) : [];
  const samples = run.sampleCases();
  const slices = shared("summarise", needsIn(slicesStage(run, samples)), cases / samples.length);
  const isSliced = slices.map !== undefined && isWorthSlicing(run, stack.maxConcurrency);
  const later = [casesStage(run, { limits: ON_S3 } as Summariser, analyses, isSliced), ...analyses.stages];
  const rest = shared("summarise", later.flatMap(needsIn));

  // Aggregate writes every row, after reading it if a map made it.
  const joinedBytes = (rest.map ? 2 : 1) * rows * BYTES_PER_ROW;
  const compared = totalNeed([readingOf(record, COMPARED.columns)], Math.min(COMPARED.cases, cases - 1));
  const lastSeconds =
    3 * rounds + listings * ASSUMED.requestSeconds + joinedBytes / ASSUMED.bytesPerSecond + secondsOf(compared, 1);
  const last: Work = {
    stage: "aggregate",
    invocations: Math.ceil(lastSeconds / WORK_SECONDS),
    lambdaSeconds: lastSeconds,
    puts: 12 + listings + Math.round((rows * BYTES_PER_ROW) / BYTES_PER_PART),
    gets: compared.reads + (rest.map ? rest.puts : 0),
    bytes: joinedBytes + compared.bytes,
  };
  const loads = loadsLeft(run, sizing, membersDone);
  const waves = loads.map((load) => workOfMap(run, load, sizing, stack.maxConcurrency));
  const works: Work[] = [
    {
      stage: "plan",
      invocations: 1,
      lambdaSeconds: 1 + invocations / 1e5,
      puts: 5 + record.inputs.length,
      gets: 3,
      bytes: record.preparedModel.bytes + 50 * invocations,
    },
    ...waves.map(([map]) => map),
    {
      stage: "trials",
      invocations,
      lambdaSeconds: items * (invocationSeconds(run, sizing) + relay.bytes / ASSUMED.bytesPerSecond),
      longest: longestItemSeconds(run, sizing) + relay.bytes / ASSUMED.bytesPerSecond,
      puts: files + trials * filesPerTrial(run) + invocations - items,
      gets: 2 * Math.min(invocations, stack.maxConcurrency),
      bytes: trialBytes * (trials + files) + reportBytes * trials + items * relay.bytes,
      map: children,
      rounds: rounds * relay.legs,
    },
    shared("gather", gathers, cases),
    ...(rounds > 1 ? [shared("summarise", needsIn(marginsStage(run)))] : []),
    ...(isSliced ? [slices] : []),
    rest,
    ...waves.map(([, closing]) => closing),
    last,
  ];
  const byName = groupBy(
    works.map((work) => priced(work, stack)),
    ({ stage }) => stage,
  );
  const stages = [...byName.values()].map((parts) => parts.reduce(together));
  return {
    trials,
    ...(loads.length > 0 && { members: loads.reduce((sum, { members }) => sum + members, 0) }),
    trialsPerInvocation: sizing.trialsPerInvocation,
    children,
    stages,
    seconds: stages.reduce((sum, stage) => sum + stage.seconds, 0),
    dollars: stages.reduce((sum, stage) => sum + stage.dollars, 0),
    reportBytes: totalTrials(record) * reportBytes || undefined,
    storageDollarsPerMonth:
      ((totalTrials(record) * (trialBytes + reportBytes) + rows * BYTES_PER_ROW) / 1e9) * PRICE.storedGbMonth,
  };
}

/** How many invocations an item takes, one after another, and the bytes of checkpoints that they write and read. */
function relayOf(run: Run, sizing: Sizing): { legs: number; bytes: number } {
  const each = checkpointSecondsOf(run, sizing);
  if (each === undefined) return { legs: 1, bytes: 0 };
  const { trials, savedBytes, mostCopies } = sizing.bundling!;
  // An invocation runs a step at least.
  const most = Math.ceil(trials * (run.simulation(0).course!.steps + 1));
  const legs = Math.min(most, Math.ceil(invocationSeconds(run, sizing) / each));
  return { legs, bytes: 2 * (legs - 1) * savedBytes * mostCopies };
}

function requireJoinable({ record }: Run, listingSeconds: number, tallyBytes: number, fileBytes: number): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError({ at: { file: record.input }, problem, remedy });
  };
  if (tallyBytes > MOST_BYTES.tally || fileBytes > MOST_BYTES.file) {
    refuse(
      "This run has more cases, or more groups of places, than a Lambda can join the results of.",
      "Split the run by scenario or by sweep, or run locally.",
    );
  }
  if (listingSeconds > MOST_INVOCATION_SECONDS) {
    refuse(
      `Listing this run's trials would take about ${Math.round(listingSeconds)} s, too near a Lambda's limit of ${LAMBDA_SECONDS} s.`,
      "Use --trials-per-invocation auto, split the run by scenario or by sweep, or run locally.",
    );
  }
}

/** A Lambda cannot pause within the reading of one series, which is slow if a small first round made the blocks small. */
function requireReadable(run: Run, { maxConcurrency }: StackSettings): void {
  const simulation = run.simulation(0);
  const seconds = secondsOf(needOfSeries(run, simulation, focusIn(run, simulation).series), maxConcurrency);
  if (seconds <= MOST_INVOCATION_SECONDS) return;
  throw new InputError({
    at: { file: run.record.input },
    problem: `Reading one measure of one case would take about ${Math.round(seconds)} s, too near a Lambda's limit of ${LAMBDA_SECONDS} s.`,
    remedy: run.record.precision
      ? "Give a first round of 1,000 with --trials, or a lower --max-trials."
      : "Run fewer trials or years, or run locally.",
  });
}

/** Some jobs, each done `repeats` times. */
function sharedOut(
  stage: Work["stage"],
  needs: readonly Need[],
  repeats: number,
  sizing: Sizing,
  { maxConcurrency }: StackSettings,
): Work {
  const each = needs.map((need) => secondsOf(need, maxConcurrency));
  const seconds = repeats * each.reduce((sum, one) => sum + one, 0);
  const { reads, bytes } = totalNeed(needs, repeats);
  const count = Math.round(repeats * needs.length);
  const isMapped = count > 0 && needsMap(seconds, sizing);
  return {
    stage,
    invocations: isMapped ? itemCount(count, seconds, maxConcurrency) : Math.min(count, 1),
    lambdaSeconds: seconds,
    longest: each.reduce((most, one) => Math.max(most, one), 0),
    puts: stage === "gather" ? 2 * count : isMapped ? count : 0,
    gets: Math.round(reads),
    bytes: Math.round(bytes),
    map: isMapped ? "standard" : undefined,
  };
}

function together(a: StageEstimate, b: StageEstimate): StageEstimate {
  return {
    stage: a.stage,
    invocations: a.invocations + b.invocations,
    requests: a.requests + b.requests,
    bytes: a.bytes + b.bytes,
    seconds: a.seconds + b.seconds,
    dollars: a.dollars + b.dollars,
  };
}

export function overBudget({ dollars, members }: Estimate, maxCost: number = DEFAULT_MAX_COST): InputError | undefined {
  if (dollars <= maxCost) return undefined;
  return new InputError({
    at: { option: "--max-cost" },
    problem: `The run would cost about ${showDollars(dollars)}, and the limit is ${showDollars(maxCost)}.`,
    remedy: `Pack trials with --trials-per-invocation auto, run fewer${members ? " members or waves" : ""}, or raise the limit.`,
  });
}

export function showDollars(dollars: number): string {
  return `${dollars >= 0.1 ? dollars.toFixed(2) : Number(dollars.toPrecision(2))} USD`;
}
