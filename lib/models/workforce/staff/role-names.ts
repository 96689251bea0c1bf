// People name a role by its description, in the plural or with a word or two round it, as often as by its RoleID.
import { fold } from "../../../input/sheet.js";
import type { Workbook } from "../basics/workbook.js";

const COUNTING_WORDS =
  /\b(no|number|nb|total|current|existing|available|actual|today|now|ftes?|staff(ing)?|health ?(workers|workforce)|personnel|cadres?|by|filled|count|head ?count|in post|of)\b|[#().:]/gi;

const singular = (name: string): string =>
  fold(name)
    .replace(/ves$/, "fe")
    .replace(/['’]?s$/, "");
const bare = (name: string): string => singular(name.replaceAll("_", " ").replaceAll(COUNTING_WORDS, " "));

export function rolesIn({ allocations, roles }: Workbook): string[] {
  const onSheets = allocations.flatMap(({ periods }) => periods.flatMap((period) => period.roles));
  return [...new Set([...onSheets, ...(roles?.rows ?? []).map(({ RoleID }) => RoleID)])];
}

/** The RoleIDs that a name could mean, by the strictest reading that finds any. */
export function rolesNamed(name: string, workbook: Workbook): string[] {
  const ids = rolesIn(workbook).map((id) => [id, id]);
  const described = (workbook.roles?.rows ?? []).map(({ RoleID, RoleDescription }) => [RoleID, RoleDescription]);
  for (const form of [String, fold, singular, bare]) {
    for (const names of form(name) === "" ? [] : [ids, described]) {
      const found = new Set(names.flatMap(([id, text]) => (text && form(text) === form(name) ? id : [])));
      if (found.size > 0) return [...found];
    }
  }
  return [];
}
