// A task's figures that leave it without time, go unused, or look like another unit.
import type { Problems } from "../../../input/problems.js";
import { isAddedOn, placeOf, type Table, type Task } from "../basics/workbook.js";
import { isBlank, isUnavailable } from "./blanks.js";
import { brief, checkYearlyRatio } from "./ranges.js";
import { quoted } from "./wording.js";

const TIME_FIELDS = [
  "StartingRateInPop",
  "NumContactsPerUnit",
  "NumContactsAnnual",
  "MinsPerContact",
  "HoursPerWeek",
] as const;

type Figure = (typeof TIME_FIELDS)[number] | "RateMultiplier";

/** Figures that are allowed, but far likelier to be in another unit: what they would mean, and the remedy. */
const UNLIKELY: [field: Figure, isUnlikely: (value: number, task: Task) => boolean, meaning: string, remedy: string][] =
  [
    [
      "StartingRateInPop",
      // An illness can strike several times a year. Other rates are shares of the people.
      (rate, task) =>
        rate >= (/^acute$/i.test(task.ClinicalCat) ? 10 : 5) ||
        (rate > 1 && (task.RelevantPop === "births" || /^(chronic|preventive)$/i.test(task.ClinicalCat))),
      "cases for each person in each year",
      "Enter 0.18 for 18%, and 0.002 for 2 per 1,000.",
    ],
    ["RateMultiplier", (factor) => factor > 10, "times the cases", "Enter 0.5 for 50%."],
    [
      "NumContactsPerUnit",
      (contacts) => contacts > 366,
      "contacts for each case",
      "Enter the contacts of one case, not of all.",
    ],
    [
      "NumContactsAnnual",
      (contacts) => contacts > 366,
      "contacts a year for each case",
      "Enter the contacts of one case, not of all.",
    ],
    [
      "MinsPerContact",
      (minutes) => minutes < 1,
      "minutes for a contact",
      "Enter minutes, not hours: 30 for half an hour.",
    ],
    [
      "MinsPerContact",
      (minutes) => minutes >= 480,
      "minutes for a contact",
      "Enter the minutes of one contact, not seconds or a total.",
    ],
  ];

export function takesNoTime(task: Task): boolean {
  const contacts = task.NumContactsPerUnit + task.NumContactsAnnual;
  return !isAddedOn(task) && task.StartingRateInPop * task.RateMultiplier * contacts * task.MinsPerContact === 0;
}

export function losesAllTime(task: Task): boolean {
  return takesNoTime(task) && TIME_FIELDS.some((field) => isUnavailable(task, field));
}

export function checkFigures(table: Table<Task>, problems: Problems): void {
  const hasTrends = table.rows.some((task) => task.AnnualDeltaRatio !== 1);
  for (const task of table.rows) {
    if (Number.isNaN(task.HoursPerWeek) || losesAllTime(task)) continue;
    if (isAddedOn(task)) checkAddedOn(table, task, problems);
    else if (takesNoTime(task)) explainNoTime(table, task, problems);
    else {
      checkTrend(table, task, hasTrends, problems);
      checkSizes(table, task, problems);
    }
  }
}

function checkAddedOn(table: Table<Task>, task: Task, problems: Problems): void {
  const unused = [
    ...(["NumContactsPerUnit", "NumContactsAnnual", "MinsPerContact"] as const).filter((field) => task[field] > 0),
    ...(["StartingRateInPop", "RateMultiplier", "AnnualDeltaRatio"] as const).filter(
      (field) => task[field] > 0 && task[field] !== 1,
    ),
  ];
  if (unused.length === 0) return;
  problems.warning(
    placeOf(table, task, "HoursPerWeek"),
    `The task ${quoted(task)} takes a fixed ${brief(task.HoursPerWeek)} hours a week, so its ${unused.join(", ")} ${unused.length > 1 ? "are" : "is"} not used.`,
    "Clear HoursPerWeek to count its contacts, or clear the other figures.",
    "hours-beside-contacts",
  );
}

function explainNoTime(table: Table<Task>, task: Task, problems: Problems): void {
  const lacks = (
    [
      ["MinsPerContact", "no minutes", task.MinsPerContact],
      ["NumContactsPerUnit", "no contacts", task.NumContactsPerUnit + task.NumContactsAnnual],
      ["StartingRateInPop", "no rate", task.StartingRateInPop],
      ["RateMultiplier", "a multiplier of 0", task.RateMultiplier],
    ] as const
  ).filter(([, , value]) => value === 0);
  if (lacks.length === 0) return;
  const [[field]] = lacks;
  const problem = `The task ${quoted(task)} has ${lacks.map(([, lack]) => lack).join(" and ")}, so it takes no time.`;
  const at = placeOf(table, task, field);
  if (task.StartingRateInPop === 0 && task.NumContactsPerUnit + task.NumContactsAnnual === 0) {
    problems.warning(
      at,
      `The task ${quoted(task)} has no rate and no contacts, so it takes no time.`,
      "Unless the row is only a heading, enter its rate, contacts and minutes, or HoursPerWeek.",
      "no-figures",
    );
  } else if (field === "StartingRateInPop" && !isBlank(task, field)) {
    problems.note(at, problem, "Enter its rate, unless the task is meant to be off.", "no-time");
  } else {
    const wanted = lacks.map(([name]) =>
      name === "NumContactsPerUnit" ? "NumContactsPerUnit or NumContactsAnnual" : name,
    );
    problems.warning(
      at,
      problem,
      `Enter ${wanted.join(", and ")}${field === "StartingRateInPop" || field === "RateMultiplier" ? ": 1 means everyone" : ""}.`,
      "no-time",
    );
  }
}

function checkTrend(table: Table<Task>, task: Task, hasTrends: boolean, problems: Problems): void {
  const at = placeOf(table, task, "AnnualDeltaRatio");
  if (task.StartingRateInPop === 1) {
    if (!(Math.abs(task.AnnualDeltaRatio - 1) > 0)) return;
    problems.warning(
      at,
      `The task ${quoted(task)} has a rate of exactly 1, which never changes, so its AnnualDeltaRatio of ${brief(task.AnnualDeltaRatio)} is not used.`,
      "For a trend, enter a rate such as 0.9999, or change the task's coverage by year.",
      "unused-trend",
    );
  } else if (hasTrends && isBlank(task, "AnnualDeltaRatio")) {
    problems.note(
      at,
      `AnnualDeltaRatio is blank for ${quoted(task)}, so its rate has no trend.`,
      "Enter 1 if that is meant.",
      "no-trend",
    );
  } else checkYearlyRatio(table, task, "AnnualDeltaRatio", problems);
}

function checkSizes(table: Table<Task>, task: Task, problems: Problems): void {
  if (task.NumContactsPerUnit > 0 && task.NumContactsAnnual > 0) {
    problems.warning(
      placeOf(table, task, "NumContactsAnnual"),
      `The task ${quoted(task)} has both NumContactsPerUnit and NumContactsAnnual, and they are added together.`,
      "Clear one, unless the sum is meant.",
      "both-contacts",
    );
  }
  for (const [field, isUnlikely, meaning, remedy] of UNLIKELY) {
    if (!isUnlikely(task[field], task)) continue;
    problems.warning(
      placeOf(table, task, field),
      `${field} for ${quoted(task)} is read as ${brief(task[field])} ${meaning}, which is unlikely.`,
      remedy,
      `unlikely ${field}`,
    );
  }
}
