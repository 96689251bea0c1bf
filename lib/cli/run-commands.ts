import type { Command } from "commander";
import { resume, run, type RunResult } from "../api/run.js";
import { trial, type TrialOptions } from "../api/trial.js";
import { JSON_OPTION, perAgeOption, type PlanFlags, planOptionsFrom, wholeNumber, withPlanOptions } from "./options.js";
import { tellWarnings } from "./problems.js";
import { duration, watched } from "./progress.js";
import { printResult } from "./result.js";
import { counted, printJson, tell } from "./terminal.js";

const WORKERS_OPTION = ["--workers <n>", "worker threads (default: one for each core)", wholeNumber] as const;

export function addRunCommands(program: Command): void {
  withPlanOptions(program.command("run").description("run trials and work out their intervals"))
    .argument("<input>", "a workbook, or a folder of its sheets as CSV")
    .option("--out <dir>", "the run's folder (default: a new one under runs/)")
    .option(...WORKERS_OPTION)
    .action(async (input: string, flags: PlanFlags & { out?: string; workers?: number }) => {
      const result = await watched((watch) => run(input, { ...planOptionsFrom(flags), ...watch, onPlanned: announce }));
      tell([`Done in ${duration(process.uptime())}.`, ""]);
      printResult(result, flags.json);
    });

  program
    .command("resume")
    .description("finish a run that was stopped, doing only the missing trials")
    .argument("<run>", "a run's folder or id")
    .option(...WORKERS_OPTION)
    .option(...JSON_OPTION)
    .action(async (location: string, flags: { workers?: number; json?: boolean }) => {
      printResult(await watched((watch) => resume(location, { ...flags, ...watch })), flags.json);
    });

  program
    .command("trial")
    .description("print one trial's whole result as JSON")
    .argument("<run>", "a run's folder or id")
    .argument("<n>", "the trial's number, from 1", wholeNumber)
    .option("--scenario <id>", "the scenario (default: the first)")
    .option("--point <k>", "the sweep point, from 0", wholeNumber)
    .addOption(perAgeOption())
    .option(...JSON_OPTION)
    .action(async (location: string, number: number, flags: TrialOptions) =>
      printJson(await trial(location, number, flags), 0),
    );
}

function announce({ record }: RunResult): void {
  tellWarnings(record.warnings);
  const each = record.scenarios.length > 1 ? ` for each of ${counted(record.scenarios.length, "scenario")}` : "";
  tell(`Running ${counted(record.trials, "trial")}${each}.`);
}
