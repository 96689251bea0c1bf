// Tells what each column of a list of places is for, and reports the ones that are for nothing.
import { InputError, type Place } from "../../base/errors.js";
import { type Problems, suggest } from "../../input/problems.js";
import { fold, isFigure } from "../../input/sheet.js";
import { groupBy } from "../../models/group-by.js";
import type { PlaceCounts, PlacesModel } from "../../models/kit/table-rules.js";
import type { Axis } from "../../models/paths.js";
import { DISTRICT, HARMLESS, isPopulation, lettersOf, LEVELS, NOT_A_NAME, wordsOf } from "./place-words.js";
import { axisOf, type Entry, type Table } from "../../models/kit/table.js";

/** The headers that the study names itself. */
export interface PlacesChoice {
  name?: string;
  population?: string;
  groupBy?: string[];
  at: Place;
}

export interface PlaceRules extends PlacesModel {
  /** Whether a PATH leads into one of the study's inputs. */
  isOwned(path: string): boolean;
}

export interface PlaceRow {
  entries: Entry[];
  people: number | undefined;
}

export interface PlaceColumns {
  name: number;
  people: number;
  /** How many people a 1 stands for. */
  peopleUnit: number;
  /** The columns of larger areas, the largest first. */
  areas: number[];
  groups: number[];
  values: { column: number; axis: Axis; figure?: ReturnType<PlaceCounts["figureIn"]> }[];
}

/** A column, with what its cells show it to be. */
interface Column extends Entry {
  index: number;
  words: string;
  /** Its place in `LEVELS`, or -1. */
  level: number;
  isNumeric: boolean;
  filled: number;
  variety: number;
}

function columnsOf({ header, rows }: Table): Column[] {
  return header.map((entry, index) => {
    const cells = rows.map((row) => row[index]).filter(({ text }) => text !== "");
    const words = wordsOf(entry.text);
    const isNumeric = 2 * cells.filter(({ cell }) => isFigure(cell)).length > cells.length;
    const isLevel = !NOT_A_NAME.test(words) && !(isNumeric && HARMLESS.test(words));
    const level = isLevel ? LEVELS.findLastIndex((pattern) => pattern.test(words)) : -1;
    const variety = new Set(cells.map(({ text }) => lettersOf(text))).size;
    return { ...entry, index, words, level, isNumeric, filled: cells.length, variety };
  });
}

export function placeColumns(
  table: Table & { titles: string[] },
  choice: PlacesChoice,
  model: PlaceRules,
  problems: Problems,
): PlaceColumns {
  const columns = columnsOf(table);
  const chosen = (name: string): Column => {
    const found = columns.find(({ text }) => fold(text) === fold(name));
    if (found) return found;
    const texts = columns.map(({ text }) => text);
    const remedy = `${suggest(name, texts)}It has ${texts.join(", ")}.`;
    throw new InputError({ at: choice.at, problem: `The list of places has no column "${name}".`, remedy });
  };
  const people = choice.population ? chosen(choice.population) : peopleColumn(columns, model);
  checkYear(people, model, problems);
  const paths = groupBy(model.paths ?? [], lettersOf);
  const values = columns.flatMap((column) => {
    const axis = column === people ? undefined : axisFor(column, model, paths, problems);
    return axis ? { column: column.index, axis } : [];
  });
  const free = columns.filter((one) => one !== people && !values.some(({ column }) => column === one.index));
  const levels = free
    .filter(({ level, filled }) => level >= 0 && filled > 0)
    .toSorted((a, b) => a.variety - b.variety || a.level - b.level);
  const name = choice.name ? chosen(choice.name) : nameColumn(free, levels, table);
  const areas = levels.filter((column) => column !== name && !column.isNumeric);
  // One country is no grouping.
  const groups = choice.groupBy?.map(chosen) ?? areas.filter(({ level, variety }) => level > 0 || variety > 1);

  const unread = free.filter((column) => ![name, ...areas, ...groups].includes(column) && column.filled > 0);
  const axes = values.map(({ axis }) => axis);
  const totalPath = ({ words }: Column): string | undefined => model.counts?.totalFor(words, axes);
  const all = unread.find(totalPath);
  if (all) values.push({ column: all.index, axis: { path: totalPath(all)!, scales: false, at: all.at } });
  reportUnread(
    unread.filter((column) => column !== all),
    model,
    problems,
  );
  for (const { column, axis } of values) {
    const twin = values.find((other) => other.column < column && other.axis.path === axis.path);
    if (twin && twin.axis.scales === axis.scales)
      problems.error(axis.at, `"${columns[twin.column].text}" gives ${axis.path} too.`, "Keep one of the two columns.");
  }
  return {
    name: name.index,
    people: people.index,
    peopleUnit: unitOf(people, table.titles, problems),
    areas: areas.map(({ index }) => index),
    groups: groups.map(({ index }) => index),
    values: values.map((one) => ({
      ...one,
      figure: one.axis.scales ? undefined : model.counts?.figureIn(one.axis.path),
    })),
  };
}

