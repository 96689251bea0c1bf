// A user's own model as a program, and the copies of it that this thread may run.
import { CarecastError, InputError, type Place } from "../base/errors.js";
import type { Stream } from "../random/stream.js";

/** All that a run keeps of the code that made it. The code itself is never stored with a run. */
export interface CodeIdentity {
  /** The main file's name, without its folder. */
  file: string;
  /** Of the text of every file that it imports, packages too. */
  fingerprint: string;
}

/** One module that holds the program and all that it imports. It survives JSON. */
export interface Code extends CodeIdentity {
  text: string;
  sourceMap: string;
  /** The main file on this computer. Absent from what is deployed. */
  path?: string;
}

/** Is given only finite values. It may throw, and the trial then fails at the line that called it. */
export type RecordValue = (measure: string, year: number, value: number, group: string) => void;

export interface TrialInput {
  trial: number;
  parameters: object;
  data: object;
  /** The root of this trial's streams. */
  luck: Stream;
}

export interface Misread {
  at: Place;
  /** The names that there are beside it. */
  known: string[];
}

/** An evaluated copy, with module variables of its own. */
export interface Program {
  readonly code: Code;
  /** Its default export, as yet unchecked. */
  readonly definition: unknown;
  /** The user's line that led to the first `Math.random` within a trial. */
  readonly unnamedDraw: Place | undefined;
  /** If a map is put here, trials run slowly, and note in it the parameters that they read and the model lacks. */
  misreads: Map<string, Misread> | undefined;
  /** @throws {TrialFailure} */
  runTrial(input: TrialInput, record: RecordValue): void;
}

/** A trial of a user's program went wrong. The other trials are not affected. */
export class TrialFailure extends CarecastError {
  override name = "TrialFailure";

  constructor(
    readonly at: Place,
    reason: string,
  ) {
    super(reason);
  }
}

export const isCodeFile = (path: string): boolean => /\.[cm]?[jt]s$/i.test(path);

// Only a file that the user named, or the stack's own, is ever put here. A run can do no more than ask by fingerprint.
const held = new Map<string, Program>();

export function hold(program: Program): void {
  held.set(program.code.fingerprint, program);
}

export function heldProgram({ fingerprint }: CodeIdentity): Program | undefined {
  return held.get(fingerprint);
}

export function programFor(identity: CodeIdentity): Program {
  const program = heldProgram(identity);
  if (program) return program;
  throw new InputError({
    at: { option: "--model" },
    problem: "This runs trials, and so needs the model's code, which a run never holds.",
    remedy: `If you have ${identity.file} and trust it, name it with --model.`,
  });
}

/** Lets another copy stand in for the held one. `work` must not wait. */
export function withCopy<T>(copy: Program, work: () => T): T {
  const usual = programFor(copy.code);
  hold(copy);
  try {
    return work();
  } finally {
    hold(usual);
  }
}
