import type { Command } from "commander";
import { listRuns, type RunStatus, status } from "../api/status.js";
import { quoteForShell } from "../run/local.js";
import { JSON_OPTION } from "./options.js";
import { showLocation } from "./result.js";
import { print, printJson, tabulate, tell } from "./terminal.js";

export function addManageCommands(program: Command): void {
  program
    .command("list")
    .description("list runs")
    .argument("[folder]", "the folder that holds them (default: runs)")
    .option(...JSON_OPTION)
    .action(async (folder: string | undefined, flags: { json?: boolean }) => {
      const runs = await listRuns({ folder, onUnreadable: (error) => tell(`warning: ${error.message}`) });
      if (flags.json) return printJson(runs);
      const rows = runs.map((run) => [run.id, run.status, trialsOf(run), run.record.input, showLocation(run.location)]);
      print(
        runs.length === 0 ? "There are no runs." : tabulate([["Run", "Status", "Trials", "Input", "Place"], ...rows]),
      );
    });

  program
    .command("status")
    .description("show how far a run has come")
    .argument("<run>", "a run's folder or id")
    .option(...JSON_OPTION)
    .action(async (location: string, flags: { json?: boolean }) => {
      const found = await status(location);
      if (flags.json) printJson(found);
      else print(statusLines(found));
    });
}

function trialsOf({ trialsDone, trialsTotal }: RunStatus): string {
  return `${trialsDone.toLocaleString("en-US")} of ${trialsTotal.toLocaleString("en-US")}`;
}

function statusLines(run: RunStatus): string[] {
  const { record } = run;
  const place = showLocation(run.location);
  const lines = tabulate([
    ["Run", run.id],
    ["Status", run.status],
    ["Trials", trialsOf(run)],
    ["Input", record.input],
    ["Scenarios", record.scenarios.join(", ")],
    ["Seed", String(record.seed)],
    ["Started", record.createdAt],
    ["Place", place],
  ]);
  return run.status === "stopped" ? [...lines, `To go on: carecast resume ${quoteForShell(place)}`] : lines;
}
