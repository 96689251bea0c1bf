// Ending a wave: its members are moved for the next one, or become the run's ensemble.
import pMap from "p-map";
import { InputError } from "../../base/errors.js";
import { summaryOf } from "../../fit/diagnosis.js";
import { describeLosses, membersThatAre, statesOf } from "../../fit/members.js";
import { medianOf } from "../../fit/numbers.js";
import { movedPositions } from "../../fit/smoother.js";
import type { Outcome, Wave, WaveSummary } from "../../fit/terms.js";
import { Stream } from "../../random/stream.js";
import { PARTS } from "../../registry/registry.js";
import type { Members } from "../../study/basics/calibration.js";
import { partsUsed } from "../../study/basics/parts.js";
import { membersAt } from "../../study/calibration/members.js";
import type { Calibrated } from "../../study/calibration/observing.js";
import { readRecord, writeRecord } from "../format/record.js";
import {
  currentWave,
  ENSEMBLE,
  membersKey,
  outcomesKey,
  partKey,
  partsOfWave,
  readPart,
  writeWaveFile,
} from "../format/waves.js";
import { Run } from "../open/run.js";
import { membersOf, studyOf } from "./members.js";

/**
 * Gives the run as it is afterwards. If some members turn out to be missing or damaged, that is still in the same wave,
 * and they are among those that it lacks.
 */
export async function closeWave(run: Run): Promise<Run> {
  const { store, record } = run;
  const [number, study] = [currentWave(record)!, studyOf(run)];
  const { calibration } = study;
  const outcomes = await outcomesOf(run, number);
  if (!outcomes) return Run.open(store);
  const members = await membersOf(run, number);
  const wave = { positions: members.positions, outcomes };
  requireSome(run, wave, number);

  const { waves, done, files } = record.calibration!;
  const isLast = number === waves;
  const luck = Stream.fromSeed(record.seed).named("calibration/waves").numbered(calibration.seedsUsed).numbered(number);
  const next = isLast
    ? soundAmong(study, members, wave)
    : membersAt(calibration, movedPositions(calibration.question, wave, number - 1, luck), number + 1);
  const written = [
    await writeWaveFile(store, outcomesKey(number), outcomes),
    await writeWaveFile(store, isLast ? ENSEMBLE : membersKey(number + 1), next),
  ];
  // Another process on the same run may be ahead, and must not be set back.
  if (currentWave(await readRecord(store)) === number)
    await writeRecord(store, {
      ...record,
      trials: isLast && calibration.setsTrials ? next.positions.length : record.trials,
      calibration: {
        ...record.calibration!,
        done: [...done, summarised(study, wave, number)],
        files: [...files, ...written],
      },
    });
  return Run.open(store);
}

async function outcomesOf({ store, record }: Run, wave: number): Promise<Outcome[] | undefined> {
  const outcomes = Array.from<Outcome | undefined>({ length: record.calibration!.members });
  await pMap(
    await partsOfWave(store, record, wave),
    async (part) => {
      // A second try tells damage in transit from damage in the store.
      const read = (await readPart(store, record, part)) ?? (await readPart(store, record, part));
      if (read) outcomes.splice(part.first - 1, part.count, ...read);
      else await store.delete([partKey(record, part)]);
    },
    { concurrency: store.concurrency },
  );
  return outcomes.every((outcome) => outcome !== undefined) ? outcomes : undefined;
}

function requireSome(run: Run, wave: Wave, number: number): void {
  const states = statesOf(studyOf(run).calibration.question, wave);
  if (states.includes("sound")) return;
  throw new InputError({
    at: { file: run.record.input },
    problem: `No member of wave ${number} can be used. ${describeLosses(wave, states)}`,
    remedy: "Correct the model or narrow the ranges, and start a new run.",
  });
}

/** Which of the last wave's members the ensemble keeps. */
export function keptIn({ calibration }: Calibrated, wave: Wave): number[] {
  return membersThatAre(statesOf(calibration.question, wave), "sound");
}

function soundAmong(study: Calibrated, { positions, sets }: Members, wave: Wave): Members {
  const kept = keptIn(study, wave);
  return {
    positions: kept.map((member) => positions[member]),
    sets: { ...sets, rows: kept.map((member, index) => ({ ...sets.rows[member], id: index + 1, number: index + 2 })) },
  };
}

/** The form's own score of each member that ran. Undefined if the targets are a table's. */
export function scoresOf(study: Calibrated, outcomes: readonly Outcome[]): number[] | undefined {
  const { rules } = study.calibration;
  if (rules === undefined) return undefined;
  const { fitting } = partsUsed(PARTS, study).find((part) => "score" in (part.fitting ?? {}))!;
  return outcomes.flatMap((outcome) => ("values" in outcome ? fitting!.score!(rules, outcome.values) : []));
}

function summarised(study: Calibrated, wave: Wave, number: number): WaveSummary {
  const scores = scoresOf(study, wave.outcomes);
  return { ...summaryOf(study.calibration.question, wave, number), score: scores && medianOf(scores) };
}
