// What a reader must know before believing a fit, in plain sentences.
import { describeFailures } from "./members.js";
import { meanSquareOf, sumOf } from "./numbers.js";
import { targetsFor } from "./targets.js";
import type { Finding, FitQuestion, ParameterFit, Target, TargetFit, Wave, WaveSummary } from "./terms.js";

export interface Evidence {
  question: FitQuestion;
  waves: readonly Wave[];
  summaries: readonly WaveSummary[];
  targets: readonly TargetFit[];
  parameters: readonly ParameterFit[];
  /** By target: the error of the members' mean, with no allowance for how much they differ. */
  centreErrors: readonly number[];
  /** The squared error for each fitted target, when chance that targets share is allowed for only once. */
  surprise: number;
}

/** Among thousands of sound targets, none should be off by this many standard deviations. */
const GROSS_ERROR = 5;
const MOST_NAMED = 5;

/** Warnings come first. */
export function findingsOf(evidence: Evidence): Finding[] {
  const findings = [
    poorFit(evidence) ?? hiddenFit(evidence),
    forgotten(evidence),
    poorForecast(evidence),
    collapsed(evidence),
    atBound(evidence),
    unsettled(evidence),
    lostMembers(evidence),
    uninformed(evidence),
  ].filter((finding) => finding !== undefined);
  return ["warning", "note"].flatMap((level) => findings.filter((finding) => finding.level === level));
}

function poorFit(evidence: Evidence): Finding | undefined {
  const { question, centreErrors, surprise } = evidence;
  const isUnlikeMembers = isBeyond(surprise, 2, targetsFor(question, "fitted").length);
  const miss =
    (isUnlikeMembers ? missOf(question, "fitted", centreErrors, 2) : undefined) ??
    missOf(question, "fitted", jointErrors(evidence), 2);
  return (
    miss && {
      kind: "poor fit",
      level: "warning",
      names: miss.names,
      problem: `The fit is poor${miss.isGeneral ? "" : " in places"}. The ensemble misses ${miss.text}`,
      remedy:
        "Check those observations and their errors. Then widen the ranges, or fit other parameters. " +
        "If the model cannot come closer, raise widen, since the intervals are too narrow as they are.",
    }
  );
}

/** Members that differ widely reach any observation. Their mean shows whether the model is right on average. */
function hiddenFit({ question, centreErrors }: Evidence): Finding | undefined {
  const miss = missOf(question, "fitted", centreErrors, 3);
  return (
    miss && {
      kind: "noisy",
      level: "warning",
      names: miss.names,
      problem: `The members differ so much that a poor fit could hide among them. Their average misses ${miss.text}`,
      remedy:
        "Simulate a larger population, or use more waves, and fit again. " +
        "If the population observed is as small as the one simulated, such a miss may be its own chance.",
    }
  );
}

function forgotten(evidence: Evidence): Finding | undefined {
  const miss = missOf(evidence.question, "earlier", jointErrors(evidence), 2);
  return (
    miss && {
      kind: "poor fit",
      level: "warning",
      names: miss.names,
      problem: `The ensemble does not fit the earlier data. It misses ${miss.text}`,
      remedy: "The new data may be at odds with the old. Fit all of them together, starting from the ranges.",
    }
  );
}

function poorForecast(evidence: Evidence): Finding | undefined {
  // Held-out targets tend to err together, so their limit is wider.
  const miss = missOf(evidence.question, "held out", jointErrors(evidence), 3);
  return (
    miss && {
      kind: "poor forecast",
      level: "warning",
      names: miss.names,
      problem: `The ensemble did not foresee the data that were held out. It misses ${miss.text}`,
      remedy: "Expect its forecasts to miss by as much. Look for something that the model leaves out, or raise widen.",
    }
  );
}

function jointErrors({ targets }: Evidence): number[] {
  return targets.map(({ error }) => error);
}

/** Nothing, unless the mean squared error is over `limit` and beyond chance, or a single error is gross. */
function missOf(
  question: FitQuestion,
  use: Target["use"],
  errors: readonly number[],
  limit: number,
): { isGeneral: boolean; names: string[]; text: string } | undefined {
  const indices = targetsFor(question, use).toSorted((one, other) => Math.abs(errors[other]) - Math.abs(errors[one]));
  if (indices.length === 0) return undefined;
  const misfit = meanSquareOf(indices.map((index) => errors[index]));
  const isGeneral = isBeyond(misfit, limit, indices.length);
  const missed = indices.filter((index) => Math.abs(errors[index]) > (isGeneral ? Math.sqrt(limit) : GROSS_ERROR));
  if (missed.length === 0) return undefined;
  const worst = missed.slice(0, MOST_NAMED);
  const names = worst.map((index) => nameOf(question.targets[index]));
  const details = worst.map((index, place) => {
    return `${names[place]} (${Math.abs(errors[index]).toFixed(1)} too ${errors[index] > 0 ? "high" : "low"})`;
  });
  const size = isGeneral
    ? `the ${use} targets by ${Math.sqrt(misfit).toFixed(1)} standard errors on average, where about 1 is expected`
    : `${missed.length} of the ${indices.length} ${use} targets by more than ${GROSS_ERROR} standard errors`;
  return { isGeneral, names, text: `${size}. Worst: ${details.join("; ")}.` };
}

