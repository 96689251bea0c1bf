// What an amount of work costs and takes on AWS.
import { REDUCE_MEMORY_MB, type StackSettings } from "./protocol.js";

/** US dollars in us-east-1, before free tiers, as listed in 2026. */
export const PRICE = {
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
const MAP_START_SECONDS = 7;

export interface StageEstimate {
  stage: "plan" | "fit" | "trials" | "gather" | "summarise" | "aggregate";
  invocations: number;
  /** To S3. */
  requests: number;
  bytes: number;
  seconds: number;
  dollars: number;
}

export interface Work {
  stage: StageEstimate["stage"];
  invocations: number;
  /** Of all invocations together. */
  lambdaSeconds: number;
  /** With listings, which cost the same. */
  puts: number;
  gets: number;
  bytes: number;
  /** The type of the children, if a map shares the work out. */
  map?: "express" | "standard";
  /** How many maps it takes, one after another, if more than one. */
  rounds?: number;
  /** The seconds of the longest invocation, if they differ. */
  longest?: number;
}

export function priced(
  work: Work,
  { maxConcurrency, trialMemoryMb }: Pick<StackSettings, "maxConcurrency" | "trialMemoryMb">,
): StageEstimate {
  const { stage, invocations, lambdaSeconds, puts, gets, bytes, map, rounds = 1, longest = 0 } = work;
  const memoryMb = stage === "trials" || stage === "fit" ? trialMemoryMb : REDUCE_MEMORY_MB;
  const each = lambdaSeconds / Math.max(1, invocations);
  // Without a map, invocations follow one another.
  const waves = map ? Math.ceil(invocations / maxConcurrency) : invocations;
  const orchestration =
    map === "express"
      ? PRICE.transition + PRICE.expressRequest + (Math.ceil(each * 10) / 10) * (64 / 1024) * PRICE.expressGbSecond
      : 4 * PRICE.transition;
  return {
    stage,
    invocations,
    requests: puts + gets,
    bytes,
    seconds:
      Math.max(waves * each, longest, map ? invocations / CHILDREN_PER_SECOND[map] : 0) +
      (invocations > 0 ? COLD_START_SECONDS + (map ? rounds * MAP_START_SECONDS : 0) : 0),
    dollars:
      invocations * (orchestration + PRICE.lambdaRequest + (LOG_BYTES_PER_INVOCATION / 1e9) * PRICE.loggedGb) +
      lambdaSeconds * (memoryMb / 1024) * PRICE.lambdaGbSecond +
      puts * PRICE.put +
      gets * PRICE.get,
  };
}
