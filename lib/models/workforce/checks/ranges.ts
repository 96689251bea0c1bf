import type { Problems } from "../../../input/problems.js";
import { exp, log } from "../../../random/portable-math.js";
import { LARGEST_NUMBER, type NumberRange } from "../basics/schema.js";
import { type AnyRow, sectionsOf } from "../basics/sections.js";
import { placeOf, type Row, type Table, type Workbook } from "../basics/workbook.js";

/** Reports values out of range. Gives the workbook with NaN in their place, so that later checks pass over them. */
export function checkRanges(workbook: Workbook, problems: Problems): Workbook {
  if (faultsIn(workbook).next().done) return workbook;
  const copy = structuredClone(workbook);
  for (const { table, record, field, problem, remedy } of faultsIn(copy)) {
    problems.error(placeOf(table, record, field), problem, remedy);
    record[field] = NaN;
  }
  return copy;
}

interface Fault {
  table: Table<AnyRow>;
  record: AnyRow;
  field: string;
  problem: string;
  remedy: string;
}

function* faultsIn(workbook: Workbook): Generator<Fault> {
  const years = workbook.settings.years[1] - workbook.settings.years[0] + workbook.settings.shoulderYears;
  for (const { tables, columns } of sectionsOf(workbook)) {
    for (const [field, column] of Object.entries(columns)) {
      for (const table of tables) {
        for (const record of table.rows) {
          const value = record[field];
          const rule = typeof value === "number" ? brokenRule(value, column, years) : undefined;
          if (rule === undefined) continue;
          const isHinted = Number(value) > (column.max ?? Infinity) || (column.compounds && Number(value) < 0);
          const problem = `${field} is ${Number(value)}, but it must be ${rule}.`;
          yield {
            table,
            record,
            field,
            problem,
            remedy: (isHinted && column.hint) || `Enter a value that is ${rule}.`,
          };
        }
      }
    }
  }
}

export function brokenRule(
  value: number,
  { min, above, max, whole, compounds }: NumberRange,
  years: number,
): string | undefined {
  if (Number.isNaN(value)) return undefined;
  if (value < (min ?? -Infinity) || value <= (above ?? -Infinity) || value > (max ?? Infinity)) {
    const lower = above === undefined ? `at least ${min}` : `above ${above}`;
    return max === undefined ? lower : `${lower} and at most ${max}`;
  }
  if (Math.abs(value) > LARGEST_NUMBER) return `no larger than ${LARGEST_NUMBER.toExponential()}`;
  // These two keep quotients and products finite.
  if (above === 0 && value < 1 / LARGEST_NUMBER) return `at least ${1 / LARGEST_NUMBER}`;
  if (compounds && years * log(value) > log(LARGEST_NUMBER))
    return `below ${Math.floor(100 * exp(log(LARGEST_NUMBER) / years)) / 100} to last for ${years} years`;
  return whole && !Number.isInteger(value) ? "a whole number" : undefined;
}

export function checkUnique<R extends Row>(
  table: Table<R>,
  rows: readonly R[],
  field: keyof R & string,
  what: string,
  problems: Problems,
): void {
  const firstRows = new Map<unknown, number>();
  for (const record of rows.filter((candidate) => candidate[field] !== "")) {
    const earlier = firstRows.get(record[field]);
    if (earlier === undefined) firstRows.set(record[field], record.row);
    else {
      problems.error(
        placeOf(table, record, field),
        `The ${what} "${String(record[field])}" is repeated: it is also in row ${earlier}.`,
        `Keep one row for each ${what}.`,
      );
    }
  }
}

/** Reports a yearly ratio that compounds to a large change, or looks like the change itself. */
export function checkYearlyRatio<R extends Row>(
  table: Table<R>,
  record: R,
  field: keyof R & string,
  problems: Problems,
): void {
  const ratio = Number(record[field]);
  if (ratio < 0.7 || ratio > 1.3) {
    problems.warning(
      placeOf(table, record, field),
      `${field} is ${brief(ratio)}, so the rate ${ratio < 1 ? "falls" : "rises"} by ${brief(100 * Math.abs(ratio - 1))}% every year, as far as its limits allow.`,
      "Enter a ratio, not a change: 0.98 for a fall of 2%, 1.02 for a rise of 2%, and 1 for no change.",
      "change-for-ratio",
    );
  } else if (ratio < 0.98 || ratio > 1.02) {
    problems.note(
      placeOf(table, record, field),
      `${field} is ${brief(ratio)}, a change of more than 2% every year.`,
      "Check that the trend can last for the whole forecast.",
    );
  }
}

export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}
