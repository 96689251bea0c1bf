#!/usr/bin/env node
import { CommanderError } from "commander";
import { CarecastError, codeOf, InputError, isError, messageOf } from "../base/errors.js";
import { FAILURE_ADVICE } from "../run/recorded/failures.js";
import { problemLines, problemTally } from "./problems.js";
import { buildProgram } from "./program.js";
import { printJson, tell } from "./terminal.js";

const BAD_INPUT = 2;
const FAILURE = 1;

/** Only a list of failed trials has line breaks of ours. Any other is a user's, and is shown as text. */
function linesOf(message: string): string[] {
  return message.includes(FAILURE_ADVICE) ? message.split("\n") : [message];
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const problems = error instanceof InputError ? error.problems : undefined;
  if (process.argv.includes("--json")) printJson({ error: messageOf(error), problems });
  if (problems) {
    const errors = problems.filter(isError);
    tell(problemLines(problems.filter(({ level }) => level !== "note")));
    if (problems.length > 1)
      tell(`${problemTally(problems)}. Mend the ${errors.length === 1 ? "error" : "errors"} and try again.`);
    return BAD_INPUT;
  }
  const isExpected = error instanceof CarecastError || codeOf(error) !== undefined;
  tell(
    isExpected
      ? linesOf(`error: ${messageOf(error)}`)
      : `Carecast failed unexpectedly: ${messageOf(error)}. CARECAST_DEBUG=1 shows where.`,
  );
  if (process.env.CARECAST_DEBUG) console.error(error);
  return FAILURE;
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") tell(`error: The output could not be written: ${error.message}`);
  process.exit(codeOf(error) === "EPIPE" ? 0 : FAILURE);
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
