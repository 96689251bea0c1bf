import { asPercentage, readFlag, readNumber } from "../../input/numbers.js";
import type { Problems } from "../../input/problems.js";
import { tidyText } from "../../input/sheet.js";
import type { InputValue, Override } from "../model.js";
import { matchPath, scaled } from "../paths.js";
import type { Column } from "./basics/schema.js";
import { type AnyRow, type Section, sectionsOf } from "./basics/sections.js";
import type { Workbook } from "./basics/workbook.js";

interface Target {
  path: string;
  section: Section;
  record: AnyRow;
  field: string;
  column: Column;
}

const WANTED = { flag: "true or false", number: "a number, such as 1250.5", name: "a name", description: "text" };

export function overrideWorkbook(original: Workbook, overrides: readonly Override[], problems: Problems): Workbook {
  if (overrides.length === 0) return original;
  const workbook = copyFor(original, overrides);
  const sections = sectionsOf(workbook);
  const wasFaulty = problems.hasErrors;
  const listed = new Map<Section | undefined, Target[]>();
  for (const override of overrides) {
    if (problems.stopsChecking()) break;
    const named = sections.find(({ name }) => override.path.startsWith(`${name}/`));
    const candidates = listed.get(named) ?? (named ? targetsIn(named) : sections.flatMap(targetsIn));
    listed.set(named, candidates);
    // A sheet that could not be read has been reported, and the path may well be right.
    if (candidates.length === 0 && wasFaulty) continue;
    const at = { ...override.at, path: override.path };
    for (const { section, record, field, column } of matchPath(override, candidates, problems)) {
      const given = override.scales ? scaled(override, record[field], problems) : override.value;
      if (given === undefined) continue;
      const value = convert(given, column);
      if (value === undefined) {
        problems.error(at, `"${override.value}" cannot be used for ${field}.`, `Give ${WANTED[column.type]}.`);
        continue;
      }
      const pathBefore = section.pathTo(record, field);
      record[field] = value;
      // A band without a label goes by its first age.
      if (section.pathTo(record, field) !== pathBefore) listed.clear();
      record.changed = { ...record.changed, [field]: at };
    }
  }
  return workbook;
}

/** Copies only the rows that the overrides can reach, since a sweep does this at every point. */
function copyFor(original: Workbook, overrides: readonly Override[]): Workbook {
  const sections = sectionsOf(original);
  const named = new Set(overrides.map(({ path }) => sections.find(({ name }) => path.startsWith(`${name}/`))));
  const reached = new Set<unknown>(
    [...named].flatMap((section) => (section ? [section] : sections).flatMap(({ tables }) => tables)),
  );
  const copy = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(copy);
    return reached.has(part) ? structuredClone(part) : part;
  };
  return Object.fromEntries(Object.entries(original).map(([key, part]) => [key, copy(part)])) as unknown as Workbook;
}

function targetsIn(section: Section): Target[] {
  const targets: Target[] = [];
  const columns = Object.entries(section.columns);
  for (const record of section.tables.flatMap((table) => table.rows)) {
    for (const [field, column] of columns) {
      const rest = section.pathTo(record, field);
      if (rest !== undefined) targets.push({ path: `${section.name}/${rest}`, section, record, field, column });
    }
  }
  return targets;
}

function convert(value: InputValue, column: Column): InputValue | undefined {
  if (column.type === "flag") return readFlag(value);
  if (column.type === "number" && typeof value === "number" && Number.isFinite(value)) return value;
  if (column.type !== "number") return tidyText(String(value)) ?? (column.skipsRow ? undefined : "");
  const reading = readNumber(String(value), undefined, true);
  if (typeof reading !== "object") return undefined;
  return column.inPercent && reading.isPercent ? asPercentage(reading.value) : reading.value;
}
