// What a study adds to a workbook's calculation.
import type { Scenario } from "../basics/workbook.js";

/** Whatever is left out is as the workbook's scenario has it. */
export interface WorkingTime {
  weeksPerYear?: number;
  hoursPerWeek?: number;
  utilization?: number;
  /** The share of working time that is lost to absence. */
  absence?: number;
}

export interface Extras {
  /** Also work out each role's staff for every month. */
  isMonthly?: boolean;
  /** Also derive each task's contacts after coverage, which is what a district records. */
  countsGiven?: boolean;
  linkedTasks?: ReadonlyMap<string, { replaces: boolean }>;
  workingTimeOf?: (role: string) => WorkingTime;
  /** For one worker and one year. */
  salaryOf?: (role: string) => number | undefined;
}

/** The hours of care that one worker gives in a year. */
export function availableHours(scenario: Scenario, time: WorkingTime = {}): number {
  const { weeksPerYear = scenario.WeeksPerYr, hoursPerWeek = scenario.HrsPerWeek } = time;
  return weeksPerYear * hoursPerWeek * (time.utilization ?? scenario.MaxUtilization) * (1 - (time.absence ?? 0));
}
