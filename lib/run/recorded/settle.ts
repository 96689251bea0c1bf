import { writeRecord } from "../format/record.js";
import type { Run } from "../open/run.js";
import { columnsWith, foundIn } from "../columns/columns.js";
import { FAILURE_KIND, judgeFailures } from "./failures.js";
import { AWAITED_KIND, awaitedWarning, focusIfRecorded } from "./focus.js";
import { noteShape, shapesOf } from "./shapes.js";

/**
 * For a run whose planned trials are all stored, before they are gathered: makes its columns all that they recorded.
 * Gives whether the record has changed.
 *
 * @throws {FailedTrialsError}
 */
export async function settleColumns(run: Run): Promise<boolean> {
  const { store, record } = run;
  const known = record.columns;
  if (!known || record.status === "complete") return false;
  const failures = await judgeFailures(run);
  const columns = columnsWith(known, (await shapesOf(store)).flatMap(foundIn));
  const { awaited } = record;
  if (columns === known && failures.length === 0 && !awaited) return false;
  // Blocks that have the outgoing columns are written again, and must be readable until then.
  if (columns !== known) await noteShape(store, known);
  record.columns = columns;
  const focus = awaited && focusIfRecorded(run.simulation(0), awaited);
  if (focus) Object.assign(record, { focus, awaited: undefined });
  record.warnings = [
    ...failures,
    ...(record.awaited ? [awaitedWarning(record.awaited, record.focus!)] : []),
    ...record.warnings.filter(({ kind }) => kind !== AWAITED_KIND && (kind !== FAILURE_KIND || failures.length === 0)),
  ];
  await writeRecord(store, record);
  return true;
}
