import type { Joiner } from "./joiner.js";
import { addLayout, type Layouts, noLayouts, writeLayouts } from "./format/layout-file.js";
import { FIT_KIND, type RunRecord, SUMMARY, TABLES, writeRecord } from "./format/record.js";
import { addScarcest, type Scarcest, warningsAmong } from "./recorded/unrecorded.js";
import { clearEarlierReports } from "./open/report-lists.js";
import type { Run } from "./open/run.js";
import type { Stage } from "./open/stages.js";
import { type CaseReader, casesStage, type Summariser } from "./summary.js";

/** Lets an outer layer see each case, and add files such as the report before the run is marked complete. */
export interface Finisher<Note = unknown, Tally = unknown> extends CaseReader<Note> {
  /** Those that `finish` collects. None needs the result of another. */
  stages: readonly Stage[];
  /** Plain data, which takes the cases' notes in order. */
  start(): Tally;
  add(tally: Tally, note: Note): void;
  /** Runs again after each pause. */
  finish(record: RunRecord, tally: Tally, joiner: Joiner): Promise<RunRecord>;
}

export type Finish = (run: Run) => Finisher;

interface Joined {
  layouts: Layouts;
  headline?: RunRecord["headline"];
  scarcest: Scarcest;
  tally: unknown;
}

/** Writes the summary and the tables, a few cases at a time, and last of all the record that says the run is complete. */
export async function aggregate(
  run: Run,
  summariser: Summariser,
  joiner: Joiner,
  finisher?: Finisher,
): Promise<RunRecord> {
  const { files, folds } = joiner;
  const start: Joined = { layouts: noLayouts(), scarcest: new Map(), tally: finisher?.start() };
  const joined = await joiner.collect(casesStage(run, summariser, finisher), start, async (state, results) => {
    for (const { pieces, layout, headline, scarcest, note } of results) {
      for (const piece of pieces) await files.add(piece);
      addLayout(state.layouts, layout);
      if (headline) (state.headline ??= { ...headline, rows: [] }).rows.push(...headline.rows);
      if (scarcest) addScarcest(state.scarcest, scarcest);
      finisher?.add(state.tally, note);
    }
  });
  const outputs = await folds.once("summary", async () => {
    const written = [];
    for (const path of files.paths)
      if (path === SUMMARY || path.startsWith(TABLES)) written.push(await files.close(path));
    written.push(await writeLayouts(run.store, joined.layouts));
    await clearEarlierReports(run.store, run.record);
    return written;
  });

  const { columns, calibration } = run.record;
  const fit =
    calibration && (await folds.once("fit", async () => (await import("./fit/results.js")).writeFitResults(run)));
  const warnings = [...run.record.warnings.filter(({ kind }) => !kind?.startsWith(FIT_KIND)), ...(fit?.warnings ?? [])];
  const summarised: RunRecord = {
    ...run.record,
    status: "complete",
    completedAt: new Date().toISOString(),
    warnings: columns ? warningsAmong(joined.scarcest, warnings) : warnings,
    outputs: [...outputs, ...(fit?.outputs ?? [])],
    headline: joined.headline,
  };
  const record = (await finisher?.finish(summarised, joined.tally, joiner)) ?? summarised;
  await writeRecord(run.store, record);
  return record;
}
