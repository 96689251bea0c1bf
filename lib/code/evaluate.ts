// The one place where a user's code is run for the first time.
import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { InputError, messageOf, type Place } from "../base/errors.js";
import { Stream } from "../random/stream.js";
import {
  type Code,
  heldProgram,
  hold,
  type Misread,
  type Program,
  type RecordValue,
  TrialFailure,
  type TrialInput,
} from "./code.js";
import type { ModelDefinition } from "./define.js";
import { HOSTED_NAMES, hostFor } from "./host.js";
import { OwnLines } from "./lines.js";
import { reasonOf, runTrial } from "./trial.js";

const REAL_RANDOM = Math.random;
/** What libraries look for on any object. */
const PROBED_NAMES = ["toJSON", "then", "length", "nodeType", "$$typeof", "__wrapped__"];

/** Makes the code this thread's to run. */
export async function load(code: Code): Promise<Program> {
  if (!heldProgram(code)) hold(await evaluate(code));
  return heldProgram(code)!;
}

/** Each call gives a new copy. With `clockShiftMs`, that copy believes in another date. */
export async function evaluate(code: Code, clockShiftMs = 0): Promise<Program> {
  const copy = new Copy(code);
  const host = hostFor(code.path ?? resolve(code.file), () => copy.unnamedUniform(), clockShiftMs);
  // Some packages, such as lodash, take Math.random from the global object while they load.
  const preamble = `const { ${Object.keys(host).join()} } = globalThis[${JSON.stringify(copy.name)}]; Math.random = ${HOSTED_NAMES.Math}.random;`;
  const text = `${preamble}\n${code.text.replace(/^#!.*/, "")}\n//# sourceURL=${copy.name}`;
  Reflect.set(globalThis, copy.name, host);
  try {
    // Tools that rewrite stacks go by the address and not by sourceURL, so both end in the name.
    const address = `data:text/javascript;base64,${Buffer.from(text).toString("base64")}#${copy.name}`;
    const { default: exported } = await import(address);
    // A CommonJS file that was compiled from a module wraps its default once more.
    copy.definition = exported?.trial ? exported : (exported?.default ?? exported);
    return copy;
  } catch (error) {
    const reason = messageOf(error).replace(/data:text\S+/, code.file);
    throw new InputError({
      at: copy.placeOf(error),
      problem: `The model cannot be loaded: ${reason.replace(/\.?$/, ".")}`,
      remedy: "Correct the code here.",
    });
  } finally {
    Math.random = REAL_RANDOM;
    Reflect.deleteProperty(globalThis, copy.name);
  }
}

class Copy implements Program {
  /** What its frames are called in a stack. */
  readonly name = `carecast-model-${randomUUID()}`;
  definition: unknown;
  unnamedDraw: Place | undefined;
  misreads: Map<string, Misread> | undefined;
  private readonly lines: OwnLines;
  private luck: Stream | undefined;
  private unnamed: Stream | undefined;
  private unnamedTurn = 0;

  constructor(readonly code: Code) {
    this.lines = new OwnLines(code);
  }

  runTrial(input: TrialInput, record: RecordValue): void {
    this.luck = input.luck;
    this.unnamed = undefined;
    this.unnamedTurn = 0;
    try {
      const parameters = this.misreads ? this.watched(input.parameters, "") : input.parameters;
      runTrial(this.definition as ModelDefinition, this.misreads ? { ...input, parameters } : input, record);
    } catch (error) {
      throw new TrialFailure(this.placeOf(error), reasonOf(error));
    }
  }

  private watched(group: object, within: string): object {
    const entries = Object.entries(group).map(([name, value]) => [
      name,
      typeof value === "object" && !Array.isArray(value) ? this.watched(value, `${within}${name}.`) : value,
    ]);
    return new Proxy(Object.freeze(Object.fromEntries(entries)), {
      get: (own, name) => {
        if (
          typeof name === "string" &&
          !(name in own) &&
          !PROBED_NAMES.includes(name) &&
          !this.misreads!.has(within + name)
        )
          this.misreads!.set(within + name, { at: this.placeOf(new Error("read here")), known: Object.keys(own) });
        return own[name];
      },
    });
  }

  /** `Math.random`, for the packages that use it. While loading it gives the same in every copy. */
  unnamedUniform(): number {
    if (this.luck) this.unnamedDraw ??= this.placeOf(new Error("drawn here"));
    this.unnamed ??= (this.luck ?? Stream.fromSeed(0)).named("Math.random");
    return this.unnamed.uniform(this.unnamedTurn++, 0);
  }

  /** The innermost line of the user's own files in an error's stack. */
  placeOf(error: unknown): Place {
    const stack = String((error as Error | undefined)?.stack);
    for (const [, line, column] of stack.matchAll(new RegExp(String.raw`${this.name}:(\d+):(\d+)`, "g"))) {
      // The first line is the host's.
      const place = this.lines.at(Number(line) - 2, Number(column) - 1);
      if (place) return place;
    }
    return { file: this.code.file };
  }
}
