// Sheets that the run passes over, and those that it does without.
import { meantName, type Problems } from "../../../input/problems.js";
import { fold, type Sheet, showCell } from "../../../input/sheet.js";
import { countOf, listOf } from "../checks/wording.js";
import { placeOf, type Scenario, type Table } from "../basics/workbook.js";
import type { Sheets } from "./book.js";

const PROSE = /readme|note|about|instruction|dictionary|help|content|changelog/;
/** What tells a later copy of a sheet from an alternative, such as CoverageRates_step, that is kept for another day. */
const LATER = /new|update|final|cop(y|ie)|rev|latest|correct|edit|\d/i;
const EFFECTS = { CadreRoles: "no role has overhead", ChangeRateLimits: "rates can drift without limit" };

/** The sheets that were not loaded, that no scenario names, and that are not there only to be read by people. */
export function spareSheets(sheets: Sheets, scenarios: Sheet | undefined): string[] {
  const named = new Set(scenarios?.rows.flatMap(({ cells }) => cells.map((cell) => fold(showCell(cell)))));
  return sheets.unloaded.filter(
    (name) => !named.has(fold(name)) && !PROSE.test(fold(name)) && fold(name) !== "stochasticparameters",
  );
}

/** As in "TaskValues (2)", "TaskValues_new" and "Copy of TaskValues". */
export function isVersionOf(name: string, original: string): boolean {
  return (
    fold(name) !== fold(original) && (fold(name).includes(fold(original)) || meantName(name, [original]) !== undefined)
  );
}

export function reportSpareSheets(
  sheets: Sheets,
  spare: readonly string[],
  scenarios: Table<Scenario>,
  problems: Problems,
): void {
  const { file } = sheets;
  const left = new Set(spare);
  const warnOfLack = (wanted: string, stem: RegExp, effect: string, remedy: string): void => {
    const rival = spare.find((name) => isVersionOf(name, wanted)) ?? spare.find((name) => stem.test(name));
    left.delete(rival!);
    if (rival === undefined)
      problems.warning({ file, sheet: wanted }, `There is no such sheet, so ${effect}.`, remedy, `no-${wanted}`);
    else
      problems.warning(
        { file, sheet: rival },
        `This sheet is not read, and without ${wanted} ${effect}.`,
        `If ${wanted} is meant, rename it so.`,
        `no-${wanted}`,
      );
  };
  for (const [name, effect] of Object.entries(EFFECTS)) {
    if (sheets.find(name) === undefined)
      warnOfLack(
        name,
        name === "CadreRoles" ? /role|overhead/i : /limit/i,
        effect,
        "Add the sheet, as the starter from `carecast init` has it.",
      );
  }
  if (
    scenarios.columns.sheet_Coverage === undefined &&
    scenarios.rows.some((scenario) => scenario.sheet_Coverage === "")
  )
    warnOfLack(
      "CoverageRates",
      /cover/i,
      "every task has full coverage",
      "Add the sheet, with only its header if that is meant.",
    );

  if (left.delete(sheets.find("Task_Year_Filter")!)) {
    problems.warning(
      { file, sheet: sheets.find("Task_Year_Filter"), cell: "A1" },
      "This sheet is not read, so its tasks count in every year.",
      "To limit overhead to some years, move it to a CadreRoles sheet.",
    );
  }
  for (const name of left) {
    const original = sheets.loadedNames.find((loaded) => isVersionOf(name, loaded));
    if (original === undefined || !(LATER.test(fold(name).replace(fold(original), "")) || meantName(name, [original])))
      continue;
    left.delete(name);
    problems.warning(
      { file, sheet: name },
      `The sheet "${name}" is not read: the figures come from ${original}.`,
      "If it is the one meant, name it in Scenarios or give it the other's name. If not, remove it.",
      "stale-sheet",
    );
  }
  if (left.size === 0) return;
  problems.note(
    { file, sheet: [...left][0] },
    `${countOf(left.size, "sheet is", "sheets are")} not read, except through the saved values of formulas: ${listOf([...left], 6)}.`,
    "To use one, name it in Scenarios, or with --population-sheet.",
    "spare-sheets",
  );
}

/** A blank sheet_ cell means the usual sheet, which matters where there is another of its kind. */
export function reportUsualSheet(
  sheets: Sheets,
  table: Table<Scenario>,
  scenario: Scenario,
  field: keyof Scenario,
  usual: string,
  problems: Problems,
): void {
  const rivals = sheets.names.filter((name) => isVersionOf(name, usual));
  if (rivals.length === 0) return;
  const hasColumn = table.columns[field] !== undefined;
  problems.warning(
    placeOf(table, scenario, hasColumn ? field : "UniqueID"),
    `${field} is ${hasColumn ? "blank" : "not a column"}, so the scenario ${scenario.UniqueID} uses ${usual}, and not ${listOf(rivals, 3, " or ")}.`,
    `Name the sheet that is meant under ${field}.`,
    "usual-sheet",
  );
}
