import { closest, distance } from "fastest-levenshtein";
import { describeProblem, InputError, isError, type Place, type Problem } from "../errors.js";
import { fold } from "./sheet.js";

const LEVELS: readonly Problem["level"][] = ["error", "warning", "note"];

/** Gathers what is wrong with an input, so that a user hears of everything at once. Repeats are dropped. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  error(at: Place, problem: string, remedy: string): void {
    this.add({ level: "error", at, problem, remedy });
  }

  warning(at: Place, problem: string, remedy: string): void {
    this.add({ level: "warning", at, problem, remedy });
  }

  note(at: Place, problem: string, remedy: string): void {
    this.add({ level: "note", at, problem, remedy });
  }

  add(problem: Problem): void {
    this.found.set(describeProblem(problem), problem);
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
    return LEVELS.flatMap((level) => [...this.found.values()].filter((problem) => problem.level === level));
  }

  throwIfErrors(): void {
    if (this.all.some(isError)) throw new InputError(this.all);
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

/**
 * The candidate that `name` is a mistyping of: in case, in spacing or by one slip. Other digits, or a short name
 * with another letter, make another name.
 */
export function meantName(name: string, candidates: readonly string[]): string | undefined {
  const typed = fold(name);
  const digitsOf = (text: string): string => text.replaceAll(/\D/g, "");
  return (
    candidates.find((candidate) => fold(candidate) === typed) ??
    candidates.find(
      (candidate) =>
        typed.length > 3 && isOneSlipApart(typed, fold(candidate)) && digitsOf(typed) === digitsOf(candidate),
    )
  );
}
