// A list of places, as a ministry keeps it: a point for each, with its people, its counts and any rates of its own.
import type { Problems } from "../../input/problems.js";
import type { Sheet } from "../../input/sheet.js";
import type { InputValue } from "../../models/model.js";
import type { Axis } from "../../models/paths.js";
import type { ListedPoint, Sweep } from "../basics/sweep.js";
import { type PlaceColumns, placeColumns, type PlaceRow, type PlaceRules, type PlacesChoice } from "./place-columns.js";
import { placesTable } from "./place-header.js";
import { namedPlaces, onlyPlaces } from "./place-rows.js";
import type { Entry, Table } from "../../models/kit/table.js";

const FEWEST_PEOPLE = 100;
const NONE = /^([-–—]+|nil|none)$/i;
const UNKNOWN = /^(|\?+|n\.?\/?a\.?|#N\/A|unknown|tbc|tbd|no data)$/i;
const WITH_UNIT = /^(?:~|≈|c\.|ca\.|approx\.?|about)?\s*(.*?\d)\s*(k|thousand|m|mn|million)?$/i;
const IN_THOUSANDS = /^[1-9]\d{0,2}([.,])\d{3}$/;

export function readPlaces(sheet: Sheet, choice: PlacesChoice, model: PlaceRules, problems: Problems): Sweep {
  const population = model.population(choice.at);
  const table = placesTable(sheet, choice, problems);
  const columns = placeColumns(table, choice, model, problems);
  const peopleIn = peopleReader(table, columns, problems);
  const listed = table.rows.map((entries): PlaceRow => ({
    entries,
    people: peopleIn(unmarked(entries[columns.people])),
  }));
  const places = namedPlaces(onlyPlaces(listed, columns, problems), columns, table.header, problems);
  const axes: Axis[] = [
    { path: population.path, scales: false, at: table.header[columns.people].at },
    ...columns.values.map(({ axis }) => axis),
  ];
  const rows = places.map(({ name, groups, people, entries }): ListedPoint => {
    const own = columns.values.map((one) => valueIn(table, entries[one.column], one));
    const at = [columns.people, ...columns.values.map(({ column }) => column)].map((column) => entries[column].at);
    return { name, groups, people, values: [(people || 1) / population.unit, ...own], places: at };
  });
  warnOfDoubts(rows, columns, model, problems);
  return { kind: "catchments", axes, rows, isScalable: true };
}

/** Gives undefined for a blank cell. */
function peopleReader(
  table: Table,
  { people, peopleUnit }: PlaceColumns,
  problems: Problems,
): (entry: Entry) => number | undefined {
  // People are whole, so 60.000 is sixty thousand, unless others in the column have decimals.
  const hasDecimals = table.rows.some((row) => /^\d+[.,](\d{1,2}|\d{4,})$|^\d{4,}[.,]\d+$/.test(row[people].text));
  return (entry) => {
    if (entry.text === "") return undefined;
    const [, figure = entry.text, word] = (typeof entry.cell === "string" && WITH_UNIT.exec(entry.text)) || [];
    const unit = word ? (/^m/i.test(word) ? 1e6 : 1e3) : peopleUnit;
    const isGrouped = typeof entry.cell === "string" && unit === 1 && !hasDecimals && IN_THOUSANDS.test(figure);
    const text = isGrouped ? figure.replace(/[.,]/, "") : figure;
    const count = table.numberOf(typeof entry.cell === "string" ? { ...entry, cell: text, text } : entry);
    if (count <= 0 || entry.text.endsWith("%") || typeof entry.cell === "object")
      problems.error(entry.at, `"${entry.text}" is not a population.`, "Give the number of people, or remove the row.");
    return unit === 1 ? count : Number((count * unit).toPrecision(15));
  };
}

/** Null leaves the study's own value. */
function valueIn(table: Table, given: Entry, { axis, figure }: PlaceColumns["values"][number]): InputValue | null {
  const isMoney = figure === "money";
  if (!figure) return given.text === "" ? null : table.valueFor(axis, given);
  const entry = unmarked(given);
  if (UNKNOWN.test(entry.text)) return null;
  if (NONE.test(entry.text) && !isMoney) return 0;
  // Nobody gives a count or money to three decimals after a comma.
  const isGrouped =
    (isMoney ? IN_THOUSANDS : /^[1-9]\d{0,2},\d{3}$/).test(entry.text) && typeof entry.cell === "string";
  const value = isGrouped ? Number(entry.text.replace(/[.,]/, "")) : table.valueOf(entry);
  return typeof value === "number" ? value : entry.text.endsWith("%") ? entry.text : table.numberOf(entry);
}

/** Without the mark of a footnote. */
function unmarked(entry: Entry): Entry {
  const text = entry.text.replace(/(?<=\d)\s*[*†‡]+$/, "");
  return text === entry.text ? entry : { ...entry, text, cell: text };
}

function warnOfDoubts(
  rows: readonly ListedPoint[],
  columns: PlaceColumns,
  { counts }: PlaceRules,
  problems: Problems,
): void {
  const named = (some: readonly ListedPoint[]): string =>
    some.length === 1 ? `${some[0].name} has` : `${some[0].name} and ${some.length - 1} more have`;
  const tiny = rows.filter(
    ({ people }) => people! > 0 && people! < (Number.isInteger(people) ? 1 : 10) * FEWEST_PEOPLE,
  );
  if (tiny.length > 0)
    problems.warning(
      tiny[0].places[0],
      `${named(tiny)} very few people: ${tiny[0].people}${tiny.length > 1 ? " in the first" : ""}.`,
      'If the figures are in thousands, say so in the header: "Population (thousands)".',
    );
  columns.values.forEach(({ axis, figure }, own) => {
    // The population comes first.
    const index = own + 1;
    const blank = rows.filter(({ values }) => values[index] === null);
    if (blank.length > 0 && figure === "count")
      problems.warning(
        blank[0].places[index],
        `${named(blank)} no figure for ${axis.path}, which is never taken for 0. ${counts!.whenBlank}`,
        "Fill it in, with 0 where there are none.",
      );
  });
}
