import { fold } from "../../../input/sheet.js";
import { VARIATION_ROWS } from "../basics/schema.js";
import { isAddedOn, type Row, type Table, type Workbook } from "../basics/workbook.js";

/** The workbook without the rows that no scenario of this run reaches, so that nothing is said of them. */
export function inUse(workbook: Workbook): Workbook {
  const tasks = workbook.tasks.flatMap(({ rows }) => rows);
  const only = <R extends Row>(
    table: Table<R> | undefined,
    nameOf: (row: R) => string,
    names: readonly string[],
  ): Table<R> | undefined => {
    const used = new Set(names);
    return table && { ...table, rows: table.rows.filter((row) => used.has(nameOf(row))) };
  };
  return {
    ...workbook,
    labels: only(
      workbook.labels,
      (label) => label["Relevant Population Labels"],
      tasks.filter((task) => !isAddedOn(task)).map((task) => task.RelevantPop),
    ),
    offsets: only(
      workbook.offsets,
      (row) => row.Task,
      tasks.map((task) => task.Indicator),
    ),
    roles: only(
      workbook.roles,
      (role) => role.ScenarioID,
      workbook.scenarios.rows.map((scenario) => scenario.UniqueID),
    ),
    stochastic: only(workbook.stochastic, (row) => fold(row.Value), VARIATION_ROWS.map(fold)),
  };
}
