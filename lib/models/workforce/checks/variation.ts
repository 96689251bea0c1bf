import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { MINUTES_VARIATION, VARIATION } from "../basics/schema.js";
import { boundsOf, type Limit, placeOf, type Row, type StochasticParameter, type Table } from "../basics/workbook.js";
import { isUnavailable } from "./blanks.js";
import { brief, checkUnique } from "./ranges.js";

export function checkLimits(table: Table<Limit>, problems: Problems): void {
  checkUnique(table, table.rows, "RateCategory", "category", problems);
  for (const limit of table.rows.filter(({ RateCategory }) => RateCategory)) {
    const bounds = boundsOf(limit);
    if (isUnavailable(limit, "Min") || isUnavailable(limit, "Max")) continue;
    if (!bounds) {
      problems[limit.Min === null && limit.Max === null ? "note" : "warning"](
        placeOf(table, limit, limit.Min !== null && limit.Max === null ? "Max" : "Min"),
        `This row sets no limit on ${limit.RateCategory} rates.`,
        "For a limit, give both Min and Max, neither negative, and Min no larger than Max.",
        "no-limit",
      );
    } else if (bounds.min > 1 || bounds.max < 1 || (bounds.max >= 100 && bounds.max <= 500)) {
      problems.warning(
        placeOf(table, limit, bounds.min > 1 ? "Min" : "Max"),
        `From the second year, ${limit.RateCategory} rates are kept between ${brief(bounds.min)} and ${brief(bounds.max)} times their first value, which is unlikely.`,
        "Enter multiples of the first value, such as 0.8 and 1.2, not percentages or rates.",
        "unlikely-limit",
      );
    }
  }
  if (table.rows.length === 0 || table.rows.some(({ RateCategory }) => !RateCategory)) return;
  for (const category of Object.keys(VARIATION).filter((name) => !table.rows.some((row) => row.RateCategory === name)))
    problems.note(
      afterLastRow(table, "RateCategory"),
      `There is no row for ${category}, so those rates can drift without limit.`,
      "Add one for a limit.",
      "no-limit",
    );
}

function afterLastRow<R extends Row>({ file, sheet, columns, rows }: Table<R>, field: keyof R & string): Place {
  return { file, sheet, cell: `${columns[field]}${(rows.at(-1)?.row ?? 1) + 1}` };
}

export function checkVariation(table: Table<StochasticParameter>, problems: Problems): void {
  const find = (name: string): StochasticParameter | undefined => {
    const rows = table.rows.filter((row) => fold(row.Value) === fold(name));
    checkUnique(
      table,
      rows.map((row) => ({ ...row, Value: name })),
      "Value",
      "parameter",
      problems,
    );
    if (rows.length === 0) {
      problems.warning(
        afterLastRow(table, "Value"),
        `There is no row "${name}", so that does not vary and the intervals are narrower.`,
        "Add the row, with 0 for p if no variation is meant.",
      );
    }
    return rows[0];
  };

  const refused = new Set<StochasticParameter>();
  const noteUnusedQ = (row: StochasticParameter | undefined): void => {
    if (row?.q)
      problems.note(
        placeOf(table, row, "q"),
        `q is not used for "${row.Value}".`,
        "Only the yearly rows have a q. Clear it.",
        "unused-q",
      );
  };
  const minutes = find(MINUTES_VARIATION);
  noteUnusedQ(minutes);
  if (minutes && minutes.p > 1) {
    refused.add(minutes);
    problems.warning(
      placeOf(table, minutes, "p"),
      `p is ${brief(minutes.p)}, so minutes vary by ${brief(100 * minutes.p)}% of their mean, which is unlikely.`,
      "Enter 0.15 for 15%.",
    );
  }
  for (const names of Object.values(VARIATION)) {
    const initial = find(names.initial);
    noteUnusedQ(initial);
    if (initial && initial.p > 1) {
      refused.add(initial);
      problems.error(
        placeOf(table, initial, "p"),
        `p is ${initial.p}, which would make rates negative.`,
        "Enter at most 1: 0.1 for 10%.",
      );
    }
    const annual = find(names.annual);
    if (!annual || annual.p === 0) continue;
    if (annual.q === null) {
      problems.error(
        placeOf(table, annual, "q"),
        "q is blank.",
        "Enter how many standard deviations a year's change may reach, such as 2.",
      );
    } else if (annual.q < 0.5 && annual.p * annual.q <= 1) {
      problems.warning(
        placeOf(table, annual, "q"),
        `q is ${brief(annual.q)}, which cuts off most of the yearly variation, so the intervals are narrower.`,
        "Enter a number of standard deviations, such as 2.",
      );
    } else if (annual.p * annual.q > 1) {
      refused.add(annual);
      problems.error(
        placeOf(table, annual, annual.changed?.q ? "q" : "p"),
        `p × q is ${brief(annual.p * annual.q)}, which would make rates negative.`,
        "Lower p or q until their product is at most 1.",
      );
    }
  }
  for (const row of table.rows.filter((parameter) => parameter.p > 0.25 && !refused.has(parameter))) {
    problems.note(
      placeOf(table, row, "p"),
      `p is ${brief(row.p)}, a variation of more than 25%.`,
      "Check that so much is meant.",
    );
  }
}
