// A table of a study's points.
import type { Problems } from "../../input/problems.js";
import { fold, type Sheet } from "../../input/sheet.js";
import type { Sweep } from "../basics/sweep.js";
import { axisOf, isRemarks, readTable, ROW_NUMBERS } from "../../models/kit/table.js";

/** It has the form of points.csv, so a run's points can be run again. */
export function readPoints(sheet: Sheet, problems: Problems): Sweep {
  const isUsed = (name: string): boolean =>
    !isRemarks(name) && name !== ROW_NUMBERS && !["point", "name"].includes(fold(name));
  const table = readTable(sheet, { wanted: "a PATH for each column", isUsed }, problems);
  const axes = table.header.map(axisOf);
  const rows = table.rows.map((row) => ({
    values: row.map((entry, axis) => table.valueFor(axes[axis], entry)),
    places: row.map(({ at }) => at),
  }));
  return { kind: "list", axes, rows };
}
