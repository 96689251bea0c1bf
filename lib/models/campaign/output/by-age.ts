// EMOD's ReportHIVByAgeAndGender.csv.
import { csvLine } from "../../../input/csv-line.js";
import type { Problems } from "../../../input/problems.js";
import type { Plan } from "../plan/plan.js";
import { EVENT } from "../basics/event-names.js";
import type { World } from "../world/world.js";
import { type AgeColumn, ageColumnsOf, TRANSMITTERS } from "./age-columns.js";
import { CIRCUMCISED, GENDER, strataOf, type Stratum } from "./age-strata.js";
import { stocksOf } from "./age-table.js";
import { PartnerHistory } from "./partner-history.js";
import { type Reporter, sixDigits } from "./text.js";
import type { State } from "../state/state.js";

const MOST_BYTES = 2e9;

/** How many days before its time a row is due. EMOD's newer format writes it a step sooner. */
function leadOf({ settings, clock }: Plan): number {
  return (settings.isLegacy || settings.Report_HIV_ByAgeAndGender_Use_Old_Format ? 0.5 : 1.5) * clock.dt;
}

/** The step that would write the rows for a time, in years. */
export function reportStepOf(plan: Plan, year: number): number {
  return plan.clock.firstStepFrom(plan.clock.dayOfYear(year) - leadOf(plan));
}

/** The step from which events are counted, and those that write rows. */
export function ageScheduleOf(plan: Plan): { firstStep: number; steps: Set<number> } {
  const { settings, clock } = plan;
  const startYear = Math.fround(Math.max(settings.Report_HIV_ByAgeAndGender_Start_Year, clock.baseYear));
  const stopYear = Math.fround(settings.Report_HIV_ByAgeAndGender_Stop_Year);
  // By the year, as EMOD does. Decades of 32-bit sums leave that step's day a little short of the year's first.
  const firstStep = clock.years.findIndex((year) => year >= startYear);
  const interval = settings.Report_HIV_Period / 2;
  let next = clock.dayOfYear(startYear) + interval - leadOf(plan);
  const steps = new Set<number>();
  for (let step = firstStep; step >= 0 && step < clock.steps && clock.years[step] < stopYear; step++) {
    if (clock.times[step] < next) continue;
    steps.add(step);
    next += interval;
  }
  return { firstStep, steps };
}