/** The smallest kind of area, unless it has several rows and another column names them. */
function nameColumn(free: readonly Column[], levels: readonly Column[], { header, rows }: Table): Column {
  const smallest = levels.findLast(({ isNumeric }) => !isNumeric) ?? levels.at(-1);
  const keys = rows.map((row) => JSON.stringify(levels.map(({ index }) => row[index].text)));
  const isDistinct = ({ isNumeric, variety, filled }: Column): boolean =>
    !isNumeric && filled > 0 && variety === filled;
  const others = free.filter((column) => !levels.includes(column));
  const found =
    free.find(({ words }) => /^(name|nom|nome|nombre)$/.test(words)) ??
    (new Set(keys).size === keys.length ? smallest : undefined) ??
    others.find(({ words }) => /\bname\b/.test(words)) ??
    (smallest && smallest.level >= DISTRICT ? smallest : (others.find(isDistinct) ?? smallest));
  if (found) return found;
  throw new InputError({
    at: header[0].at,
    problem: 'The column "name" is missing, and no other has a name for each place.',
    remedy: "Add it, or name yours in the study: `catchments: { file: …, name: … }`.",
  });
}

function peopleColumn(header: readonly Column[], { year: first }: PlacesModel): Column {
  const candidates = header.filter(({ text }) => isPopulation(text));
  const found =
    candidates.length === 1
      ? candidates[0]
      : (candidates.find(({ text }) => /^(total)?population(total|all)?$/.test(fold(text))) ??
        candidates.find((entry) => first !== undefined && yearOf(entry) === first));
  if (!found)
    throw new InputError({
      at: (candidates.at(0) ?? header[0]).at,
      problem: `It is not clear which column is the population: ${(candidates.length > 0 ? candidates : header).map(({ text }) => text).join(", ")}.`,
      remedy: "Name it in the study: `catchments: { file: …, population: … }`.",
    });
  return found;
}

function yearOf({ text }: Entry): number | undefined {
  return Number(/(?<!\d)(19|20)\d\d(?!\d)/.exec(text)?.[0]) || undefined;
}

/** People who count something in one year are likely to give that year's population. */
function checkYear(people: Entry, { year: first, counts }: PlacesModel, problems: Problems): void {
  const year = yearOf(people) ?? counts?.year;
  if (year === undefined || first === undefined || year === first) return;
  problems.warning(
    people.at,
    `"${people.text}" is taken for the population of ${first}, the first reported year, and grows from then${yearOf(people) ? "" : `, though the ${counts!.noun} are those of ${year}`}.`,
    `Give the figures for ${first} and head them "Population ${first}", or begin the study's \`years\` in ${year}.`,
  );
}

/** The header may give it, or else a title. */
function unitOf({ text, at }: Entry, titles: readonly string[], problems: Problems): number {
  const inTitle = titles
    .join(" ")
    .match(/\b(in|en) (thousands|milliers|millions)\b|\((thousands|millions|['’]?000s?)\)/i)?.[0];
  const [own, titled] = [text, inTitle ?? ""].map((words) =>
    /million|\(mn?\)/i.test(words) ? 1e6 : /thousand|millier|\(k\)|(?<!\d)(1[, ]?)?000s?\b/i.test(words) ? 1e3 : 1,
  );
  const unit = own > 1 ? own : titled;
  const problem = `The populations are read as ${unit > 1e3 ? "millions" : "thousands"}`;
  if (own > 1) problems.note(at, `${problem}.`, "The header says so.");
  else if (titled > 1)
    problems.warning(
      at,
      `${problem}, since the title says "${inTitle}".`,
      "If they are not, take that out of the title.",
    );
  return unit;
}

/** For a PATH, or something that the model counts. `paths` are the model's, by their letters. */
function axisFor(
  entry: Entry,
  model: PlaceRules,
  paths: ReadonlyMap<string, string[]>,
  problems: Problems,
): Axis | undefined {
  const axis = axisOf(entry);
  const alike = paths.get(lettersOf(axis.path)) ?? [];
  if (alike.length === 1) return { ...axis, path: alike[0] };
  const isPath = axis.path.includes("/") || model.isPath?.(axis.path);
  if (isPath && (model.isOwned(axis.path) || /^\w+\/[^/]+\/\w+$/.test(axis.path))) return axis;
  return model.counts?.axisFor(entry, problems);
}

function reportUnread(unread: readonly Column[], { counts }: PlacesModel, problems: Problems): void {
  const figures = unread.filter(({ isNumeric, words }) => isNumeric && !HARMLESS.test(words));
  const others = unread.filter((column) => !figures.includes(column));
  const listed = (some: Entry[]): string => some.map(({ text }) => `"${text}"`).join(", ");
  const advice = counts?.advise(figures, problems);
  if (figures.length > 0)
    problems.warning(
      figures[0].at,
      `The figures under ${listed(figures)} are not used.`,
      `Head${advice ? ` ${advice}, and` : ""} a column of rates with its PATH.`,
    );
  if (others.length > 0)
    problems.note(
      others[0].at,
      `${listed(others)} ${others.length > 1 ? "are" : "is"} not used.`,
      "For totals by a column, give `catchments: { file: …, groupBy: … }`.",
    );
}
