import { Columns, withColumns } from "../../../kernels/columns.js";
import { kernels } from "../../../kernels/kernels.js";
import { range } from "../../layout.js";
import { AGES } from "../basics/workbook.js";
import { cellOf, type Sex, SEXES } from "./projection.js";
import { UNROUNDED } from "./rounding.js";
import { drawMinutes, drawRates, ratesToCounts, type Workload } from "./task.js";
import type { Trials } from "./trials.js";

/** By sex, task, single age, and then computed year or reported month. Never rounded, and without added-on tasks. */
export type PerAge = Record<"Times" | "Counts", Record<Sex, Record<string, number[][]>>>;

/** `population` is one trial's, by year and then cell. */
export function perAgeResult(
  workloads: readonly Workload[],
  trial: Trials,
  population: readonly number[][],
  step: "annual" | "monthly",
): PerAge {
  const result: PerAge = { Times: { Female: {}, Male: {} }, Counts: { Female: {}, Male: {} } };
  for (const sex of SEXES) {
    const tasks = workloads
      .filter(({ label }) => label)
      .map((workload) =>
        withColumns(() => {
          const counts = countsByAge(workload, trial, population, sex);
          const byAge =
            step === "annual"
              ? range(AGES).map((age) => counts.row(age))
              : workload.unroundedSeason.monthlyRows(counts, workload.coverage.length);
          return { id: workload.task.Indicator, minutes: drawMinutes(workload, trial).row()[0], byAge };
        }),
      );
    result.Counts[sex] = Object.fromEntries(tasks.map(({ id, byAge }) => [id, byAge]));
    result.Times[sex] = Object.fromEntries(
      tasks.map(({ id, minutes, byAge }) => [id, byAge.map((values) => values.map((count) => count * minutes))]),
    );
  }
  return result;
}

/** A column for each year, in which ages take the place of trials. */
function countsByAge(workload: Workload, trial: Trials, population: readonly number[][], sex: Sex): Columns {
  const label = workload.label!;
  const isCovered = (age: number): boolean => label[sex] && age >= label["Starting Age"] && age <= label["Ending Age"];
  const rates = drawRates(workload, trial, population.length).row();
  const annual = new Columns(population.length, AGES);
  const people = new Columns(population.length, AGES);
  population.forEach((cells, year) => {
    kernels.fill(annual.at(year), rates[year], annual.length);
    people.view(year).set(range(AGES).map((age) => (isCovered(age) ? cells[cellOf(sex, age)] : 0)));
  });
  ratesToCounts(workload, annual, (year) => people.at(year), UNROUNDED);
  return annual;
}
