// What a reader must know of a scenario's workbook to make sense of its figures.
import { groupBy } from "../group-by.js";
import type { Names, WorkbookFacts } from "../kit/sections.js";
import { isAddedOn, offsetsIn, tablesOf, type Task, type Workbook } from "./basics/workbook.js";

/** `replaced` are the tasks whose contacts come from elsewhere. */
export function factsOf(workbook: Workbook, base: string, replaced: ReadonlySet<string> = new Set()): WorkbookFacts {
  const { tasks, roles } = tablesOf(
    workbook,
    workbook.scenarios.rows.find(({ UniqueID }) => UniqueID === base)!,
  );
  const { years, shoulderYears, corrections } = workbook.settings;
  const working = new Set(tasks!.rows.filter(hasWork).map(({ Indicator }) => Indicator));
  const offsets = (workbook.offsets?.rows ?? [])
    .filter((row) => working.has(row.Task) && !replaced.has(row.Task))
    .flatMap(offsetsIn);
  // A month lacks the work whose cause lies outside the computed years.
  const early = corrections ? 0 : Math.ceil(Math.max(0, ...offsets) / 12);
  const late = Math.max(0, Math.ceil(-Math.min(0, ...offsets) / 12) - shoulderYears);
  return {
    roles: namesOf(roles.map(({ RoleID, RoleDescription }) => [RoleID, RoleDescription])),
    tasks: namesOf(tasks!.rows.map(({ Indicator, CommonName }) => [Indicator, CommonName])),
    years,
    wholeYears: [years[0] + early, years[1] - late],
  };
}

function hasWork(task: Task): boolean {
  const contacts = task.NumContactsPerUnit + task.NumContactsAnnual;
  return isAddedOn(task) || task.StartingRateInPop * task.RateMultiplier * contacts * task.MinsPerContact > 0;
}

/** A code stands in for a missing name, and follows a name that is shared. */
export function namesOf(given: Names): Names {
  const named: Names = [...new Map(given)].map(([code, name]) => [code, name?.trim() || code]);
  const alike = groupBy(named, ([, name]) => name.toLowerCase());
  return named.map(([code, name]) => [code, alike.get(name.toLowerCase())!.length > 1 ? `${name} (${code})` : name]);
}
