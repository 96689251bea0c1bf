import type { Command } from "commander";
import type { PlaceOptions } from "../cloud/client/types.js";
import { cancel, listRuns, type RunStatus, status } from "../api/status.js";
import { describeMissing, describeMissingMembers } from "../cloud/failures.js";
import { quoteForShell } from "../run/local.js";
import { shown } from "./analysis-tables.js";
import { runCommand, withAwsOptions } from "./cloud-options.js";
import { waveLine } from "./fit-result.js";
import { JSON_OPTION, type JsonFlag } from "./options.js";
import { showLocation } from "./result.js";
import { savedLines } from "./saved-trials.js";
import { print, printJson, tabulate, tell } from "./terminal.js";

export function addManageCommands(program: Command): void {
  withAwsOptions(program.command("list").description("list runs"))
    .argument("[folder]", "the folder that holds them (default: runs)")
    .option("--cloud", "list the runs in the stack's bucket")
    .option(...JSON_OPTION)
    .action(async (folder: string | undefined, flags: PlaceOptions & JsonFlag) => {
      const runs = await listRuns({ ...flags, folder, onUnreadable: (error) => tell(`warning: ${error.message}`) });
      if (flags.json) return printJson(runs);
      const ifFitted = (cell: string): string[] => (runs.some(({ fit }) => fit) ? [cell] : []);
      const rows = runs.map((run) => [
        run.id,
        run.status,
        ...ifFitted(fitOf(run)),
        trialsOf(run),
        run.record.input,
        showLocation(run.location),
      ]);
      print(
        runs.length === 0
          ? "There are no runs."
          : tabulate([["Run", "Status", ...ifFitted("Fit"), "Trials", "Input", "Place"], ...rows]),
      );
    });

  for (const [name, description, act] of [
    ["status", "show how far a run has come", status],
    ["cancel", "stop a run, keeping its finished trials", cancel],
  ] as const) {
    runCommand(program, name, description).action(async (location: string, flags: PlaceOptions & JsonFlag) => {
      const found = await act(location, flags);
      if (flags.json) printJson(found);
      else print(statusLines(found));
    });
  }
}

function outOf(done: number, total: number): string {
  return `${done.toLocaleString("en-US")} of ${total.toLocaleString("en-US")}`;
}

function trialsOf({ trialsDone, trialsTotal, fit }: RunStatus): string {
  const trials = outOf(trialsDone, trialsTotal);
  return fit?.membersDone === undefined ? trials : `${trials}, after the fit`;
}

/** The run of the final members is not counted among the waves, as in the study. */
function fitOf({ fit, record }: RunStatus): string {
  if (!fit) return "";
  const { waves, done, members, membersDone } = fit;
  const takenFrom = record.calibration!.takenFrom;
  const misfit = done.at(-1)?.misfit;
  const wave = done.length + 1 === waves ? "final members" : `wave ${outOf(done.length + 1, waves - 1)}`;
  const where = membersDone === undefined ? "done" : `${wave}: ${outOf(membersDone, members)} members`;
  return [where, takenFrom && `taken from ${takenFrom}`, misfit !== undefined && `misfit ${shown(misfit)}`]
    .filter(Boolean)
    .join(", ");
}

function fitRows(run: RunStatus): string[][] {
  if (!run.fit) return [];
  const { done, waves, missing = [] } = run.fit;
  return [
    ["Fit", fitOf(run)],
    ...done.map((wave) => ["", waveLine(wave, waves)]),
    ...missing.map((gap, index) => [index === 0 ? "Missing" : "", describeMissingMembers(gap)]),
  ];
}

function statusLines(run: RunStatus): string[] {
  const { record, missing, cause, saved = [], discarded = [] } = run;
  const place = showLocation(run.location);
  const lines = tabulate([
    ["Run", run.id],
    ["Status", run.status],
    ...fitRows(run),
    ["Trials", trialsOf(run)],
    ["Input", record.input],
    ["Scenarios", record.scenarios.join(", ")],
    ["Seed", String(record.seed)],
    ["Started", record.createdAt],
    ["Place", place],
    ...(cause === undefined ? [] : [["Cause", cause]]),
    ...(missing ?? []).map((gap, index) => [index === 0 ? "Missing" : "", describeMissing(gap, record)]),
    ...savedLines(saved, record).map((line, index) => [index === 0 ? "Saved" : "", line]),
    ...savedLines(discarded, record).map((line, index) =>
      index === 0 ? ["Discarded", `${line} (damaged or of another version, so those steps run again)`] : ["", line],
    ),
  ]);
  return missing ? [...lines, `To go on: carecast resume ${quoteForShell(place)}`] : lines;
}
