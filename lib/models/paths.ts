import type { Place } from "../base/errors.js";
import { type Problems, suggest } from "../input/problems.js";
import type { InputValue, Override } from "./model.js";

/** An override or an axis, where its value does not matter. */
export type Change = Omit<Override, "value">;

/** A PATH that a sweep or a table's column gives values for. */
export interface Axis {
  path: string;
  /** Its values multiply the input's own. */
  scales: boolean;
  at: Place;
  /** A value from the command line, which stands at every point. */
  pinned?: InputValue;
}

/** A list travels as JSON, as it does on a command line. */
export function inputValueOf(value: InputValue | readonly unknown[]): InputValue {
  return typeof value === "object" ? JSON.stringify(value) : value;
}

/** The values that an override's PATH names. Reports a path that names nothing, with the nearest that does. */
export function matchPath<Target extends { path: string }>(
  override: Override,
  targets: readonly Target[],
  problems: Problems,
): Target[] {
  if (problems.stopsChecking()) return [];
  const pieces = override.path.split("*");
  const exact = targets.filter(({ path }) => path === override.path);
  const isPattern = exact.length === 0 && pieces.length > 1;
  const matches = isPattern ? targets.filter(({ path }) => fitsPattern(path, pieces)) : exact;
  if (matches.length > 0) return matches;

  const at = { ...override.at, path: override.path };
  const problem = "This path names no input value.";
  const paths = (): string[] => targets.map(({ path }) => path);
  if (targets.length === 0)
    problems.error(at, problem, "The input has no values of that kind, or they are not in use.");
  else problems.wrongName(at, problem, () => suggest(override.path, paths()), "Check the spelling.");
  return [];
}

/** An input's value times an override's factor. Undefined if there is no number to scale. */
export function scaled(override: Override, own: unknown, problems: Problems): number | undefined {
  if (typeof own === "number") return own * Number(override.value);
  problems.error(
    { ...override.at, path: override.path },
    "This names a value that is not a number, so it cannot be scaled.",
    "Set it instead, or narrow the path.",
  );
  return undefined;
}

/** Whether `text` is the pieces in order, with anything between them. */
export function fitsPattern(text: string, pieces: readonly string[]): boolean {
  const last = pieces[pieces.length - 1];
  if (!text.startsWith(pieces[0]) || !text.endsWith(last)) return false;
  let position = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    position = text.indexOf(piece, position);
    if (position < 0) return false;
    position += piece.length;
  }
  return text.length - last.length >= position;
}
