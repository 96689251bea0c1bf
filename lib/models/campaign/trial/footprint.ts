import { Problems } from "../../../input/problems.js";
import { exp } from "../../../random/portable-math.js";
import type { Simulation } from "../../model.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import type { CampaignFiles } from "../files/prepared.js";
import type { ReportKind } from "../output/reports.js";
import type { Plan } from "../plan/plan.js";

// Rounded up from the Zambia model, whose population grows by about 3 % a year. Its time at two lengths of step gives the
// cost of a step. That of a year is from the Zimbabwe project, where it is a quarter higher.
const ROUGHLY = {
  growthPerYear: 0.03,
  bytesPerPerson: 700,
  secondsPerPersonStep: 3e-8,
  secondsPerPersonYear: 1.5e-6,
  secondsPerReportByte: 1e-8,
};

function yearsIn({ clock }: Plan): number {
  return (clock.steps * clock.dt) / DAYS_IN_YEAR;
}

/** The logarithm of how many times larger the population ends than it begins. Never quite 0. */
export function growthOf(files: CampaignFiles, plan: Plan): number {
  return plan.settings.hasBirths && !files.isBare ? ROUGHLY.growthPerYear * Math.min(100, yearsIn(plan)) : 1e-9;
}

export function footprintOf(files: CampaignFiles, plan: Plan, kinds: readonly ReportKind[]): Simulation["footprint"] {
  const growth = growthOf(files, plan);
  const averagePeople = (plan.initialPeople * (exp(growth) - 1)) / growth;
  const reportBytes = kinds.reduce((sum, kind) => sum + (kind.reporter(plan, new Problems()).bytes ?? 0), 0);
  return {
    bytes: plan.initialPeople * exp(growth) * ROUGHLY.bytesPerPerson + reportBytes,
    seconds:
      averagePeople * (plan.clock.steps * ROUGHLY.secondsPerPersonStep + yearsIn(plan) * ROUGHLY.secondsPerPersonYear) +
      reportBytes * ROUGHLY.secondsPerReportByte,
  };
}
