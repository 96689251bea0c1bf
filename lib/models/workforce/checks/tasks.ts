import { meantName, type Problems, suggest } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { groupBy } from "../../group-by.js";
import { isAddedOn, placeOf, type PopulationLabel, type Table, type Task } from "../basics/workbook.js";
import { isUnavailable } from "./blanks.js";
import { checkUnique } from "./ranges.js";
import { checkFigures, takesNoTime } from "./task-figures.js";
import { quoted } from "./wording.js";

export function checkTasks(table: Table<Task>, labels: Table<PopulationLabel> | undefined, problems: Problems): void {
  if (table.rows.length === 0) {
    problems.error(
      { file: table.file, sheet: table.sheet, cell: `${table.columns.Indicator}2` },
      "There are no tasks.",
      "Add a row with an Indicator.",
    );
  }
  checkUnique(table, table.rows, "Indicator", "task", problems);
  if (labels) checkPopulations(table, labels, problems);
  checkFigures(table, problems);
  checkCategories(table, problems);
}

function checkPopulations(table: Table<Task>, labels: Table<PopulationLabel>, problems: Problems): void {
  const names = labels.rows.map((label) => label["Relevant Population Labels"]);
  // A label that could not be read may be the very one that a task names.
  if (names.includes("")) return;
  for (const task of table.rows) {
    if (isAddedOn(task) || Number.isNaN(task.HoursPerWeek) || task.unreadable?.includes("RelevantPop")) continue;
    const at = placeOf(table, task, "RelevantPop");
    const label = labels.rows[names.indexOf(task.RelevantPop)];
    if (!label) {
      const lack = isUnavailable(task, "RelevantPop")
        ? "RelevantPop shows #N/A, so it is blank."
        : "RelevantPop is blank.";
      problems.error(
        at,
        task.RelevantPop
          ? `The population label "${task.RelevantPop}" is missing from the ${labels.sheet} sheet.`
          : lack,
        `${task.RelevantPop && suggest(task.RelevantPop, names)}Use a label from the ${labels.sheet} sheet, or add one there.`,
      );
    } else if (
      !label.Male &&
      !label.Female &&
      !takesNoTime(task) &&
      !problems.hasAt(placeOf(labels, label, "Male")) &&
      !problems.hasAt(placeOf(labels, label, "Female"))
    ) {
      problems.warning(
        at,
        `The task ${quoted(task)} takes no time, because its label "${task.RelevantPop}" covers neither sex.`,
        `Choose another label, or set Male or Female to TRUE in row ${label.row} of ${labels.sheet}.`,
        "no-time",
      );
    }
  }
}

/** Categories decide only how hours are grouped, so a task without hours needs none. */
function checkCategories(table: Table<Task>, problems: Problems): void {
  const tasks = table.rows.filter((task) => !takesNoTime(task));
  const clinical = new Set(
    table.rows.filter((task) => task.ClinicalOrNon === "Clinical").map((task) => task.ClinicalCat),
  );
  for (const task of tasks.filter(({ ClinicalOrNon }) => !["Clinical", ""].includes(ClinicalOrNon))) {
    const kind = task.ClinicalOrNon;
    // Planners have many words for other work, such as Supportive, so only a task that looks clinical is doubted.
    const looksClinical =
      !isAddedOn(task) && (clinical.size === 0 || (/\p{L}/u.test(task.ClinicalCat) && clinical.has(task.ClinicalCat)));
    if (/^no[nt]/i.test(kind) || !(looksClinical || meantName(kind, ["Clinical"]))) continue;
    problems.warning(
      placeOf(table, task, "ClinicalOrNon"),
      `"${kind}" is not counted as clinical.`,
      'Spell it "Clinical" if it should be.',
      "not-clinical",
    );
  }
  for (const field of ["ClinicalOrNon", "ClinicalCat", "ServiceCat"] as const) {
    const groups = [...groupBy(tasks, (task) => task[field])].toSorted(([, a], [, b]) => b.length - a.length);
    const commoner: string[] = [];
    for (const [name, members] of groups) {
      const at = placeOf(table, members[0], field);
      const meant = name && meantName(name, commoner);
      if (name === "") {
        for (const task of members.filter((one) => !isUnavailable(one, field) && !one.unreadable?.includes(field))) {
          const effect = field === "ClinicalOrNon" ? "are not counted as clinical" : "are grouped under no name";
          problems.minor(
            placeOf(table, task, field),
            `The task ${quoted(task)} has no ${field}, so its hours ${effect}.`,
            `Enter ${field}.`,
            "no-category",
          );
        }
      } else if (meant && fold(meant) !== "clinical" && (fold(meant) === fold(name) || name.length > 4)) {
        problems.minor(
          at,
          `"${name}" and "${meant}" are reported as two groups.`,
          "Spell them alike if they are one.",
          "split-category",
        );
      }
      if (name !== "") commoner.push(name);
    }
  }
}
