import { range } from "../../layout.js";
import { AGES } from "../workbook.js";
import { type Sex, SEXES, startOf } from "./projection.js";
import { UNROUNDED } from "./rounding.js";
import type { WorkforceSimulation } from "./simulation.js";
import { annualCounts } from "./task.js";

/** By sex, task, single age, and then computed year or reported month. Never rounded, and without added-on tasks. */
export type PerAge = Record<"Times" | "Counts", Record<Sex, Record<string, number[][]>>>;

export function perAgeResult(simulation: WorkforceSimulation, trial: number, step: "annual" | "monthly"): PerAge {
  const { projection, workbook } = simulation;
  const people = new Float64Array(projection.years);
  const counts = new Float64Array(projection.years);
  const shares = new Float64Array(12 * projection.years);
  const months = new Float64Array(12 * (projection.years - workbook.settings.shoulderYears));

  const countsOf = (sex: Sex): { id: string; minutes: number; byAge: number[][] }[] =>
    simulation.workloads.flatMap((workload) => {
      const { label, task } = workload;
      if (!label) return [];
      const byAge = range(AGES).map((age) => {
        const isCovered = label[sex] && age >= label["Starting Age"] && age <= label["Ending Age"];
        for (let year = 0; year < people.length; year++)
          people[year] = isCovered ? projection.people[startOf(year, sex) + age] : 0;
        annualCounts(workload, trial, people, counts, UNROUNDED);
        if (step === "annual") return [...counts];
        workload.unroundedSeason.spread(counts, months, shares);
        return [...months];
      });
      return { id: task.Indicator, minutes: workload.minutesPerContact(trial), byAge };
    });

  const result: PerAge = { Times: { Female: {}, Male: {} }, Counts: { Female: {}, Male: {} } };
  for (const sex of SEXES) {
    const tasks = countsOf(sex);
    result.Counts[sex] = Object.fromEntries(tasks.map(({ id, byAge }) => [id, byAge]));
    result.Times[sex] = Object.fromEntries(
      tasks.map(({ id, minutes, byAge }) => [id, byAge.map((values) => values.map((count) => count * minutes))]),
    );
  }
  return result;
}
