import { type Command, InvalidArgumentError, Option } from "commander";
import { readNumber } from "../input/numbers.js";
import { flagsOf } from "../models/kit/flags.js";
import { PARTS } from "../registry/registry.js";
import type { PlanOptions } from "../run/prepare.js";
import type { Parts } from "../study/basics/parts.js";
import { withFlags } from "./model-flags.js";
import { wholeNumber } from "./values.js";

export { wholeNumber };

type Assignments = Record<string, string>;

function assignmentLike(examples: string): (text: string, earlier?: Assignments) => Assignments {
  return (text, earlier) => {
    const split = text.indexOf("=");
    if (split < 1) throw new InvalidArgumentError(`Give PATH=VALUE, as in ${examples}.`);
    return { ...earlier, [text.slice(0, split).trim()]: text.slice(split + 1) };
  };
}

function share(text: string): number {
  const reading = readNumber(text, undefined, true);
  if (typeof reading !== "object") throw new InvalidArgumentError("Give a share of the mean, such as 1% or 0.01.");
  return reading.value;
}

export function withMeasureOptions(command: Command): Command {
  return command
    .option("--measure <name>", "the measure to go by, as in summary.csv (default: the main result)")
    .option("--group <name>", "its group, such as a role or an event (default: all)")
    .option("--year <year>", "its year (default: the last; for compare, every year)", wholeNumber);
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const JSON_OPTION = ["--json", "print the result as JSON"] as const;

export const SKIP_FAILED_OPTION = ["--skip-failed", "leave out the trials in which a model of your own fails"] as const;

export interface JsonFlag {
  json?: boolean;
}

export interface PlanFlags extends Omit<PlanOptions, "scenarios">, JsonFlag {
  scenario?: string[];
}

/** The options that decide a run's results, which `run` and `validate` share. */
export function withPlanOptions(command: Command, parts: Parts = PARTS): Command {
  command
    .option("--trials <n>", "trials for each scenario (default: 100)", wholeNumber)
    .option("--seed <n>", "the seed of all random draws (default: 12345)", wholeNumber)
    .option("--scenario <id>", "a scenario to run; repeat for more (default: all)", repeatable)
    .option(
      "--set <path=value>",
      "replace an input value; repeat for more",
      assignmentLike(parts.flatMap(({ front }) => front.help?.set ?? []).join(" or ")),
    );
  withFlags(command, flagsOf(parts, "options"))
    .option("--model <file>", "the code of a model of your own, in place of what the input names")
    .option(...SKIP_FAILED_OPTION)
    .addOption(
      new Option("--keep <what>", "what to store for each trial (default: summary)").choices(["summary", "full"]),
    )
    .option("--precision <share>", "add trials until the measure's mean is this precise, such as 1%", share)
    .option("--max-trials <n>", "where --precision gives up (default: 10,000)", wholeNumber);
  return withMeasureOptions(command).option(...JSON_OPTION);
}

export function planOptionsFrom<Flags extends PlanFlags>(flags: Flags): Flags & PlanOptions {
  return { ...flags, scenarios: flags.scenario };
}
