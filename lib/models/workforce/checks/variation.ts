import type { Problems } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { MINUTES_VARIATION, VARIATION } from "../schema.js";
import { boundsOf, type Limit, placeOf, type StochasticParameter, type Table } from "../workbook.js";
import { brief, checkUnique } from "./ranges.js";

export function checkLimits(table: Table<Limit>, problems: Problems): void {
  checkUnique(table, table.rows, "RateCategory", "category", problems);
  for (const limit of table.rows) {
    if (!limit.RateCategory || boundsOf(limit) || (limit.Min === null && limit.Max === null)) continue;
    problems.warning(
      placeOf(table, limit, "Min"),
      `This row sets no limit on ${limit.RateCategory} rates.`,
      "For a limit, give both Min and Max, neither negative, and Min no larger than Max.",
    );
  }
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
        { file: table.file, sheet: table.sheet, cell: `${table.columns.Value}${(table.rows.at(-1)?.row ?? 1) + 1}` },
        `There is no row "${name}", so that does not vary and the intervals are narrower.`,
        "Add the row, with 0 for p if no variation is meant.",
      );
    }
    return rows[0];
  };

  const refused = new Set<StochasticParameter>();
  find(MINUTES_VARIATION);
  for (const names of Object.values(VARIATION)) {
    const initial = find(names.initial);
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
