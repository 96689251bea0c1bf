// Gives each place of a list its name and groups.
import { InputError } from "../../base/errors.js";
import type { Problems } from "../../input/problems.js";
import type { Entry } from "../../models/kit/table.js";
import type { PlaceColumns, PlaceRow } from "./place-columns.js";
import { whichArePlaces } from "./place-totals.js";
import { lettersOf } from "./place-words.js";

export interface NamedPlace extends PlaceRow {
  people: number;
  name: string;
  /** Such as "Region: North". */
  groups: string[];
}

const NO_GROUP = "(blank)";
const DITTO = /^(["“”〃]|''|,,|-?do-|ditto|idem)$/i;

/** Leaves out every row that is no place. An area that a heading or a merged cell gives is filled in. */
export function onlyPlaces(rows: readonly PlaceRow[], columns: PlaceColumns, problems: Problems): PlaceRow[] {
  const kept = whichArePlaces(rows, columns, problems);
  const copies = rows.map((row) => ({ ...row, entries: [...row.entries] }));
  for (const column of new Set([...columns.areas, ...columns.groups])) {
    const texts = rows.map(({ entries }) => entries[column].text);
    // A merged cell has its text in the first row alone, so a column that repeats a value is not merged.
    const isMerged = !texts.some(
      (text, index) => text !== "" && text === texts[index - 1] && kept[index] && kept[index - 1],
    );
    copies.forEach(({ entries }, index) => {
      if (index > 0 && (DITTO.test(texts[index]) || (isMerged && texts[index] === "")))
        entries[column] = { ...entries[column], text: copies[index - 1].entries[column].text };
    });
  }
  const isHeading = ({ entries, people }: PlaceRow): boolean =>
    people === undefined &&
    entries[columns.name].text === "" &&
    columns.values.every(({ column }) => entries[column].text === "");
  return copies.filter((row, index) => kept[index] && !isHeading(row));
}

export function namedPlaces(
  rows: readonly PlaceRow[],
  columns: PlaceColumns,
  header: readonly Entry[],
  problems: Problems,
): NamedPlace[] {
  if (rows.length === 0)
    throw new InputError({ at: header[0].at, problem: "The list has no places.", remedy: "Give a row for each." });
  const names = namesIn(rows, columns.name, columns.areas);
  const groups = columns.groups.map((column) => {
    const blank = rows.filter(({ entries }) => entries[column].text === "");
    if (blank.length > 0)
      problems.warning(
        blank[0].entries[column].at,
        `${blank.length} of the places have no ${header[column].text}, and are grouped as "${NO_GROUP}".`,
        "Fill it in.",
      );
    const larger = columns.areas.slice(0, Math.max(0, columns.areas.indexOf(column)));
    return namesIn(rows, column, larger).map((name) => `${header[column].text}: ${name || NO_GROUP}`);
  });
  const seen = new Set<string>();
  return rows.map(({ entries, people }, index): NamedPlace => {
    const name = names[index];
    const { at } = entries[columns.name];
    if (name === "") problems.error(at, "This place has no name.", "Give it one, or remove the row if it is a total.");
    else if (seen.has(name))
      problems.error(
        at,
        `"${name}" is listed twice, and would be counted twice.`,
        "Keep one row, or give each its own name.",
      );
    if (people === undefined)
      problems.error(
        entries[columns.people].at,
        "This cell is blank, which is never taken for 0.",
        "Fill it in, or remove the row.",
      );
    seen.add(name);
    return { entries, people: people ?? NaN, name, groups: groups.map((byRow) => byRow[index]) };
  });
}

/** One spelling for names that differ in case, spacing or punctuation. A name that several larger areas have says which it is in. */
function namesIn(rows: readonly PlaceRow[], column: number, larger: readonly number[]): string[] {
  const found = new Map<string, { spelling: string; areas: Map<string, string> }>();
  const keys = rows.map(({ entries }) => {
    const { text } = entries[column];
    const area = larger
      .map((one) => entries[one].text)
      .filter(Boolean)
      .toReversed()
      .join(", ");
    const same = found.get(lettersOf(text)) ?? { spelling: text, areas: new Map<string, string>() };
    if (!same.areas.has(lettersOf(area))) same.areas.set(lettersOf(area), area);
    found.set(lettersOf(text), same);
    return { same, area: same.areas.get(lettersOf(area))! };
  });
  return keys.map(({ same: { spelling, areas }, area }) =>
    spelling && area && areas.size > 1 ? `${spelling} (${area})` : spelling,
  );
}
