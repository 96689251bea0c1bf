// Rows that name a task, a scenario or a parameter that the run does not have.
import type { Place } from "../../../base/errors.js";
import { isOneSlipApart, meantName, nearName, type Problems, suggest } from "../../../input/problems.js";
import { fold, showCell, type SheetRow } from "../../../input/sheet.js";
import { VARIATION_ROWS } from "../basics/schema.js";
import type { Task } from "../basics/workbook.js";

const INERT_VARIATION = ["Hours per week", "Seasonality ratio to mean"].map(fold);

/** The tasks that a sheet's rows may name. */
export interface KnownTasks {
  /** Those of the scenarios that use the sheet. */
  own: readonly Task[];
  /** Those of every scenario in the run. */
  running: ReadonlySet<string>;
  /** There are sheets of tasks that the run does not read, so an unknown name may well be in one. */
  hasOthers: boolean;
}

/** Gives a function that reports a row for an unknown task. `effect` is what befalls a task that has no row. */
export function strayTaskReporter(
  { own, running, hasOthers }: KnownTasks,
  listed: ReadonlySet<string>,
  effect: string,
  problems: Problems,
): (name: string, at: Place, row: SheetRow) => void {
  const unlisted = own.filter(({ Indicator }) => Indicator !== "" && !listed.has(Indicator));
  const ids = unlisted.map(({ Indicator }) => Indicator);
  const byCommonName = new Map(unlisted.map((task) => [fold(task.CommonName), task.Indicator]));
  byCommonName.delete("");
  return (name, at, row) => {
    if (running.has(name) || own.length === 0) return;
    const guess = (): string | undefined =>
      row.cells
        .slice(0, 4)
        .map((cell) => byCommonName.get(fold(showCell(cell))))
        .find(Boolean) ?? ids.find((id) => isOneSlipApart(id, name));
    const meant = meantName(name, ids) ?? (hasOthers ? undefined : guess());
    const problem = `This row is not used, because no task is called "${name}".`;
    if (meant !== undefined)
      problems.warning(at, problem, `If "${meant}" is meant, spell it so: that task ${effect}.`, "stray-task");
    else if (!hasOthers) problems.note(at, problem, "Add the task, correct the name, or remove the row.", "stray-task");
  };
}

/** `all` holds the names on the Scenarios sheet. Workbooks often keep the roles of scenarios that they have dropped. */
export function reportStrayRole(
  name: string,
  at: Place,
  running: readonly string[],
  all: ReadonlySet<string>,
  problems: Problems,
): void {
  const meant = all.has(name) ? undefined : (meantName(name, running) ?? nearName(name, running));
  if (meant === undefined) return;
  problems.warning(
    at,
    `This row is not used, because no scenario is called "${name}", so its overhead is not counted.`,
    `If "${meant}" is meant, spell it so.`,
    "stray-role",
  );
}

export function reportStrayVariation(name: string, at: Place, problems: Problems): void {
  if (INERT_VARIATION.includes(fold(name)))
    problems.note(at, `The row "${name}" does not affect the results.`, "It can stay or go.", "inert-variation");
  else {
    problems.warning(
      at,
      `This row is not used, because nothing that varies is called "${name}".`,
      `${suggest(name, VARIATION_ROWS)}Correct the name, or remove the row.`,
      "stray-variation",
    );
  }
}
