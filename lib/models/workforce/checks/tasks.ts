import { meantName, type Problems, suggest } from "../../../input/problems.js";
import { isAddedOn, placeOf, type PopulationLabel, type Table, type Task } from "../workbook.js";
import { checkUnique, noteFastChange } from "./ranges.js";

export function checkTasks(table: Table<Task>, labels: Table<PopulationLabel> | undefined, problems: Problems): void {
  if (table.rows.length === 0) {
    problems.error(
      { file: table.file, sheet: table.sheet, cell: `${table.columns.Indicator}2` },
      "There are no tasks.",
      "Add a row with an Indicator.",
    );
  }
  checkUnique(table, table.rows, "Indicator", "task", problems);
  const names = labels?.rows.map((label) => label["Relevant Population Labels"]);
  // A label that could not be read may be the very one that a task names.
  const areLabelsKnown = names !== undefined && !names.includes("");
  for (const task of table.rows) {
    if (task.ClinicalOrNon !== "Clinical" && meantName(task.ClinicalOrNon, ["Clinical"])) {
      problems.warning(
        placeOf(table, task, "ClinicalOrNon"),
        `"${task.ClinicalOrNon}" is not counted as clinical.`,
        'Spell it "Clinical" if it should be.',
      );
    }
    if (isAddedOn(task) || Number.isNaN(task.HoursPerWeek)) continue;
    if (areLabelsKnown && !names.includes(task.RelevantPop) && !task.unreadable?.includes("RelevantPop")) {
      problems.error(
        placeOf(table, task, "RelevantPop"),
        task.RelevantPop
          ? `The population label "${task.RelevantPop}" is missing from the ${labels?.sheet} sheet.`
          : "RelevantPop is blank.",
        `${task.RelevantPop && suggest(task.RelevantPop, names)}Use a label from the ${labels?.sheet} sheet, or add one there.`,
      );
    }
    noteFastChange(table, task, "AnnualDeltaRatio", problems);
    checkContacts(table, task, problems);
  }
}

function checkContacts(table: Table<Task>, task: Task, problems: Problems): void {
  if (task.NumContactsPerUnit > 0 && task.NumContactsAnnual > 0) {
    problems.warning(
      placeOf(table, task, "NumContactsAnnual"),
      `The task ${task.Indicator} has both NumContactsPerUnit and NumContactsAnnual, and they are added together.`,
      "Clear one, unless the sum is meant.",
    );
  }
  if (task.ClinicalOrNon !== "Clinical") return;
  if (task.MinsPerContact === 0) {
    problems.warning(
      placeOf(table, task, "MinsPerContact"),
      `The clinical task ${task.Indicator} has no minutes, so it takes no time.`,
      "Enter MinsPerContact.",
    );
  }
  if (task.NumContactsPerUnit + task.NumContactsAnnual === 0) {
    problems.warning(
      placeOf(table, task, "NumContactsPerUnit"),
      `The clinical task ${task.Indicator} has no contacts, so it takes no time.`,
      "Enter NumContactsPerUnit or NumContactsAnnual.",
    );
  }
}
