import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { groupBy } from "../../group-by.js";
import { type AnyRow, sectionsOf } from "../basics/sections.js";
import { isAddedOn, placeOf, type Task, type Workbook } from "../basics/workbook.js";
import { isUnavailable } from "./blanks.js";
import { inUse } from "./in-use.js";
import { losesAllTime } from "./task-figures.js";
import { countOf, listOf, nameOf } from "./wording.js";

const MOST_NAMED = 200;
const MOST_CELLS_NAMED = 12;

/** What a task loses, in the singular and the plural, gravest first. */
const LOSSES = {
  time: ["takes no time at all", "take no time at all"],
  timeAndMore: [
    "takes no time, and would also need figures that are blank",
    "take no time, and would also need figures that are blank",
  ],
  Coverage: ["gets full coverage in those years", "get full coverage in those years"],
  Percent: ["loses a role's share, which is left unassigned", "lose a role's share, which is left unassigned"],
  contacts: ["keeps only its other kind of contact", "keep only their other kind of contact"],
  HoursPerWeek: ["is counted by contacts, not weekly hours", "are counted by contacts, not weekly hours"],
  RateMultiplier: ["loses only its multiplier", "lose only their multiplier"],
  AnnualDeltaRatio: ["loses its yearly trend", "lose their yearly trend"],
  offset: ["loses an offset, which moves work between months", "lose an offset, which moves work between months"],
  category: ["loses a category", "lose a category"],
  nothing: ["loses nothing, as it goes by weekly hours", "lose nothing, as they go by weekly hours"],
} as const;
type Loss = keyof typeof LOSSES;

interface Gap {
  at: Place;
  record: AnyRow;
  field: string;
}

/** One warning for every #N/A that the run reads. */
export function warnOfUnavailable(whole: Workbook, problems: Problems): void {
  const workbook = inUse(whole);
  const tables = sectionsOf(workbook).flatMap((section) => section.tables);
  const gaps = tables.flatMap((table) =>
    table.rows.flatMap((record) =>
      (record.unavailable ?? [])
        .filter((field) => isUnavailable(record, field))
        .map((field) => ({ at: placeOf(table, record, field), record, field })),
    ),
  );
  const keys = tables.flatMap(({ file, sheet, unavailableKeys = [] }) =>
    unavailableKeys.map((cell) => ({ file, sheet, cell })),
  );
  const count = gaps.length + keys.length;
  if (count === 0) return;

  const tasks = new Map(workbook.tasks.flatMap(({ rows }) => rows).map((task) => [task.Indicator, task]));
  const taskOf = ({ record }: Gap): Task | undefined => tasks.get(String(record.Indicator ?? record.Task));
  const ofTasks = gaps.filter(taskOf);
  const others = gaps.filter((gap) => !taskOf(gap));
  const affected = new Set(ofTasks.map(taskOf)).size;
  const byLoss = groupBy(ofTasks, lossOf);
  const sentences = [
    `${countOf(count, "cell shows #N/A and is", "cells show #N/A and are")} read as blank, as in PACE-HRH.${affected > 0 ? ` This affects ${countOf(affected, "task")}.` : ""}`,
    ...Object.entries(LOSSES).flatMap(([loss, [one, several]]) => {
      const names = [...new Set(byLoss.get(loss)?.map((gap) => nameOf(taskOf(gap)!)))];
      return names.length === 0
        ? []
        : `${countOf(names.length, `task ${one}`, `tasks ${several}`)}: ${listOf(names, MOST_NAMED, "; ")}.`;
    }),
    ...others
      .slice(0, MOST_CELLS_NAMED)
      .map(({ at, record, field }) => `${field} in ${cellOf(at)} ${standIn(record[field])}.`),
    others.length > MOST_CELLS_NAMED &&
      `So it is with ${listOf(
        others.slice(MOST_CELLS_NAMED).map(({ at }) => cellOf(at)),
        MOST_NAMED,
      )}.`,
    keys.length > 0 &&
      `${countOf(keys.length, "row is", "rows are")} left out: ${listOf(keys.map(cellOf), MOST_NAMED)}.`,
  ];
  problems.warning(
    (byLoss.get("time")?.[0] ?? gaps[0])?.at ?? keys[0],
    sentences.filter(Boolean).join(" "),
    `${byLoss.has("time") ? "The staff needed are understated until these are filled. " : ""}Mend the lookups or type the values, and clear the cells where a blank is meant.`,
    "unavailable",
  );
}

function lossOf({ record, field }: Gap): Loss {
  if (field === "Coverage" || field === "Percent") return field;
  if ("Task" in record) return "offset";
  const task = record as unknown as Task;
  if (losesAllTime(task)) {
    const isLacking = (...fields: (keyof Task)[]): boolean =>
      fields.every((name) => task[name] === 0 && !isUnavailable(task, name));
    const lacksMore =
      isLacking("StartingRateInPop") ||
      isLacking("NumContactsPerUnit", "NumContactsAnnual") ||
      isLacking("MinsPerContact");
    return lacksMore && !isUnavailable(task, "HoursPerWeek") ? "timeAndMore" : "time";
  }
  if (["ClinicalOrNon", "ClinicalCat", "ServiceCat"].includes(field)) return "category";
  if (isAddedOn(task)) return "nothing";
  if (field === "HoursPerWeek" || field === "RateMultiplier" || field === "AnnualDeltaRatio") return field;
  return field === "RelevantPop" ? "time" : "contacts";
}

function cellOf({ sheet, cell }: Place): string {
  return `${sheet} ${cell}`;
}

function standIn(value: unknown): string {
  return typeof value === "number" || (typeof value === "string" && value !== "")
    ? `is taken as ${value}`
    : "is not set";
}
