// Years lived with disability and years of life lost, from a trial's counts. docs/decisions.md has the sources.
import { type LifeTable, OLDEST, type Weights } from "../files/health.js";

/** In the order of every list of counts by state. */
export const HIV_STATES = ["early", "symptomatic", "aids", "onArt"] as const;

export function yearsWithDisability(personYears: readonly number[], weights: Weights<"GBD">): number {
  return HIV_STATES.reduce((sum, state, index) => sum + personYears[index] * weights[state], 0);
}

/** Shares a death between the two whole ages round it, so that a life table can later be read at its exact age. */
export function addDeath(byAge: Float64Array, age: number): void {
  const whole = Math.min(OLDEST - 1, Math.max(0, Math.floor(age)));
  const part = Math.min(1, Math.max(0, age - whole));
  byAge[whole] += 1 - part;
  byAge[whole + 1] += part;
}

/** Shares them likewise between the table's rows, which is to read it along straight lines. Its last row has no end. */
export function deathsByRow(byAge: Float64Array, table: LifeTable): number[] {
  const deaths = table.map(() => 0);
  let row = 0;
  byAge.forEach((count, age) => {
    if (row + 1 < table.length && age >= table[row + 1][0]) row++;
    const part = row + 1 < table.length ? (age - table[row][0]) / (table[row + 1][0] - table[row][0]) : 0;
    deaths[row] += count * (1 - part);
    if (part > 0) deaths[row + 1] += count * part;
  });
  return deaths;
}

/** What the by-age report has for one time. */
export interface ReportedTime {
  /** As the report prints it. */
  year: number;
  infected: number;
  onArt: number;
  /** From HIV, since the time before, by age bin. */
  deaths: readonly number[];
}

/** Reports at Y.5 and Y+1.0 make year Y. */
export function analyzerYearOf(reported: number): number {
  return Math.floor(reported - 0.5);
}

/** As EMODAnalyzeR's calculate.DALY. `ages` are the bins' lower edges. */
export function spreadBurden(
  year: number,
  times: readonly ReportedTime[],
  ages: readonly number[],
  weights: Weights<"EMODAnalyzeR">,
  lifeExpectancy: number,
): { yld: number; yll: number } {
  let [yld, yll, count] = [0, 0, 0];
  for (const { year: reported, infected, onArt, deaths } of times) {
    const since = year - analyzerYearOf(reported);
    if (since < 0) continue;
    ages.forEach((age, bin) => since < lifeExpectancy + 1 - Math.min(age, lifeExpectancy) && (yll += deaths[bin]));
    if (since > 0) continue;
    yld += (infected - onArt) * weights.untreated + onArt * weights.onArt;
    count++;
  }
  return { yld: count > 0 ? yld / count : 0, yll };
}
