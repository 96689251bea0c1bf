// What a finished calibration writes for people and programs. docs/calibration.md describes the files.
import type { Problem } from "../../base/errors.js";
import { diagnose } from "../../fit/diagnosis.js";
import type { FitAccount, Outcome, Spread, Target, Wave } from "../../fit/terms.js";
import { csvLine, type CsvValue } from "../../input/csv-line.js";
import { range } from "../../models/layout.js";
import type { Members } from "../../study/basics/calibration.js";
import { namesOf, valuesAt } from "../../study/calibration/members.js";
import type { Calibrated } from "../../study/calibration/observing.js";
import { CALIBRATION, digestOf, type FileDigest, FIT_ACCOUNT, FIT_KIND } from "../format/record.js";
import { outcomesKey, readWaveFile } from "../format/waves.js";
import type { Run } from "../open/run.js";
import { keptIn, scoresOf } from "./close.js";
import { membersOf, studyOf } from "./members.js";

type Rows = CsvValue[][];

const QUANTILES = ["p05", "p25", "p50", "p75", "p95"] as const;
const cellsOf = (spread: Spread): number[] => QUANTILES.map((name) => spread[name]);

/** Takes a run whose waves are all done. Gives the files, and the findings as warnings. */
export async function writeFitResults(run: Run): Promise<{ outputs: FileDigest[]; warnings: Problem[] }> {
  const { store, record } = run;
  const study = studyOf(run);
  const { question, carried } = study.calibration;
  const { done } = record.calibration!;
  const waves: Wave[] = [];
  for (const number of range(done.length, 1)) {
    const outcomes = await readWaveFile<Outcome[]>(store, record, outcomesKey(number));
    waves.push({ positions: (await membersOf(run, number)).positions, outcomes });
  }
  const sets = parameterSetsTable(study, await membersOf(run, done.length), waves.at(-1)!, done.length);
  const account: FitAccount = { question, waves: done, members: sets.length - 1, diagnosis: diagnose(question, waves) };
  const tables = {
    parameter_sets: sets,
    fit: fitTable(account, carried),
    parameters: parametersTable(account),
    waves: wavesTable(account),
  };
  const texts = [
    ...Object.entries(tables).map(([name, rows]) => [`${CALIBRATION}${name}.csv`, rows.map(csvLine).join("")]),
    [FIT_ACCOUNT, JSON.stringify(account)],
  ];
  for (const [path, text] of texts) await store.put(path, text);
  return {
    outputs: texts.map(([path, text]) => digestOf(path, text)),
    warnings: account.diagnosis.findings.map(({ level, problem, remedy, kind }) => ({
      level,
      at: { file: CALIBRATION },
      problem,
      remedy,
      kind: FIT_KIND + kind,
    })),
  };
}

/** With a form, it has the columns of the labs' own tables, whose scripts refuse a blank cell. */
function parameterSetsTable(study: Calibrated, { positions, sets }: Members, wave: Wave, number: number): Rows {
  const { calibration } = study;
  const members = keptIn(study, wave);
  const scores = scoresOf(
    study,
    members.map((member) => wave.outcomes[member]),
  );
  const fixed = calibration.fixed.map(({ value }) => value);
  return [
    [
      ...namesOf(calibration),
      "run_number",
      ...(scores ? ["iteration_number", "likelihood", "parameterization_id", "sim_id"] : []),
    ],
    ...members.map((member, index) => [
      ...valuesAt(calibration, positions[member]),
      ...fixed,
      sets.rows[member].seed,
      ...(scores ? [number - 1, scores[index], index + 1, `wave${number}-member${member + 1}`] : []),
    ]),
  ];
}

function fitTable({ question, diagnosis }: FitAccount, carried: readonly Target[]): Rows {
  const given = ["measure", "group", "year", "month", "value", "sd", "sample", "weight", "use"] as const;
  const found = [...QUANTILES, "error", "covered"];
  return [
    [...given, ...found],
    ...question.targets.map((target, index) => {
      const { after, error, isCovered } = diagnosis.targets[index];
      return [...given.map((key) => target[key]), ...cellsOf(after), error, isCovered ? "yes" : "no"];
    }),
    ...carried.map((target) => [...given.map((key) => target[key]), ...found.map(() => undefined)]),
  ];
}

function parametersTable({ question, diagnosis }: FitAccount): Rows {
  return [
    ["parameter", "low", "high", ...QUANTILES, "narrowing", "verdict"],
    ...question.ranges.map(({ name, low, high }, index) => {
      const { after, narrowing, verdict } = diagnosis.parameters[index];
      return [name, low, high, ...cellsOf(after), narrowing, verdict];
    }),
  ];
}

function wavesTable({ waves }: FitAccount): Rows {
  return [
    ["wave", "members", "failed", "died_out", "misfit", "held_out_misfit", "score"],
    ...waves.map((one) => [one.wave, one.members, one.failed, one.diedOut, one.misfit, one.heldOutMisfit, one.score]),
  ];
}
