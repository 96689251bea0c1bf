// A workbook in a calibration.
import type { Fitting } from "../kit/fitting.js";
import type { WorkforceInputs } from "./input/inputs.js";

export const fitting: Fitting<WorkforceInputs> = {
  // The first year is the one that the population is given for, so only the last can move. A year's hours can
  // take in visits of the next.
  within({ workbook }, [, lastTarget]) {
    const [first, last] = workbook!.settings.years;
    const years = [first, Math.max(first, Math.min(last, lastTarget + 1))] as const;
    return { workbook: { ...workbook!, settings: { ...workbook!.settings, years } }, countsGiven: true };
  },
  cautions: new Map([
    [
      "AnnualCounts",
      {
        problem: "AnnualCounts are the contacts needed, before coverage.",
        remedy: "If these are services that were given, use the measure Contacts, or coverage will be applied twice.",
      },
    ],
  ]),
};
