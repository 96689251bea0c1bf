import { createInterface } from "node:readline/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { CloudOptions } from "../cloud/client/types.js";
import { type Estimate, showDollars } from "../cloud/estimate.js";
import { JSON_OPTION, wholeNumber } from "./options.js";
import { duration } from "./progress.js";
import { counted, tabulate, tell } from "./terminal.js";

export const RUN_ARGUMENT = ["<run>", "a run's folder, id or s3:// address, or latest/SCHEDULE"] as const;

export function withAwsOptions(command: Command): Command {
  return command
    .optionsGroup("AWS options:")
    .option("--stack <name>", "the CloudFormation stack (default: Carecast)")
    .option("--region <name>", "the AWS Region")
    .option("--profile <name>", "the AWS profile")
    .optionsGroup("Options:");
}

/** A command that takes a run, wherever that is. */
export function runCommand(program: Command, name: string, description: string): Command {
  const command = program
    .command(name)
    .description(description)
    .argument(...RUN_ARGUMENT)
    .option(...JSON_OPTION);
  return withAwsOptions(command.option("--cloud", "look the id up in AWS, even if there is a local run too"));
}

function dollars(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give US dollars, as in 12.50.");
  return Number(text);
}

export function withExecutionOptions(command: Command): Command {
  return command
    .optionsGroup("AWS options:")
    .option("--trials-per-invocation <n|auto>", "trials for each Lambda (default: 1)", (text) =>
      text === "auto" ? text : wholeNumber(text),
    )
    .addOption(
      new Option("--reduce <how>", "staged summarises in a map even for a small run").choices(["auto", "staged"]),
    )
    .option("--max-cost <usd>", "ask before a run that is estimated to cost more (default: 5)", dollars)
    .option("--detach", "return as soon as the run has started")
    .optionsGroup("Options:");
}

export const ASK_ABOUT_COST: Pick<CloudOptions, "onLongTiming" | "onEstimate" | "confirmCost"> = {
  onLongTiming: () => tell("Timing a trial on this computer, to fit the work to Lambdas. This may take minutes."),
  onEstimate: (estimate) => tell([...(estimate.notes ?? []), estimateSentence(estimate)]),
  async confirmCost(estimate) {
    if (!process.stdin.isTTY) return false;
    const prompt = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await prompt
      .question(`That is above the cost limit. Spend about ${showDollars(estimate.dollars)}? [y/N] `)
      .catch(() => "");
    prompt.close();
    return /^y(es)?$/i.test(answer.trim());
  },
};

function estimateSentence({ trials, members, stages, seconds, dollars: cost }: Estimate): string {
  const { invocations } = stages.find(({ stage }) => stage === "trials")!;
  const fit = members === undefined ? "" : `${counted(members, "simulation")} of the fit, and then `;
  return `Estimate: about ${showDollars(cost)} and ${duration(seconds)}, for ${fit}${counted(trials, "trial")} in ${counted(invocations, "invocation")}.`;
}

export function showBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function estimateLines(estimate: Estimate): string[] {
  const whole = (count: number): string => count.toLocaleString("en-US");
  const rows = estimate.stages.map((stage) => [
    stage.stage,
    whole(stage.invocations),
    whole(stage.requests),
    showBytes(stage.bytes),
    duration(stage.seconds),
    showDollars(stage.dollars),
  ]);
  return [
    ...(estimate.notes ?? []),
    estimateSentence(estimate),
    "",
    ...tabulate([["Stage", "Invocations", "S3 requests", "Moved", "Time", "Cost"], ...rows], (column) => column > 0),
    "",
    `Keeping the run costs about ${showDollars(estimate.storageDollarsPerMonth)} a month. Prices are those of us-east-1, before free tiers.`,
    ...(estimate.reportBytes
      ? [
          `Its reports come to about ${showBytes(estimate.reportBytes)}. AWS charges for fetching them, which is not counted here.`,
        ]
      : []),
  ];
}