export class AgeReport implements Reporter {
  readonly events: number[];
  readonly bytes: number;
  readonly needsPastPartners: boolean;
  private readonly written: string[];
  private readonly strata: Stratum[];
  private readonly columns: AgeColumn[];
  private readonly columnsOfEvent: number[][];
  private readonly firstStep: number;
  private readonly steps: Set<number>;
  private readonly history: PartnerHistory | undefined;
  private readonly rowsInNode: number;
  /** By node, row and column. It and the labels are made when first needed, since checks make reports too. */
  private table: { counts: Float64Array; isUsed: Uint8Array; labels: (string | undefined)[] } | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    problems: Problems,
  ) {
    const history = new PartnerHistory();
    this.history = plan.settings.Report_HIV_ByAgeAndGender_Add_Relationships ? history : undefined;
    ({ strata: this.strata, needsPastPartners: this.needsPastPartners } = strataOf(plan, problems));
    ({ firstStep: this.firstStep, steps: this.steps } = ageScheduleOf(plan));
    const columns = (this.columns = ageColumnsOf(plan, history, problems));
    this.events = [...columns.flatMap(({ events = [] }) => events), ...(this.history ? PartnerHistory.events : [])];
    this.columnsOfEvent = plan.events.names.map((_, event) =>
      columns.flatMap(({ events }, column) => (events?.includes(event) ? column : [])),
    );
    this.written = [
      csvLine([
        "Year",
        " NodeId",
        ...this.strata.map(({ name }) => ` ${name}`),
        ...columns.map(({ header }) => header),
      ]),
    ];
    this.rowsInNode = this.strata.reduce((rows, { values }) => rows * values.length, 1);
    const rows = this.rowsInNode * plan.nodes.length;
    this.bytes = rows * (this.steps.size * (10 + 3 * this.strata.length + 2 * columns.length) + 8 * columns.length);
    if (this.bytes > MOST_BYTES) {
      problems.error(
        { option: "--reports" },
        `The by-age report would need about ${Math.round(this.bytes / 1e9)} GB for each trial, and the limit is ${MOST_BYTES / 1e9}.`,
        "Give it fewer strata, age bins or years, or a longer Report_HIV_Period.",
      );
    }
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["written", "table"]);
    if (this.history) state.keep(`${name}/history`, this.history);
  }

  pieces(): string[] {
    return this.written;
  }

  onEvent(world: World, event: number, person: number): void {
    this.history?.hear(world, event, person);
    if (world.step < this.firstStep || this.written.length > this.steps.size * world.nodes.length) return;
    for (const column of this.columnsOfEvent[event]) this.count(world, person, column);
    if (event !== EVENT.STINewInfection || !world.passing || world.passing.couple < 0) return;
    const column = this.columns.indexOf(TRANSMITTERS);
    if (column >= 0) this.count(world, world.passing.source, column);
  }

  onStart(world: World): void {
    if (this.steps.has(world.step)) this.history?.noteAvailable(world);
  }

  onSample(world: World): void {
    if (!this.steps.has(world.step)) return;
    const { columns } = this;
    const { counts } = this.tableNow();
    for (const node of world.nodes) {
      for (const person of world.occupants(node)) {
        const start = this.startOf(world, person);
        if (start < 0) continue;
        const stocks = stocksOf(world, person);
        for (let index = 0; index < columns.length; index++) {
          const { stock, value, isUnweighted } = columns[index];
          if (stock !== undefined) counts[start + index] += ((stocks >> stock) & 1) * world.weight;
          else if (value) counts[start + index] += Number(value(world, person)) * (isUnweighted ? 1 : world.weight);
        }
      }
    }
  }

  /** EMOD writes the nodes from the last of the demographics to the first. */
  onStepEnd(world: World): void {
    if (!this.steps.has(world.step)) return;
    const { counts, isUsed, labels } = this.tableNow();
    const width = this.columns.length;
    const zeros = `${",0".repeat(width)}\n`;
    for (const { index, setup } of world.nodes.toReversed()) {
      const lead = `${sixDigits(world.year)},${setup.id}`;
      const lines = [""];
      labels.forEach((label, rowInNode) => {
        if (label === undefined) return;
        const row = index * this.rowsInNode + rowInNode;
        lines.push(label + (isUsed[row] ? cellsOf(counts, row * width, width) : zeros));
      });
      this.written.push(lines.join(lead));
    }
    counts.fill(0);
    isUsed.fill(0);
  }

  private count(world: World, person: number, column: number): void {
    const start = this.startOf(world, person);
    if (start >= 0) this.tableNow().counts[start + column] += world.weight;
  }

  /** Where the counts of the person's row begin, or −1. */
  private startOf(world: World, person: number): number {
    let row = world.people.node[person];
    for (const stratum of this.strata) {
      const index = stratum.indexOf(world, person);
      if (index < 0) return -1;
      row = row * stratum.values.length + index;
    }
    this.tableNow().isUsed[row] = 1;
    return row * this.columns.length;
  }

  private tableNow(): NonNullable<AgeReport["table"]> {
    const rows = this.rowsInNode * this.plan.nodes.length;
    return (this.table ??= {
      counts: new Float64Array(rows * this.columns.length),
      isUsed: new Uint8Array(rows),
      labels: labelsOf(this.strata),
    });
  }
}

/** The strata's cells for each row of a node. Circumcised women have no rows. */
function labelsOf(strata: readonly Stratum[]): (string | undefined)[] {
  const [gender, circumcised] = [GENDER, CIRCUMCISED].map((stratum) => strata.indexOf(stratum));
  return strata
    .reduce<string[][]>((rows, { values }) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]])
    .map((row) => (row[gender] === "1" && row[circumcised] === "1" ? undefined : ["", ...row].join(",")));
}

function cellsOf(counts: Float64Array, start: number, width: number): string {
  let cells = "";
  for (let index = start; index < start + width; index++) {
    const count = counts[index];
    cells += count === 0 ? ",0" : `,${Number.isInteger(count) ? count : sixDigits(count)}`;
  }
  return `${cells}\n`;
}
