import type { Row } from "../basics/workbook.js";

/** Whether a number field was empty, and no override has filled it. A cell that shows #N/A does not count. */
export function isBlank<R extends Row>(record: R, field: keyof R & string): boolean {
  return !!record.blank?.includes(field) && !record.changed?.[field] && !record.unavailable?.includes(field);
}

/** Whether a field showed #N/A, and no override has filled it. */
export function isUnavailable(record: Row, field: string): boolean {
  return !!record.unavailable?.includes(field) && !record.changed?.[field];
}
