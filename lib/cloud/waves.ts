// How a calibration's members are shared among Lambdas, and what its waves should cost.
import { range } from "../models/layout.js";
import { studyOf } from "../run/fit/members.js";
import { currentWave } from "../run/format/waves.js";
import type { Run } from "../run/open/run.js";
import type { Work } from "./pricing.js";
import type { MemberTiming, Sizing } from "./protocol.js";
import { ASSUMED, AUTO_SECONDS, MOST_EXPRESS_SECONDS } from "./sizing.js";

const BYTES_PER_VALUE = 20;
/** To open the run, move the members and store them. */
const CLOSING_SECONDS = 3;

/** Some members of a wave, and the seconds that each takes. */
export interface WaveLoad {
  members: number;
  seconds: number;
}

export function isEarly(run: Run, wave: number): boolean {
  return wave <= (studyOf(run).calibration.early?.waves ?? 0);
}

export function secondsPerMember(run: Run, wave: number, timing: MemberTiming): number {
  return (isEarly(run, wave) ? timing.secondsPerEarlyMember : undefined) ?? timing.secondsPerMember;
}

/** No more than the run packs of its trials, and few enough to keep every Lambda busy, since the next wave must wait. */
export function packingOf(
  { members, seconds }: WaveLoad,
  { trialsPerInvocation }: Sizing,
  concurrency: number,
): { size: number; children: "express" | "standard" } {
  const enough = Math.max(Math.ceil(members / concurrency), AUTO_SECONDS.least / seconds);
  const size = Math.max(1, Math.floor(Math.min(trialsPerInvocation, members, enough, AUTO_SECONDS.most / seconds)));
  return { size, children: size * seconds <= MOST_EXPRESS_SECONDS ? "express" : "standard" };
}

/** One map of members, and the invocation of Aggregate that follows it. */
export function workOfMap(run: Run, load: WaveLoad, sizing: Sizing, concurrency: number): [map: Work, closing: Work] {
  const { size, children } = packingOf(load, sizing, concurrency);
  const invocations = Math.ceil(load.members / size);
  const { targets, ranges } = studyOf(run).calibration.question;
  const bytes = load.members * (targets.length + 2 * ranges.length) * BYTES_PER_VALUE;
  // Each Lambda opens the run again for each wave.
  const opened = Math.min(invocations, concurrency);
  const modelBytes = opened * run.record.preparedModel.bytes;
  const requests = 2 * invocations + 3 * opened;
  return [
    {
      stage: "fit",
      invocations,
      lambdaSeconds:
        load.members * load.seconds + requests * ASSUMED.requestSeconds + modelBytes / ASSUMED.bytesPerSecond,
      puts: 2 * invocations,
      gets: 3 * opened,
      bytes: bytes + modelBytes,
      map: children,
    },
    {
      stage: "aggregate",
      invocations: 1,
      lambdaSeconds: CLOSING_SECONDS + (invocations * ASSUMED.requestSeconds) / ASSUMED.requestsAtOnce,
      puts: 10,
      gets: invocations + 6,
      bytes: 2 * (bytes + run.record.preparedModel.bytes),
    },
  ];
}

/** Of the waves that are still to be run. `membersDone` are those of the current one. */
export function loadsLeft(run: Run, { memberTiming }: Sizing, membersDone: number): WaveLoad[] {
  const first = currentWave(run.record);
  if (first === undefined) return [];
  const { members, waves } = run.record.calibration!;
  return range(waves - first + 1, first).map((wave) => ({
    members: members - (wave === first ? membersDone : 0),
    seconds: secondsPerMember(run, wave, memberTiming!),
  }));
}