/** The mean square of a few errors varies more than that of many. */
function isBeyond(meanSquare: number, limit: number, count: number): boolean {
  return meanSquare > Math.max(limit, limit - 1 + 6 / Math.sqrt(count));
}

function nameOf({ measure, group, year, month }: Target): string {
  return `${measure}${group === "all" ? "" : ` for ${group}`} in ${month === undefined ? "" : `month ${month} of `}${year}`;
}

function collapsed(evidence: Evidence): Finding | undefined {
  const names = namesWith(evidence, "collapsed");
  if (names.length === 0) return undefined;
  return {
    kind: "collapsed",
    level: "warning",
    names,
    problem: `The ensemble has collapsed: its members agree on ${listed(names)} more closely than the data can justify.`,
    remedy: "Do not trust its intervals. Fit again from the ranges, with more members or a larger widen.",
  };
}

function atBound(evidence: Evidence): Finding | undefined {
  const { ranges } = evidence.question;
  const pressed = ranges.flatMap(({ name, low, high }, index) => {
    const { verdict } = evidence.parameters[index];
    if (verdict === "at lower bound") return [{ name, text: `${name} (lower, ${low})` }];
    return verdict === "at upper bound" ? [{ name, text: `${name} (upper, ${high})` }] : [];
  });
  if (pressed.length === 0) return undefined;
  const subject = pressed.length === 1 ? "A parameter is" : `${pressed.length} parameters are`;
  return {
    kind: "at bound",
    level: "warning",
    names: pressed.map(({ name }) => name),
    problem: `${subject} pressed against a bound: ${listed(pressed.map(({ text }) => text))}.`,
    remedy: "Widen the range if values beyond it are credible. If not, the fit may be making up for a fault elsewhere.",
  };
}

function uninformed(evidence: Evidence): Finding | undefined {
  const names = namesWith(evidence, "uninformed");
  if (names.length === 0) return undefined;
  return {
    kind: "uninformed",
    level: "note",
    names,
    problem: `The fitted data said little or nothing of ${listed(names)}.`,
    remedy: "The results carry the spread that the fit began with, so check that it is what you believe.",
  };
}

function unsettled({ summaries }: Evidence): Finding | undefined {
  const [previous, last] = summaries.slice(-2).map(({ misfit }) => misfit);
  if (previous === undefined || last === undefined) return undefined;
  // A sound last step can halve the misfit, and one that ends near 1 has nowhere further to go.
  if (last < 3 || last > previous / 2) return undefined;
  return {
    kind: "unsettled",
    level: "warning",
    names: [],
    problem: `The misfit was still falling fast in the last wave, from ${previous.toFixed(1)} to ${last.toFixed(1)}.`,
    remedy: "Fit again with more waves.",
  };
}

function lostMembers({ waves, summaries }: Evidence): Finding | undefined {
  const last = summaries[summaries.length - 1];
  const [runs, failed, diedOut] = (["members", "failed", "diedOut"] as const).map((key) =>
    sumOf(summaries.map((summary) => summary[key])),
  );
  if (failed + diedOut === 0) return undefined;
  const leftOut = last.failed + last.diedOut;
  const losses = [failed > 0 && `${failed} failed`, diedOut > 0 && `${diedOut} died out`].filter(Boolean).join(" and ");
  const ending =
    leftOut === 0
      ? "The final ensemble lost none."
      : `The final ensemble lost ${leftOut} of its ${last.members} members.`;
  const remedies = [
    failed > 0 && "Mend what failed, or narrow the ranges to values that the model can run.",
    diedOut > 0 && "To have fewer die out, simulate a larger population or seed more infections.",
  ];
  return {
    kind: "lost members",
    level: leftOut > last.members / 10 || failed > runs / 10 ? "warning" : "note",
    names: [],
    problem: `Of ${runs} runs in all waves, ${losses}. ${ending}${describeFailures(waves.flatMap(({ outcomes }) => outcomes))}`,
    remedy: remedies.filter(Boolean).join(" "),
  };
}

function namesWith({ question, parameters }: Evidence, verdict: ParameterFit["verdict"]): string[] {
  return question.ranges.filter((_, index) => parameters[index].verdict === verdict).map(({ name }) => name);
}

function listed(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED + 1 ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} others`] : names;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} and ${shown[shown.length - 1]}`;
}
