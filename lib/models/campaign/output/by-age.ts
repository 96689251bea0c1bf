// The columns of EMOD's ReportHIVByAgeAndGender that modellers plot.
import { csvLine } from "../../../input/csv-line.js";
import { hivOf } from "../diseases/hiv.js";
import type { Plan } from "../plan.js";
import { DAYS_IN_YEAR } from "../world/clock.js";
import { BUILT_IN_EVENTS, EVENT } from "../world/event-names.js";
import { CHART } from "../world/people.js";
import type { Observer, World } from "../world/world.js";
import { sixDigits } from "./event-recorder.js";

interface Column {
  /** In EMOD's report, and in summary.csv. */
  name: string;
  measure: string;
  /** A stock counts the people who have this bit. A flow counts these events. */
  stock?: number;
  events?: readonly number[];
}

const STOCK = { alive: 0, infected: 1, onArt: 2, recentlyTested: 3, everTested: 4, diagnosed: 5 };

function stocksOf(world: World, person: number): number {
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

export type AgeCounts = (column: number, group: number, female: number, band: number) => number;

/** Counts by group of nodes, sex and age band. `edges` are the bands' lowest ages, in years. */
export class AgeTable implements Observer {
  readonly events = [...new Set(AGE_COLUMNS.flatMap(({ events = [] }) => events))];
  private readonly counts: Float64Array;
  private readonly cellsInColumn: number;
  private readonly groupOf: (node: number) => number;

  constructor(
    private readonly edges: readonly number[],
    nodesApart: number,
    private readonly isSampled: (step: number) => boolean,
    private readonly use: (countOf: AgeCounts, world: World) => void,
    private readonly firstStep = 0,
  ) {
    this.groupOf = nodesApart > 1 ? (node) => node : () => 0;
    this.cellsInColumn = Math.max(1, nodesApart) * 2 * edges.length;
    this.counts = new Float64Array(AGE_COLUMNS.length * this.cellsInColumn);
  }

  onEvent(world: World, event: number, person: number): void {
    if (world.step < this.firstStep) return;
    const cell = this.cellOf(world, person);
    for (const column of COLUMNS_OF_EVENT[event]) this.counts[column * this.cellsInColumn + cell] += world.weight;
  }

  onSample(world: World): void {
    if (!this.isSampled(world.step)) return;
    const { counts, cellsInColumn } = this;
    for (const node of world.nodes) {
      for (const person of world.occupants(node)) {
        const cell = this.cellOf(world, person);
        for (let stocks = stocksOf(world, person); stocks !== 0; stocks &= stocks - 1)
          counts[COLUMN_OF_STOCK[31 - Math.clz32(stocks & -stocks)] * cellsInColumn + cell] += world.weight;
      }
    }
  }

  onStepEnd(world: World): void {
    if (!this.isSampled(world.step)) return;
    this.use(
      (column, group, female, band) =>
        this.counts[column * this.cellsInColumn + (2 * group + female) * this.edges.length + band],
      world,
    );
    this.counts.fill(0);
  }

  private cellOf(world: World, person: number): number {
    const { edges } = this;
    const years = world.age(person) / DAYS_IN_YEAR;
    let band = 0;
    while (band + 1 < edges.length && edges[band + 1] <= years) band++;
    return (2 * this.groupOf(world.people.node[person]) + world.people.female[person]) * edges.length + band;
  }
}

export const STANDARD_BANDS: readonly number[] = [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65];

/** EMOD's report, at the times and in the age bins that the config gives it. */
export function ageReportOf({ settings, clock, nodes }: Plan): { lines: string[]; observer: Observer } {
  const configured = settings.Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data;
  const edges = configured.length > 0 ? configured : STANDARD_BANDS;
  const interval = settings.Report_HIV_Period / 2;
  const startDay = clock.dayOfYear(Math.max(settings.Report_HIV_ByAgeAndGender_Start_Year, clock.baseYear));
  const steps = new Set<number>();
  let next =
    startDay +
    interval -
    (settings.isLegacy || settings.Report_HIV_ByAgeAndGender_Use_Old_Format ? 0.5 : 1.5) * clock.dt;
  for (let step = 0; step < clock.steps && clock.years[step] < settings.Report_HIV_ByAgeAndGender_Stop_Year; step++) {
    if (clock.times[step] < next) continue;
    steps.add(step);
    next += interval;
  }

  const lines = [csvLine(["Year", "NodeId", "Gender", "Age", ...AGE_COLUMNS.map(({ name }) => name)])];
  const write = (countOf: AgeCounts, world: World): void =>
    nodes.forEach(({ id }, node) => {
      for (const female of [0, 1]) {
        edges.forEach((age, band) =>
          lines.push(
            csvLine([
              sixDigits(world.year),
              id,
              female,
              age,
              ...AGE_COLUMNS.map((_, column) => countOf(column, node, female, band)),
            ]),
          ),
        );
      }
    });
  return {
    lines,
    observer: new AgeTable(
      edges,
      nodes.length,
      (step) => steps.has(step),
      write,
      clock.times.findIndex((time) => time >= startDay),
    ),
  };
}
