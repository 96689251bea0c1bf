import { type Command, Option } from "commander";
import { report, type ReportOptions } from "../api/report.js";
import { estimateRun, type ExecutionOptions, resume, type ResumeOptions, run, type RunResult } from "../api/run.js";
import { trial, type TrialOptions } from "../api/trial.js";
import { writeTrialInputs } from "../api/trial-inputs.js";
import { InputError } from "../base/errors.js";
import { flagsOf } from "../models/kit/flags.js";
import { PARTS } from "../registry/registry.js";
import { totalTrials } from "../run/format/record.js";
import { shortPath } from "../store/folder-store.js";
import { ASK_ABOUT_COST, estimateLines, runCommand, withAwsOptions, withExecutionOptions } from "./cloud-options.js";
import { planOfFit } from "./fit-result.js";
import { withFlags } from "./model-flags.js";
import {
  type JsonFlag,
  type PlanFlags,
  planOptionsFrom,
  SKIP_FAILED_OPTION,
  wholeNumber,
  withPlanOptions,
} from "./options.js";
import { tellWarnings } from "./problems.js";
import { duration, watched } from "./progress.js";
import { printResult } from "./result.js";
import { onCheckpoints } from "./saved-trials.js";
import { counted, print, printJson, printText, tell, warn } from "./terminal.js";

const WORKERS_OPTION = ["--workers <n>", "worker threads (default: one for each core)", wholeNumber] as const;

const MODEL_OPTION = [
  "--model <file>",
  "the model of your own that made the run (needed if it was made elsewhere)",
] as const;

type RunFlags = PlanFlags & ExecutionOptions & { dryRun?: boolean };

export function addRunCommands(program: Command): void {
  const command = withPlanOptions(program.command("run").description("run trials and work out their intervals"))
    .argument("<input>", `${PARTS.flatMap(({ front }) => front.help?.input ?? []).join("; ")}; or a study file`)
    .option("--out <dir>", "the run's folder (default: a new one under runs/)")
    .option(...WORKERS_OPTION)
    .optionsGroup("AWS options:")
    .option("--cloud", "run on AWS")
    .option("--dry-run", "only estimate the cost and time on AWS");
  withAwsOptions(withExecutionOptions(command)).action(runInput);

  withExecutionOptions(runCommand(program, "resume", "finish a run that was stopped, doing only the missing trials"))
    .option(...WORKERS_OPTION)
    .option("--repair", "check every file, even of a complete run, and make again what is damaged")
    .option(...MODEL_OPTION)
    .option(...SKIP_FAILED_OPTION)
    .option("--out <dir>", "where to fetch a cloud run to (default: under runs/)")
    .action(async (location: string, flags: ResumeOptions & JsonFlag) => {
      await printResult(
        await watched((watch) =>
          resume(location, { ...flags, ...watch, onWarning: warn, onCheckpoints, ...ASK_ABOUT_COST }),
        ),
        flags.json,
      );
    });

  addTrialCommand(program);

  runCommand(program, "report", "print the path of a run's report, fetching it if need be")
    .option("--out <file>", "copy the report to this file")
    .action(async (location: string, flags: ReportOptions & JsonFlag) => {
      const file = await report(location, flags);
      if (flags.json) printJson({ file });
      else print(shortPath(file));
    });
}

function addTrialCommand(program: Command): void {
  const results = PARTS.flatMap(({ front }) => front.help?.trial ?? []).join("; ");
  const views = flagsOf(PARTS, "views");
  const writer = PARTS.find(({ front }) => front.trialInputs)!.front.trialInputs!;
  const command = runCommand(program, "trial", `print one trial's whole result as JSON (${results})`)
    .argument("<n>", "the trial's number, from 1", wholeNumber)
    .option("--scenario <id>", "the scenario (default: the first)")
    .option("--point <k>", "the sweep point, from 0", wholeNumber)
    .option(...MODEL_OPTION);
  withFlags(command, views)
    .addOption(new Option("--inputs <dir>", writer.help).conflicts([...views.keys()]))
    .action(async (location: string, number: number, flags: TrialOptions & JsonFlag & { inputs?: string }) => {
      if (flags.inputs !== undefined) {
        const written = await writeTrialInputs(location, number, flags.inputs, flags);
        if (flags.json) return printJson(written);
        tell(written.changes);
        const [lead, line] = writer.howToRun;
        return print([
          `Wrote ${counted(written.files.length, "file")} to ${shortPath(written.folder)}. ${lead}`,
          `  ${line}`,
        ]);
      }
      const result = await trial<unknown>(location, number, { ...flags, onWarning: warn });
      if (typeof result === "string") printText(result);
      else printJson(result, 0);
    });
}

async function runInput(input: string, flags: RunFlags): Promise<void> {
  const options = planOptionsFrom(flags);
  if (!flags.cloud && (flags.dryRun || flags.detach)) {
    const option = flags.dryRun ? "--dry-run" : "--detach";
    throw new InputError({
      at: { option },
      problem: "This applies only to a run on AWS.",
      remedy: "Add --cloud, or leave it out.",
    });
  }
  if (flags.dryRun) {
    const estimate = await estimateRun(input, { ...options, onLongTiming: ASK_ABOUT_COST.onLongTiming });
    return flags.json ? printJson(estimate) : print(estimateLines(estimate));
  }
  const result = await watched((watch) =>
    run(input, { ...options, ...watch, ...ASK_ABOUT_COST, onWarning: warn, onPlanned: announce }),
  );
  if (!flags.detach) tell([`Done in ${duration(process.uptime())}.`, ""]);
  await printResult(result, flags.json);
}

function announce({ record, location, sharing = [] }: RunResult & { sharing?: string[] }): void {
  tellWarnings(record.warnings);
  if (record.assumptions?.length) tell(["Assumed:", ...record.assumptions.map((sentence) => `  ${sentence}`)]);
  const cases = [
    record.scenarios.length > 1 && counted(record.scenarios.length, "scenario"),
    record.points > 1 && counted(record.points, "point"),
  ].filter(Boolean);
  const each =
    cases.length > 0
      ? ` for each of ${cases.join(" at each of ")}: ${totalTrials(record).toLocaleString("en-US")} in all`
      : "";
  const more = record.precision
    ? `, then more as needed, up to ${counted(record.precision.maxTrials, "trial")} each`
    : "";
  tell(planOfFit(record));
  tell(
    `${record.calibration ? "Then running" : "Running"} ${counted(record.trials, "trial")}${each}${more}${location.startsWith("s3://") ? ` at ${location}` : "."}`,
  );
  if (sharing.length > 0) tell(sharing);
}
