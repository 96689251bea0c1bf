// The eleven counts that EMOD's by-age report always has, and their table for summary.csv.
import { hivOf } from "../diseases/hiv.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import { BUILT_IN_EVENTS, EVENT } from "../basics/event-names.js";
import { CHART } from "../state/people.js";
import type { Observer, World } from "../world/world.js";
import type { State } from "../state/state.js";

interface Column {
  /** In EMOD's report, and in summary.csv. */
  name: string;
  measure: string;
  /** A stock counts the people who have this bit. A flow counts these events. */
  stock?: number;
  events?: readonly number[];
}

const STOCK = { alive: 0, infected: 1, onArt: 2, recentlyTested: 3, everTested: 4, diagnosed: 5 };

/** As bits. */
export function stocksOf(world: World, person: number): number {
  const { infected, chart, testedUntil } = world.people;
  const isOnArt = hivOf(world).isOnArt(person);
  let stocks = (1 << STOCK.alive) | (infected[person] << STOCK.infected);
  if (isOnArt) stocks |= 1 << STOCK.onArt;
  if (isOnArt || testedUntil[person] > world.plan.clock.times[world.step]) stocks |= 1 << STOCK.recentlyTested;
  if (chart[person] & CHART.tested) stocks |= 1 << STOCK.everTested;
  if (chart[person] & CHART.toldPositive) stocks |= 1 << STOCK.diagnosed;
  return stocks;
}

export const AGE_COLUMNS: readonly Column[] = [
  { name: "Population", measure: "People", stock: STOCK.alive },
  { name: "Infected", measure: "PeopleInfected", stock: STOCK.infected },
  { name: "Newly Infected", measure: "NewInfections", events: [EVENT.STINewInfection] },
  { name: "On_ART", measure: "PeopleOnART", stock: STOCK.onArt },
  { name: "Died", measure: "Deaths", events: [EVENT.DiseaseDeaths, EVENT.NonDiseaseDeaths] },
  { name: "Died_from_HIV", measure: "HIVDeaths", events: [EVENT.DiseaseDeaths] },
  {
    name: "Tested Past Year or On_ART",
    measure: "PeopleTestedPastYearOrOnART",
    stock: STOCK.recentlyTested,
  },
  {
    name: "Tested Ever",
    measure: "PeopleTestedEver",
    stock: STOCK.everTested,
  },
  {
    name: "Diagnosed",
    measure: "PeopleDiagnosed",
    stock: STOCK.diagnosed,
  },
  { name: "Newly Tested Positive", measure: "PositiveTests", events: [EVENT.HIVTestedPositive] },
  { name: "Newly Tested Negative", measure: "NegativeTests", events: [EVENT.HIVTestedNegative] },
];

const COLUMNS_OF_EVENT = BUILT_IN_EVENTS.map((_, event) =>
  AGE_COLUMNS.flatMap(({ events }, column) => (events?.includes(event) ? column : [])),
);
const COLUMN_OF_STOCK = Object.values(STOCK).map((bit) => AGE_COLUMNS.findIndex(({ stock }) => stock === bit));

export type AgeCounts = (column: number, female: number, band: number) => number;

/** Counts by sex and age band. `edges` are the bands' lowest ages, in whole years. */
export class AgeTable implements Observer {
  readonly events = [...new Set(AGE_COLUMNS.flatMap(({ events = [] }) => events))];
  private readonly counts: Float64Array;
  private readonly cellsInColumn: number;
  private readonly bandOfYear: Uint8Array;

  constructor(
    private readonly edges: readonly number[],
    private readonly isSampled: (step: number) => boolean,
    private readonly use: (countOf: AgeCounts, world: World) => void,
  ) {
    this.cellsInColumn = 2 * edges.length;
    this.bandOfYear = Uint8Array.from({ length: edges.at(-1)! + 1 }, (_, year) =>
      edges.findLastIndex((edge) => edge <= year),
    );
    this.counts = new Float64Array(AGE_COLUMNS.length * this.cellsInColumn);
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["counts"]);
  }

  onEvent(world: World, event: number, person: number): void {
    const cell = this.cellOf(world, person);
    for (const column of COLUMNS_OF_EVENT[event]) this.counts[column * this.cellsInColumn + cell] += world.weight;
  }

  onSample(world: World): void {
    if (!this.isSampled(world.step)) return;
    const { counts, cellsInColumn } = this;
    const present = world.people.present();
    // Heads are counted by cell and set of stocks first, so that each person takes one addition.
    const heads = new Int32Array(cellsInColumn << COLUMN_OF_STOCK.length);
    for (let index = 0; index < present.length; index++)
      heads[this.cellOf(world, present[index]) + cellsInColumn * stocksOf(world, present[index])]++;
    heads.forEach((count, at) => {
      const cell = at % cellsInColumn;
      for (let stocks = (at - cell) / cellsInColumn; count > 0 && stocks !== 0; stocks &= stocks - 1)
        counts[COLUMN_OF_STOCK[31 - Math.clz32(stocks & -stocks)] * cellsInColumn + cell] += count;
    });
    for (const column of COLUMN_OF_STOCK)
      for (let at = column * cellsInColumn; at < (column + 1) * cellsInColumn; at++) counts[at] *= world.weight;
  }

  onStepEnd(world: World): void {
    if (!this.isSampled(world.step)) return;
    this.use(
      (column, female, band) => this.counts[column * this.cellsInColumn + female * this.edges.length + band],
      world,
    );
    this.counts.fill(0);
  }

  private cellOf(world: World, person: number): number {
    const { edges, bandOfYear } = this;
    const years = world.age(person) / DAYS_IN_YEAR;
    return (
      world.people.female[person] * edges.length + bandOfYear[Math.max(0, Math.min(years | 0, bandOfYear.length - 1))]
    );
  }
}

export const STANDARD_BANDS: readonly number[] = [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65];
