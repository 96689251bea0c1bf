import type { SavedTrial } from "../run/course/saved-trial.js";
import { describeSaved } from "../run/course/saved-trials.js";
import type { RunRecord } from "../run/format/record.js";
import { counted, tell } from "./terminal.js";

const MOST_LISTED = 10;

export function savedLines(saved: readonly SavedTrial[], record: RunRecord): string[] {
  const lines = saved.slice(0, MOST_LISTED).map((one) => describeSaved(one, record));
  return saved.length > MOST_LISTED ? [...lines, `and ${saved.length - MOST_LISTED} more`] : lines;
}

export function onCheckpoints(saved: readonly SavedTrial[], record: RunRecord): void {
  const lines = savedLines(saved, record).map((line) => `  ${line}`);
  tell([`Going on from ${counted(saved.length, "checkpoint")}:`, ...lines]);
}
