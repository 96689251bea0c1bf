/** Where in the user's input something is. Only the parts that apply are set. */
export interface Place {
  file?: string;
  sheet?: string;
  cell?: string;
  line?: number;
  column?: number;
  /** A JSON path, or the PATH of an override. */
  path?: string;
  /** A command-line option, such as `--trials`. */
  option?: string;
}

/** An error stops a run. A warning deserves a look. A note points out an unusual value. */
export interface Problem {
  level: "error" | "warning" | "note";
  at: Place;
  problem: string;
  remedy: string;
  /** A warning of something that leaves the results as their author meant them. Others are shown before it. */
  isMinor?: true;
  /** Problems of one kind are shown as one. Without this, those whose wording differs only in its particulars are. */
  kind?: string;
}

export type Finding = Omit<Problem, "level">;

/** The base of every error that Carecast raises on purpose. Its message is written for users. */
export class CarecastError extends Error {
  override name = "CarecastError";
}

/** Input or options that cannot be used. `problems` holds everything that was found, warnings too. */
export class InputError extends CarecastError {
  override name = "InputError";
  readonly problems: readonly Problem[];

  constructor(found: Finding | readonly Problem[]) {
    const problems: readonly Problem[] = "problem" in found ? [{ level: "error", ...found }] : found;
    super(problems.filter(isError).map(describeProblem).join("\n"));
    this.problems = problems;
  }
}

export function isError(problem: Problem): boolean {
  return problem.level === "error";
}

export function describePlace(at: Place): string {
  const parts = [
    at.file,
    at.sheet !== undefined && `sheet ${at.sheet}`,
    at.cell !== undefined && `cell ${at.cell}`,
    at.line !== undefined && `line ${at.line}`,
    at.column !== undefined && `column ${at.column}`,
    at.option,
    at.path,
  ];
  return parts.filter(Boolean).join(", ");
}

export function describeProblem({ at, problem, remedy }: Finding): string {
  const place = describePlace(at);
  return `${place && `${place}: `}${problem} ${remedy}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failure, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}
