import type { Case, Curve, Payload } from "../payload.js";

/** The run, and the case that the reader has chosen. */
export interface View {
  data: Payload;
  chosen: Case;
}

export function yearly({ curves }: Case, measure: string, group?: string): Curve[] {
  return curves.filter((one) => !one.isMonthly && one.measure === measure && one.group === (group ?? one.group));
}
