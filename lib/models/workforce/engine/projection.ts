import { Columns, withColumns } from "../../../kernels/columns.js";
import { type Address, kernels } from "../../../kernels/kernels.js";
import type { Stream } from "../../../random/stream.js";
import { AGES, LAST_AGE, type PopulationLabel, type ScenarioTables, type Workbook } from "../basics/workbook.js";
import { BandedRates } from "./banded-rates.js";
import { TO_WHOLE, UNROUNDED } from "./rounding.js";
import type { Trials } from "./trials.js";

export const SEXES = ["Female", "Male"] as const;
export type Sex = (typeof SEXES)[number];

export type RateName = "femaleFertility" | "maleFertility" | "femaleMortality" | "maleMortality";

/** By band, a column for each year. */
export type DrawnRates = Record<RateName, Columns[]>;

const CELLS = 2 * AGES;

/** Where an age of a sex stands among a year's people. */
export function cellOf(sex: Sex, age: number): number {
  return (sex === "Female" ? 0 : AGES) + age;
}

/** R sums in extended precision, which can decide a tie in rounding. */
export function countEveryone(to: Address, people: Columns): void {
  kernels.sumExactly(to, people.at(0), CELLS, UNROUNDED, people.length);
}

/** Adds the people that a label covers. `below` is from `runningTotals`, and spares a sum over each age. */
export function addLabelled(to: Address, people: Columns, label: PopulationLabel, below?: Columns): void {
  const youngest = label["Starting Age"];
  const ages = Math.max(0, Math.min(label["Ending Age"], LAST_AGE) - youngest + 1);
  for (const sex of SEXES) {
    if (!label[sex] || ages === 0) continue;
    const first = cellOf(sex, youngest);
    if (below) kernels.addDifference(to, below.at(first + ages), below.at(first), people.length);
    else kernels.addColumns(to, people.at(first), ages, people.length);
  }
}

/** The people in the cells before each, and last of all everyone. Differences are exact only for whole people. */
export function runningTotals(people: Columns): Columns {
  const below = new Columns(CELLS + 1, people.trials);
  kernels.accumulate(below.at(0), people.at(0), CELLS, people.length);
  return below;
}

/** The population year by year, by the cohort-component method. */
export class Projection {
  readonly rates: Record<RateName, BandedRates>;
  private readonly sheetPeople = new Float64Array(CELLS);
  private readonly baselineTotal: number;
  private readonly shift: number;
  private readonly birthTermShift: number;
  private readonly holdsTotal: boolean;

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
    this.baselineTotal = tables.scenario.BaselinePop;
    for (const row of workbook.population!.rows) {
      for (const sex of SEXES) this.sheetPeople[cellOf(sex, row.Age)] = row[sex];
    }
  }

  drawRates(trials: Trials): DrawnRates {
    return Object.fromEntries(
      Object.entries(this.rates).map(([name, banded]) => [name, banded.draw(trials)]),
    ) as DrawnRates;
  }

  /** Shows `visit` each year's people in turn, with a column for each cell. They are only good during the call. */
  project({ count }: Trials, rates: DrawnRates, visit: (year: number, people: Columns) => void): void {
    withColumns(() => {
      let people = this.firstYear(count);
      let spare = new Columns(CELLS, count);
      const firstTotal = new Columns(1, count);
      countEveryone(firstTotal.at(0), people);
      visit(0, people);
      for (let year = 1; year < this.years; year++) {
        [people, spare] = [spare, people];
        this.advance(people, spare, rates, year);
        // The next year grows from the people as they were before rescaling.
        if (this.holdsTotal) this.rescale(spare, people, firstTotal);
        visit(year, this.holdsTotal ? spare : people);
      }
    });
  }

  private firstYear(trials: number): Columns {
    const people = new Columns(CELLS, trials);
    this.sheetPeople.forEach((count, cell) => kernels.fill(people.at(cell), count, people.length));
    kernels.scale(people.at(0), people.at(0), 1, this.shift, CELLS * people.length);
    if (this.baselineTotal >= 0) this.rescale(people, people, new Columns(1, trials).fill(this.baselineTotal));
    return people;
  }

  private advance(people: Columns, before: Columns, rates: DrawnRates, year: number): void {
    withColumns(() => {
      const { shift } = this;
      const { length } = people;
      const mortalityOf = { Female: "femaleMortality", Male: "maleMortality" } as const;
      for (const sex of SEXES) {
        this.forEachAge(mortalityOf[sex], (age, band) => {
          const cell = cellOf(sex, age);
          kernels.survive(people.at(cell), before.at(cell - 1), rates[mortalityOf[sex]][band].at(year), shift, length);
        });
      }
      const births = this.births(people, before, rates.femaleFertility, year);
      for (const sex of SEXES) {
        kernels.surviveBirth(people.at(cellOf(sex, 0)), births, rates[mortalityOf[sex]][0].at(year), shift, length);
      }
    });
  }

  private births(people: Columns, before: Columns, fertility: readonly Columns[], year: number): Address {
    const { length, trials } = people;
    const { bands } = this.rates.femaleFertility;
    const terms = new Columns(AGES, trials);
    let count = 0;
    this.forEachAge("femaleFertility", (age, band) => {
      if (bands[band].InitValue === 0) return;
      const cell = cellOf("Female", age);
      const rate = fertility[band].at(year);
      kernels.bear(terms.at(count++), before.at(cell - 1), people.at(cell), rate, this.birthTermShift, length);
    });
    const births = new Columns(1, trials).at(0);
    kernels.sumExactly(births, terms.at(0), count, this.shift, length);
    return births;
  }

  /** Leaves out age 0, which nobody ages into. */
  private forEachAge(rate: RateName, visit: (age: number, band: number) => void): void {
    this.rates[rate].bands.forEach(({ BandStart, BandEnd }, band) => {
      for (let age = Math.max(1, BandStart); age <= BandEnd; age++) visit(age, band);
    });
  }

  private rescale(to: Columns, people: Columns, wantedTotal: Columns): void {
    withColumns(() => {
      const { length, trials } = people;
      const factors = new Columns(1, trials).at(0);
      countEveryone(factors, people);
      kernels.toRescalingFactors(factors, wantedTotal.at(0), length);
      for (let cell = 0; cell < CELLS; cell++)
        kernels.multiply(to.at(cell), people.at(cell), factors, this.shift, length);
    });
  }
}
