// The columns of EMOD's ReportHIVByAgeAndGender that modellers plot.
import { csvLine } from "../../../input/csv-line.js";
import { hivOf } from "../diseases/hiv.js";
import type { Plan } from "../plan.js";
import { DAYS_IN_YEAR } from "../world/clock.js";
import { EVENT } from "../world/event-names.js";
import { CHART } from "../world/people.js";
import type { Observer, World } from "../world/world.js";
import { sixDigits } from "./event-recorder.js";

interface Column {
  /** In EMOD's report, and in summary.csv. */
  name: string;
  measure: string;
  /** A stock counts the people of whom this holds. A flow counts these events. */
  holds?: (world: World, person: number) => unknown;
  events?: readonly number[];
}

export const AGE_COLUMNS: readonly Column[] = [
  { name: "Population", measure: "People", holds: () => true },
  { name: "Infected", measure: "PeopleInfected", holds: ({ people }, person) => people.infected[person] },
  { name: "Newly Infected", measure: "NewInfections", events: [EVENT.STINewInfection] },
  { name: "On_ART", measure: "PeopleOnART", holds: (world, person) => hivOf(world).isOnArt(person) },
  { name: "Died", measure: "Deaths", events: [EVENT.DiseaseDeaths, EVENT.NonDiseaseDeaths] },
  { name: "Died_from_HIV", measure: "HIVDeaths", events: [EVENT.DiseaseDeaths] },
  {
    name: "Tested Past Year or On_ART",
    measure: "PeopleTestedPastYearOrOnART",
    holds: (world, person) =>
      world.people.testedUntil[person] > world.plan.clock.times[world.step] || hivOf(world).isOnArt(person),
  },
  {
    name: "Tested Ever",
    measure: "PeopleTestedEver",
    holds: ({ people }, person) => people.chart[person] & CHART.tested,
  },
  {
    name: "Diagnosed",
    measure: "PeopleDiagnosed",
    holds: ({ people }, person) => people.chart[person] & CHART.toldPositive,
  },
  { name: "Newly Tested Positive", measure: "PositiveTests", events: [EVENT.HIVTestedPositive] },
  { name: "Newly Tested Negative", measure: "NegativeTests", events: [EVENT.HIVTestedNegative] },
];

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
    const cell = this.cellOf(world, person);
    if (world.step < this.firstStep) return;
    AGE_COLUMNS.forEach(
      ({ events }, column) =>
        events?.includes(event) && (this.counts[column * this.cellsInColumn + cell] += world.weight),
    );
  }

  onSample(world: World): void {
    if (!this.isSampled(world.step)) return;
    const { counts, cellsInColumn } = this;
    const everyone = world.nodes.flatMap((node) => world.occupants(node));
    const cells = everyone.map((person) => this.cellOf(world, person));
    AGE_COLUMNS.forEach(({ holds }, column) => {
      for (let index = 0; holds && index < everyone.length; index++)
        if (holds(world, everyone[index])) counts[column * cellsInColumn + cells[index]] += world.weight;
    });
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
