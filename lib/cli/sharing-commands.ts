import { type Command, InvalidArgumentError } from "commander";
import type { AwsOptions, SharedLinks } from "../cloud/client/types.js";
import type { RunResult } from "../api/run.js";
import { pull, type PullOptions, push, share, type ShareOptions } from "../api/sharing.js";
import { RUN_ARGUMENT, withAwsOptions } from "./cloud-options.js";
import { JSON_OPTION, type JsonFlag } from "./options.js";
import { showLocation } from "./result.js";
import { print, printJson } from "./terminal.js";

const SECONDS_IN: Partial<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

function seconds(text: string): number {
  const [, count, unit] = /^(\d+)\s*([smhd])$/.exec(text) ?? [];
  if (unit === undefined) throw new InvalidArgumentError("Give a number and s, m, h or d, as in 12h.");
  return Number(count) * SECONDS_IN[unit]!;
}

export function addSharingCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    withAwsOptions(
      program
        .command(name)
        .description(description)
        .argument(...RUN_ARGUMENT)
        .option(...JSON_OPTION),
    );
  const printCopy = (result: RunResult, { json }: JsonFlag): void =>
    json
      ? printJson({ id: result.record.id, ...result })
      : print(`Copied to ${showLocation(result.location)}, with every file checked.`);

  command("pull", "copy a run from S3, checking its hashes")
    .option("--out <dir>", "the folder to copy it to (default: under runs/)")
    .option("--results-only", "leave out the inputs and the stored trials")
    .action(async (run: string, flags: PullOptions & JsonFlag) => printCopy(await pull(run, flags), flags));

  command("push", "copy a local run to S3")
    .argument("[address]", "an s3:// address (default: in the stack's bucket)")
    .action(async (run: string, to: string | undefined, flags: AwsOptions & JsonFlag) =>
      printCopy(await push(run, { ...flags, to }), flags),
    );

  command("share", "make expiring links to a cloud run's report and tables")
    .option("--expires <time>", "such as 12h or 3d (default and most: 7d)", seconds)
    .action(async (run: string, flags: ShareOptions & JsonFlag & { expires?: number }) => {
      const shared = await share(run, { ...flags, expiresInSeconds: flags.expires });
      if (flags.json) printJson(shared);
      else print([...shared.links.flatMap(({ path, url }) => [path, `  ${url}`]), "", ...lifetimeLines(shared)]);
    });
}

function lifetimeLines({ expiresAt, limitedBy }: SharedLinks): string[] {
  const time = `${expiresAt.slice(0, 19).replace("T", " ")} UTC`;
  const forLonger = "For longer, sign with an IAM user's keys, or send the files.";
  const lines = {
    request: [`They stop working at ${time}, or sooner if the credentials that signed them are revoked.`],
    credentials: [`They stop working at ${time}, when your temporary AWS credentials end. ${forLonger}`],
    unknown: [
      `They stop working when your temporary AWS credentials end, which is often within an hour, and by ${time} at the latest. ${forLonger}`,
    ],
  };
  return ["Anyone who has these links can open them.", ...lines[limitedBy]];
}
