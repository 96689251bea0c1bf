// Which members of a wave gave a result that can be used.
import { scaled, statedSd, targetsFor } from "./targets.js";
import type { FitQuestion, Outcome, Target, Wave } from "./terms.js";

export type MemberState = "sound" | "failed" | "died out";

/** An observation is clearly above 0 when it is this many standard deviations above. */
const CLEARLY = 3;
/** If more than this share of the members that ran give nothing of a measure, it is the model that cannot give it. */
const STRUCTURAL_SHARE = 0.9;

/**
 * A member has died out if it gives exactly 0 for all of a measure's targets in that measure's last fitted year,
 * although one of them was observed to be clearly above 0. One that gives no finite number for a target has failed.
 */
export function statesOf(question: FitQuestion, wave: Wave): MemberState[] {
  const states = wave.outcomes.map((outcome): MemberState => (failureOf(outcome) === undefined ? "sound" : "failed"));
  const ran = membersThatAre(states, "sound");
  for (const signs of signsOfLife(question)) {
    const dead = ran.filter((member) => signs.every((target) => valuesOf(wave, member)[target] === 0));
    if (dead.length <= STRUCTURAL_SHARE * ran.length) for (const member of dead) states[member] = "died out";
  }
  return states;
}

export function membersThatAre(states: readonly MemberState[], ...wanted: MemberState[]): number[] {
  return [...states.keys()].filter((member) => wanted.includes(states[member]));
}

export function failureOf(outcome: Outcome): string | undefined {
  if ("failure" in outcome) return outcome.failure;
  return outcome.values.every(Number.isFinite) ? undefined : "The model gave no finite number for a target.";
}

/** By target. Empty for a member that gave none. */
export function valuesOf({ outcomes }: Wave, member: number): number[] {
  const outcome = outcomes[member];
  return "values" in outcome ? outcome.values : [];
}

/** For each measure that was clearly present in its last fitted year, its targets of that year. */
function signsOfLife(question: FitQuestion): number[][] {
  const { targets } = question;
  const latest = new Map<string, number[]>();
  for (const index of targetsFor(question, "fitted")) {
    const { measure, year } = targets[index];
    const known = latest.get(measure);
    if (known === undefined || year > targets[known[0]].year) latest.set(measure, [index]);
    else if (year === targets[known[0]].year) known.push(index);
  }
  return [...latest.values()].filter((indices) => indices.some((index) => isClearlyPresent(targets[index])));
}

function isClearlyPresent(target: Target): boolean {
  return scaled(target, target.value) > CLEARLY * statedSd(target);
}

/** Such as `Of 250 members, 3 failed and 12 died out. The commonest failure (2 of them) was: …`. */
export function describeLosses(wave: Wave, states: readonly MemberState[]): string {
  const losses = (["failed", "died out"] as const)
    .filter((state) => states.includes(state))
    .map((state) => `${membersThatAre(states, state).length} ${state}`);
  if (losses.length === 0) return `There are ${states.length} members.`;
  return `Of ${states.length} members, ${losses.join(" and ")}.${describeFailures(wave.outcomes)}`;
}

/** A sentence with a space before it, or nothing if none failed. */
export function describeFailures(outcomes: readonly Outcome[]): string {
  const counts = new Map<string, number>();
  for (const failure of outcomes.map(failureOf)) {
    if (failure !== undefined) counts.set(failure, (counts.get(failure) ?? 0) + 1);
  }
  if (counts.size === 0) return "";
  const [message, count] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  return ` The commonest failure (${count} of them) was: ${message.trim().replace(/(?<![.!?])$/, ".")}`;
}
