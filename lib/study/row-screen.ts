// Finds the parameter rows that need a whole check. Giving one to every row of every scenario would take minutes.
import { isError, type Problem } from "../base/errors.js";
import { Problems } from "../input/problems.js";
import type { Inputs } from "../models/kit/part.js";
import { range } from "../models/layout.js";
import { checkInputs, layoutWith } from "./check-inputs.js";
import type { ParameterSets } from "./basics/parameter-sets.js";
import { type Parts, partsUsed } from "./basics/parts.js";
import { inputsAt, type Study, type StudyScenario } from "./basics/study.js";
import { pointCount } from "./basics/sweep.js";

/**
 * After this many, only the rows that hold a column's least or greatest value are screened, and only at the first
 * point. A trial checks its own values again before it runs.
 */
const MOST_SCREENED = 500;

/** A warning that differs from case to case only in its figures, or in the row that sets it, is given once. */
export function keyOf({ level, at, problem }: Problem): string {
  if (level === "error") return JSON.stringify([at, problem]);
  const cell = at.path ? at.cell?.replace(/\d+$/, "") : at.cell;
  return JSON.stringify([{ ...at, cell }, problem.replaceAll(/[\d.,]+/g, "")]);
}

/** Those that give a problem or a layout that no earlier row gave, judged by the part of the input that rows change. */
export function* unusualRows(
  parts: Parts,
  study: Study,
  sets: ParameterSets,
  scenarios: readonly StudyScenario[],
): Generator<{ scenario: StudyScenario; point: number; row: number }> {
  const known = new Set<string>();
  let screened = 0;
  for (let point = 0; point < pointCount(study.sweep) && (point === 0 || screened < MOST_SCREENED); point++) {
    for (const scenario of scenarios) {
      const cutAt = (row: number, problems: Problems): Cut =>
        narrowed(parts, inputsAt(parts, study, { scenario, point, row }, problems), sets.file);
      const signsOf = (row: number): string[] => {
        const found = new Problems();
        const { inputs } = cutAt(row, found);
        checkInputs(parts, inputs, found);
        return [...found.all.map(keyOf), found.all.some(isError) ? "" : layoutWith(parts, inputs, scenario.base)];
      };
      // Cases that differ only where no row reaches are screened once for all.
      const contents = cutAt(0, new Problems()).contents();
      if (known.has(contents)) continue;
      known.add(contents);

      const seen = new Set(signsOf(0));
      const rows = screened < MOST_SCREENED ? range(sets.rows.length - 1, 1) : extremeRows(sets);
      screened += rows.length + 1;
      for (const row of rows) {
        const signs = signsOf(row).filter((sign) => !seen.has(sign));
        for (const sign of signs) seen.add(sign);
        if (signs.length > 0) yield { scenario, point, row };
      }
    }
  }
}

interface Cut {
  inputs: Inputs;
  contents: () => string;
}

function narrowed(parts: Parts, whole: Inputs, file: string): Cut {
  const cuts = partsUsed(parts, whole).flatMap(({ checks }) => checks.narrowed?.(whole, file) ?? []);
  return {
    inputs: Object.assign({}, whole, ...cuts.map(({ inputs }) => inputs)),
    contents: () => JSON.stringify(Object.assign({}, whole, ...cuts.map(({ contents }) => contents()))),
  };
}

function extremeRows({ rows, destinations }: ParameterSets): number[] {
  const extremes = destinations.flatMap((_, column) => {
    const values = rows.map((row) => row.values[column]);
    const sorted = range(rows.length).toSorted((a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]));
    return [sorted[0], sorted[rows.length - 1]];
  });
  return [...new Set(extremes)].toSorted((a, b) => a - b);
}
