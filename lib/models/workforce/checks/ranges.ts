import type { Problems } from "../../../input/problems.js";
import { LARGEST_NUMBER, type NumberRange } from "../schema.js";
import { sectionsOf } from "../sections.js";
import { placeOf, type Row, type Table, type Workbook } from "../workbook.js";

export function checkRanges(workbook: Workbook, problems: Problems): void {
  for (const { tables, columns } of sectionsOf(workbook)) {
    for (const [field, column] of Object.entries(columns)) {
      for (const table of tables) {
        for (const record of table.rows) {
          const value = record[field];
          const rule = typeof value === "number" ? brokenRule(value, column) : undefined;
          if (rule === undefined) continue;
          const isTooHigh = Number(value) > (column.max ?? Infinity);
          problems.error(
            placeOf(table, record, field),
            `${field} is ${Number(value)}, but it must be ${rule}.`,
            (isTooHigh && column.hint) || `Enter a value that is ${rule}.`,
          );
        }
      }
    }
  }
}

function brokenRule(value: number, { min, above, max, whole }: NumberRange): string | undefined {
  if (Number.isNaN(value)) return undefined;
  if (value < (min ?? -Infinity) || value <= (above ?? -Infinity) || value > (max ?? Infinity)) {
    const lower = above === undefined ? `at least ${min}` : `above ${above}`;
    return max === undefined ? lower : `${lower} and at most ${max}`;
  }
  if (Math.abs(value) > LARGEST_NUMBER) return `no larger than ${LARGEST_NUMBER.toExponential()}`;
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

/** Notes a yearly ratio that compounds to a large change. */
export function noteFastChange<R extends Row>(
  table: Table<R>,
  record: R,
  field: keyof R & string,
  problems: Problems,
): void {
  const ratio = Number(record[field]);
  if (ratio < 0.98 || ratio > 1.02) {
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
