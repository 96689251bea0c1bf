import * as schema from "./schema.js";
import type { Row, Table, Workbook } from "./workbook.js";

export type AnyRow = Row & Record<string, unknown>;

/** Tables of one kind, seen without their row type, so that overrides and range checks treat them all alike. */
export interface Section {
  /** The first part of a PATH. */
  name: string;
  tables: Table<AnyRow>[];
  columns: Record<string, schema.Column>;
  /** The rest of the PATH to a field. Undefined for a field that only identifies the record. */
  pathTo(record: AnyRow, field: string): string | undefined;
}

function section<R extends Row>(
  name: string,
  tables: readonly (Table<R> | undefined)[],
  columns: Record<string, schema.Column>,
  pathTo: (record: R, field: string) => string | undefined,
): Section {
  return { name, tables: tables.filter((table) => table !== undefined), columns, pathTo } as unknown as Section;
}

function keyedBy<R extends Row>(key: keyof R, ...fixed: (keyof R)[]): (record: R, field: string) => string | undefined {
  return (record, field) =>
    [key, ...fixed].includes(field as keyof R) ? undefined : `${String(record[key])}/${field}`;
}

export function sectionsOf(workbook: Workbook): Section[] {
  return [
    section("scenario", [workbook.scenarios], schema.SCENARIO, (_, field) =>
      field === "UniqueID" || field.startsWith("sheet_") ? undefined : field,
    ),
    section("tasks", workbook.tasks, schema.TASK, keyedBy("Indicator")),
    section("rates", workbook.rates, schema.BAND, (band, field) =>
      schema.BAND[field as "Label"].type === "number"
        ? `${band.Label ?? `${band.Type} ${band.Sex} ${band.BandStart}`}/${field}`
        : undefined,
    ),
    section("stochastic", [workbook.stochastic], schema.STOCHASTIC, keyedBy("Value")),
    section("limits", [workbook.limits], schema.LIMIT, keyedBy("RateCategory")),
    section("population", [workbook.population], schema.POPULATION, keyedBy("Age")),
    section("labels", [workbook.labels], schema.LABEL, keyedBy("Relevant Population Labels")),
    section("offsets", [workbook.offsets], schema.OFFSETS, keyedBy("Task")),
    section("roles", [workbook.roles], schema.ROLE, keyedBy("RoleID", "ScenarioID")),
    section("curves", workbook.curves, schema.CURVE_POINT, (point) => `${point.Curve}/${point.Month}`),
    section("coverage", workbook.coverage, schema.COVERAGE, (cell) => `${cell.Indicator}/Year ${cell.Year}`),
    section(
      "cadres",
      workbook.allocations,
      schema.ALLOCATION,
      (cell) => `${cell.Indicator}/${cell.StartYear}/${cell.Role}`,
    ),
  ];
}
