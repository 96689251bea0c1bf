import type { Stream } from "../../../random/stream.js";
import { AGES, LAST_AGE, type PopulationLabel, type ScenarioTables, type Workbook } from "../workbook.js";
import { BandedRates } from "./banded-rates.js";
import { exactSum, round, TO_WHOLE, UNROUNDED } from "./rounding.js";

export const SEXES = ["Female", "Male"] as const;
export type Sex = (typeof SEXES)[number];

const YEAR_SIZE = 2 * AGES;

/** Where age 0 of a sex stands in `Projection.people`. */
export function startOf(year: number, sex: Sex): number {
  return year * YEAR_SIZE + (sex === "Female" ? 0 : AGES);
}

/** The population of one trial, year by year, by the cohort-component method. */
export class Projection {
  readonly rates: Record<"femaleFertility" | "maleFertility" | "femaleMortality" | "maleMortality", BandedRates>;
  /** By year, sex and age. See `startOf`. */
  readonly people: Float64Array;
  private readonly shift: number;
  private readonly birthTermShift: number;
  private readonly holdsTotal: boolean;
  private readonly birthTerms = new Float64Array(AGES);

  constructor(
    workbook: Workbook,
    tables: ScenarioTables,
    readonly years: number,
    random: Stream,
  ) {
    const banded = (type: BandedRates["type"], sex: BandedRates["sex"]): BandedRates =>
      new BandedRates(type, sex, workbook, tables, years, random.named("population"));
    this.rates = {
      femaleFertility: banded("Fertility", "F"),
      maleFertility: banded("Fertility", "M"),
      femaleMortality: banded("Mortality", "F"),
      maleMortality: banded("Mortality", "M"),
    };
    const { rounding } = workbook.settings;
    this.shift = rounding === "none" ? UNROUNDED : TO_WHOLE;
    this.birthTermShift = rounding === "early" ? TO_WHOLE : UNROUNDED;
    this.holdsTotal = !tables.scenario.o_PopGrowth;

    this.people = new Float64Array(years * YEAR_SIZE);
    for (const row of workbook.population!.rows) {
      for (const sex of SEXES) this.people[startOf(0, sex) + row.Age] = round(row[sex], this.shift);
    }
    if (tables.scenario.BaselinePop >= 0) this.rescale(0, tables.scenario.BaselinePop);
  }

  project(trial: number): void {
    for (const rates of Object.values(this.rates)) rates.draw(trial);
    const { femaleMortality, maleMortality } = this.rates;
    for (let year = 1; year < this.years; year++) {
      this.survive(year, startOf(year, "Female"), femaleMortality);
      this.survive(year, startOf(year, "Male"), maleMortality);
      const bornOfEachSex = this.births(year) * 0.5;
      this.people[startOf(year, "Female")] = this.survivingInfants(bornOfEachSex, femaleMortality, year);
      this.people[startOf(year, "Male")] = this.survivingInfants(bornOfEachSex, maleMortality, year);
    }
    if (!this.holdsTotal) return;
    const firstTotal = this.total(0);
    for (let year = 1; year < this.years; year++) this.rescale(year, firstTotal);
  }

  total(year: number): number {
    return exactSum(this.people, year * YEAR_SIZE, (year + 1) * YEAR_SIZE);
  }

  /** Fills `counts` with the people that a label covers in each year. */
  count(label: PopulationLabel, counts: Float64Array): void {
    const { people } = this;
    const youngest = label["Starting Age"];
    const oldest = Math.min(label["Ending Age"], LAST_AGE);
    for (let year = 0; year < this.years; year++) {
      const start = year * YEAR_SIZE;
      let sum = 0;
      if (label.Female) for (let age = youngest; age <= oldest; age++) sum += people[start + age];
      if (label.Male) for (let age = youngest; age <= oldest; age++) sum += people[start + AGES + age];
      counts[year] = sum;
    }
  }

  private survive(year: number, start: number, mortality: BandedRates): void {
    const { people, shift } = this;
    for (let band = 0; band < mortality.bands.length; band++) {
      const { BandStart, BandEnd } = mortality.bands[band];
      // A walk without limits can pass 1, which would leave fewer than nobody.
      const rate = Math.min(1, mortality.byBand[band][year]);
      for (let age = Math.max(1, BandStart); age <= BandEnd; age++) {
        const aged = people[start - YEAR_SIZE + age - 1];
        people[start + age] = aged - round(aged * rate, shift);
      }
    }
  }

  private births(year: number): number {
    const { people, birthTerms, birthTermShift } = this;
    const { bands, byBand } = this.rates.femaleFertility;
    const start = startOf(year, "Female");
    let terms = 0;
    for (let band = 0; band < bands.length; band++) {
      const rate = byBand[band][year];
      if (rate === 0) continue;
      for (let age = Math.max(1, bands[band].BandStart); age <= bands[band].BandEnd; age++) {
        const mothers = (people[start - YEAR_SIZE + age - 1] + people[start + age]) / 2;
        birthTerms[terms++] = round(mothers * rate, birthTermShift);
      }
    }
    return round(exactSum(birthTerms, 0, terms), this.shift);
  }

  private survivingInfants(born: number, mortality: BandedRates, year: number): number {
    return round(born - born * Math.min(1, mortality.byBand[0][year]), this.shift);
  }

  private rescale(year: number, wantedTotal: number): void {
    const total = this.total(year);
    const factor = total > 0 ? wantedTotal / total : 0;
    for (let cell = year * YEAR_SIZE; cell < (year + 1) * YEAR_SIZE; cell++) {
      this.people[cell] = round(this.people[cell] * factor, this.shift);
    }
  }
}
