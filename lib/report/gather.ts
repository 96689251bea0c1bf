import { compareCases } from "../analysis/compare.js";
import { InputError } from "../base/errors.js";
import { range } from "../models/layout.js";
import type { InputValue } from "../models/model.js";
import type { Folds } from "../run/open/folds.js";
import type { Joiner } from "../run/joiner.js";
import { CALIBRATION, caseCount, FIT_KIND, type RunRecord } from "../run/format/record.js";
import { isPartial } from "../run/recorded/remarks.js";
import type { Run } from "../run/open/run.js";
import type { Study } from "../study/basics/study.js";
import { commandOf } from "./command.js";
import { fitOf } from "./fit.js";
import { modelDetailsOf } from "./model-details.js";
import { type Case, type Cell, DETAILED_CASES, type Difference, type Payload, rounded } from "./payload.js";
import { remarksOf } from "./remarks.js";
import { tablesOf } from "./tables.js";
import { titleFor } from "./title.js";
import { totalsOf } from "./totals.js";

/** `record` must list the run's analyses. Nothing here depends on when it is called, so two processes write the same page. */
export async function gather(run: Run, record: RunRecord, cases: Case[], joiner: Joiner): Promise<Payload> {
  const { input, trials, scenarios, margin, warnings } = record;
  const { rows, ...headline } = record.headline!;
  const focus = record.focus ?? { ...headline, year: rows.at(-1)!.year };
  const study = record.model === "study" ? (run.prepared as Study) : undefined;
  const sweepKind = study?.sweep.kind;
  const sets = study?.parameterSets;
  const calibration = study?.calibration;
  const { name, description } = run.model.titleOf?.(run.prepared) ?? {};
  const changes = record.refresh?.changes;
  return {
    title: titleFor(input, name),
    description,
    trials,
    scenarios,
    pointCount: record.points,
    headline,
    focus,
    margin,
    cases,
    sweepKind,
    own: record.columns && { isPartial: isPartial(record, focus.measure) },
    totals: await totalsOf(joiner, record, focus),
    ...(await modelDetailsOf(run)),
    parameterSets: sets && {
      file: (calibration ? CALIBRATION : "") + sets.file,
      rows: Math.min(trials, sets.rows.length),
    },
    fit: calibration && (await fitOf(run, record, calibration)),
    ...(await tablesOf(joiner, record)),
    differences: await differencesOf(run, focus, sweepKind, joiner.folds),
    refresh: changes && {
      ...changes,
      values: changes.values.map(({ path, before, after }) => ({
        Input: path,
        Before: inputCell(before),
        After: inputCell(after),
      })),
    },
    ...remarksOf(warnings.filter(({ kind }) => !kind?.startsWith(FIT_KIND))),
    assumptions: record.assumptions ?? [],
    facts: [
      ["Run", record.id],
      ["Started", `${record.createdAt.slice(0, 16).replace("T", " ")} UTC`],
      ["Seed", String(record.seed)],
      ["Carecast version", record.productVersion],
    ],
    inputs: record.inputs,
    command: commandOf(record, calibration?.setsTrials),
  };
}

/** As text, since a table rounds numbers, and a small change would then look like none. */
function inputCell(value: InputValue | null): string {
  return value === null ? "(blank)" : String(value);
}

/** Each scenario against the first at the same point, or else each point against the first. */
async function differencesOf(
  run: Run,
  focus: Payload["focus"],
  sweepKind: string | undefined,
  folds: Folds,
): Promise<Difference[]> {
  const scenarios = run.record.scenarios.length;
  if (scenarios === 1 && ["catchments", "sobolIndices", "tornado"].includes(sweepKind ?? "")) return [];
  const bound = (value?: number): Cell => (value === undefined ? null : rounded(value));
  const differenceAt = async (index: number): Promise<Difference | []> => {
    const base = scenarios > 1 ? index - (index % scenarios) : 0;
    if (base === index) return [];
    try {
      const choice = { measure: focus.measure, group: focus.group };
      const { years } = await compareCases({ run, index: base }, { run, index }, choice);
      return {
        base: run.caseAt(base),
        other: run.caseAt(index),
        years: years.map(({ year, difference: { value, low, high }, chanceHigher }) => ({
          year,
          difference: rounded(value),
          low: bound(low),
          high: bound(high),
          chanceHigher: rounded(chanceHigher),
        })),
      };
    } catch (error) {
      // Two cases need not share the measure, or any year.
      if (!(error instanceof InputError)) throw error;
      return [];
    }
  };
  return (await folds.map("differences", range(Math.min(DETAILED_CASES, caseCount(run.record))), differenceAt)).flat();
}
