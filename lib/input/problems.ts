import { closest, distance } from "fastest-levenshtein";
import { describePlace, describeProblem, InputError, isError, type Place, type Problem } from "../base/errors.js";
import { gravityOf } from "./problem-groups.js";
import { fold } from "./sheet.js";

const LEVELS: readonly Problem["level"][] = ["error", "warning", "note"];

// One search may go through every value of a model.
const MOST_SUGGESTIONS = 10;
const MOST_ERRORS_FOR_SEARCH = 100;

const STOPPED: Problem = {
  level: "error",
  at: {},
  problem: "There are so many errors that checking stopped early.",
  remedy: "Mend these, and check the input again.",
};

/** Gathers what is wrong with an input, so that a user hears of everything at once. Repeats are dropped. */
export class Problems {
  private readonly found = new Map<string, Problem>();
  private readonly wrongNames = new Set<string>();
  private errors = 0;

  /** Beyond `mostErrors`, adding one throws an `InputError` with all so far. Only for errors that are sure to stand. */
  constructor(private readonly mostErrors = Infinity) {}

  error(at: Place, problem: string, remedy: string, kind?: string): void {
    this.add({ level: "error", at, problem, remedy, ...(kind && { kind }) });
  }

  warning(at: Place, problem: string, remedy: string, kind?: string): void {
    this.add({ level: "warning", at, problem, remedy, ...(kind && { kind }) });
  }

  /** A warning of something that cannot change the answer. */
  minor(at: Place, problem: string, remedy: string, kind?: string): void {
    this.add({ level: "warning", at, problem, remedy, isMinor: true, ...(kind && { kind }) });
  }

  note(at: Place, problem: string, remedy: string, kind?: string): void {
    this.add({ level: "note", at, problem, remedy, ...(kind && { kind }) });
  }

  /** An error whose remedy begins with a suggestion. That is costly to find, so only the first few are given one. */
  wrongName(at: Place, problem: string, suggestion: () => string, remedy: string): void {
    const key = `${describePlace(at)} ${problem}`;
    if (this.wrongNames.has(key)) return;
    this.wrongNames.add(key);
    this.error(at, problem, (this.wrongNames.size > MOST_SUGGESTIONS ? "" : suggestion()) + remedy);
  }

  add(problem: Problem): void {
    if (isError(problem) && this.errors >= this.mostErrors && !this.found.has(describeProblem(problem))) {
      this.keep(STOPPED);
      throw new InputError(this.all);
    }
    this.keep(problem);
  }

  private keep(problem: Problem): void {
    const key = describeProblem(problem);
    this.errors += Number(isError(problem)) - Number(this.found.get(key)?.level === "error");
    this.found.set(key, problem);
  }

  /** Asked before each costly check of a long list. True once there are errors enough, and it then says so in one more. */
  stopsChecking(): boolean {
    if (this.errors < MOST_ERRORS_FOR_SEARCH) return false;
    this.keep(STOPPED);
    return true;
  }

  /** Whether something has already been said of a cell. */
  hasAt({ sheet, cell, path }: Place): boolean {
    return [...this.found.values()].some(({ at }) => at.sheet === sheet && at.cell === cell && at.path === path);
  }

  /** Runs a step that gives up by throwing an `InputError`, and keeps its problems instead. */
  async attempt<T>(step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) this.add(problem);
      return undefined;
    }
  }

  attemptNow<T>(step: () => T): T | undefined {
    return this.attemptAt(undefined, step);
  }

  /** Like `attempt`, for a step that does not know where its input came from. */
  attemptAt<T>(at: Place | undefined, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) this.add({ ...problem, at: at ?? problem.at });
      return undefined;
    }
  }

  /** Errors first, then warnings, then notes. */
  get all(): Problem[] {
    const found = [...this.found.values()].toSorted((a, b) => gravityOf(a) - gravityOf(b));
    return LEVELS.flatMap((level) => found.filter((problem) => problem.level === level));
  }

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  throwIfErrors(): void {
    if (this.hasErrors) throw new InputError(this.all);
  }
}

/** The name that a mistyped one most likely means, ignoring case. */
function nearest(name: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  return candidates[lowered.indexOf(closest(name.toLowerCase().slice(0, 200), lowered))];
}

/** A sentence that offers the nearest valid name, ending in a space, or nothing if there are no names. */
export function suggest(name: string, candidates: readonly string[]): string {
  const match = nearest(name, candidates);
  return match === undefined ? "" : `The nearest is "${match}". `;
}

/** Whether two names differ only by case and at most one typing slip. */
export function isOneSlipApart(name: string, other: string): boolean {
  return Math.abs(name.length - other.length) <= 1 && distance(name.toLowerCase(), other.toLowerCase()) <= 1;
}

const digitsOf = (text: string): string => text.replaceAll(/\D/g, "");

/** For a name of some length: the candidate with the same digits that is at most two edits away. */
export function nearName(name: string, candidates: readonly string[]): string | undefined {
  const match = nearest(
    name,
    candidates.filter((candidate) => digitsOf(candidate) === digitsOf(name)),
  );
  const isNear =
    match !== undefined &&
    name.length > 5 &&
    name.length <= 200 &&
    distance(name.toLowerCase(), match.toLowerCase()) <= 2;
  return isNear ? match : undefined;
}

/**
 * The candidate that `name` is a mistyping of: in case, in spacing or by one slip. Other digits, or a short name
 * with another letter, make another name.
 */
export function meantName(name: string, candidates: readonly string[]): string | undefined {
  const typed = fold(name);
  return (
    candidates.find((candidate) => fold(candidate) === typed) ??
    candidates.find(
      (candidate) =>
        typed.length > 3 && isOneSlipApart(typed, fold(candidate)) && digitsOf(typed) === digitsOf(candidate),
    )
  );
}
