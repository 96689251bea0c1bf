import { type Problems, suggest } from "../../../input/problems.js";
import {
  type CurvePoint,
  curveNamed,
  OFFSET_COLUMNS,
  type Offsets,
  offsetsIn,
  placeOf,
  type ScenarioTables,
  type Table,
  type Workbook,
} from "../basics/workbook.js";
import { isBlank } from "./blanks.js";
import { brief, checkUnique } from "./ranges.js";

export function checkSeasonality(
  { offsets, settings }: Workbook,
  { tasks, curves }: ScenarioTables,
  problems: Problems,
): void {
  if (!offsets || !tasks) return;
  const exact = new Set(tasks.rows.map((task) => task.Indicator));
  const used = offsets.rows.filter((row) => exact.has(row.Task));
  checkUnique(offsets, used, "Task", "task", problems);
  for (const row of used) {
    if (curves && row.Curve) checkCurve(offsets, row, curves, problems);
    for (const column of OFFSET_COLUMNS.filter((name) => Math.abs(row[name] ?? 0) > 11)) {
      problems.warning(
        placeOf(offsets, row, column),
        `${column} is ${row[column]}, more than 11 months.`,
        "Check it: work moved beyond the computed years is lost.",
        "far-offset",
      );
    }
    const filled = offsetsIn(row).length;
    const gap = OFFSET_COLUMNS.slice(0, filled).find((column) => isBlank(row, column));
    if (gap) {
      problems.note(
        placeOf(offsets, row, gap),
        `${gap} is blank before another offset, so the work of "${row.Task}" is split between only ${filled} months.`,
        "Enter 0 for the month of the event itself.",
        "offset-gap",
      );
    }
    const readable = offsetsIn(row).filter((offset) => !Number.isNaN(offset));
    if (!settings.corrections && new Set(readable).size < readable.length) {
      problems.warning(
        placeOf(offsets, row, "Offset1"),
        `An offset of ${row.Task} is repeated, so part of its work is lost, as in PACE-HRH.`,
        "Use --corrections to count it each time.",
        "repeated-offset",
      );
    }
  }
}

function checkCurve(offsets: Table<Offsets>, row: Offsets, curves: Table<CurvePoint>, problems: Problems): void {
  const points = curveNamed(curves, row.Curve);
  const sum = points.reduce((total, point) => total + point.Share, 0);
  if (points.length === 0) {
    problems.error(
      placeOf(offsets, row, "Curve"),
      `The curve "${row.Curve}" is missing from the ${curves.sheet} sheet.`,
      `${suggest(row.Curve, [...new Set(curves.rows.map((point) => point.Curve))])}Name one of its columns, or add the curve.`,
    );
  } else if (sum === 0) {
    problems.error(
      placeOf(curves, points[0], "Share"),
      `The curve ${points[0].Curve} is 0 in every month.`,
      "Enter each month's share of the year.",
    );
  } else if (points.length === 12 && Math.abs(sum - 1) > 1e-6) {
    // Percentages, and shares that were rounded, keep their proportions.
    problems[[1, 100].some((whole) => Math.abs(sum / whole - 1) < 0.005) ? "minor" : "warning"](
      placeOf(curves, points[0], "Share"),
      `The curve ${points[0].Curve} sums to ${brief(sum)}, not 1, so it is divided by its sum.`,
      "Check that the months' proportions are right.",
      "curve-sum",
    );
  }
}
