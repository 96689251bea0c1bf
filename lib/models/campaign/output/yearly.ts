// The measures that are stored for each trial: one value for each calendar year.
import { DALYS, DEATHS_BY_LIFE_LOST, PERSON_YEARS, YEARS_COVERED, YLD, YLL } from "../../health-measures.js";
import { ALL, Layout, type Placed } from "../../layout.js";
import type { Period } from "../../model.js";
import type { Plan } from "../plan/plan.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import { BATCH } from "../state/fetch.js";
import { sharesOf } from "../world/core.js";
import type { Observer, World } from "../world/world.js";
import { AGE_COLUMNS, AgeTable, STANDARD_BANDS } from "./age-table.js";
import type { Census } from "./census.js";
import { type Channel, channelsOf, ratio } from "./channels.js";
import type { Health } from "../files/health.js";
import { type HealthMeasures, healthMeasuresOf } from "./health.js";
import { PersonYears, type Spans, spansOf, STATE_GROUPS } from "./person-years.js";
import { ChannelSampler } from "./inset-chart.js";
import { type Years, yearsOf } from "./years.js";
import type { State } from "../state/state.js";
import { BUILT_IN_EVENTS } from "../basics/event-names.js";

const SEXES = ["Male", "Female"];
/** The groups of the measures for ages 15 to 49, and the sexes in each. */
const ADULT_GROUPS = [
  [ALL, [0, 1]],
  ["Male", [0]],
  ["Female", [1]],
] as const;

/** One that is not `isStored` is still kept while a trial runs, since a campaign that forks from it may store it. */
type Measure = Channel & { group: string; key: string; isStored: boolean };

function measure(name: string, group: string, value: Channel["value"], isFlow = false): Measure {
  return { name, group, value, isFlow, units: "", key: `${name}/${group}`, isStored: true };
}

function sumOver(sexes: readonly number[], counts: readonly number[]): number {
  return sexes.reduce((sum, sex) => sum + counts[sex], 0);
}

export class YearlyMeasures {
  readonly layout = new Layout();
  readonly periods: Period[];
  /** The last step that any reported year needs. */
  readonly lastStep: number;
  /** By step: the period that ends with it, or −1 if that year is not reported, or undefined within a year. */
  private readonly periodEnding: (number | undefined)[];
  private readonly measures: Measure[];
  /** By key, where each stored measure begins among a trial's values. */
  private readonly offsets = new Map<string, number>();
  private readonly incidence: string[] = [];
  /** Keys, by column, sex and band. */
  private readonly byAge: string[][][] = [];
  private readonly years: Years;
  private readonly health: HealthMeasures | undefined;
  /** Made when first needed, since most simulations are built only for their layout. */
  private spans: Spans | undefined;

  constructor(
    private readonly plan: Plan,
    span?: readonly [number, number],
    health?: Health,
  ) {
    const { clock, settings } = plan;
    this.years = yearsOf(clock, span);
    this.periods = this.years.reported.map((year) => ({ year }));
    const yearAt = (step: number): number => Math.floor(clock.years[step]);
    this.periodEnding = Array.from({ length: clock.steps }, (_, step) =>
      step < clock.steps - 1 && yearAt(step + 1) === yearAt(step)
        ? undefined
        : this.years.reported.indexOf(yearAt(step)),
    );
    const isHiv = settings.Simulation_Type === "HIV_SIM";
    this.health = isHiv ? healthMeasuresOf(plan, this.years.reported, health) : undefined;
    this.lastStep = Math.max(this.periodEnding.lastIndexOf(this.periods.length - 1), this.health?.lastStep ?? -1);

    this.measures = [
      ...this.campaignMeasures(),
      ...(isHiv ? HIV_MEASURES : []),
      // Raising every event only to count them all would slow each trial.
      ...channelsOf(plan).flatMap((channel) =>
        channel.hears ? [] : measure(channel.name, ALL, channel.value, channel.isFlow),
      ),
    ];
    for (const { name, group, isFlow, key, isStored } of this.measures)
      if (isStored) this.place(name, group, isFlow, key);
    for (const group of [ALL, ...(isHiv ? STATE_GROUPS : [])]) this.place(PERSON_YEARS, group, true);
    for (const [name, { lasts }] of plan.given)
      if (lasts) this.place(YEARS_COVERED, plan.interventionNames.names[name], true);
    if (!this.health) return;
    for (const name of [DALYS, YLD, YLL]) this.place(name, ALL, true);
    this.incidence = ADULT_GROUPS.map(([group]) => this.place("Incidence", group, false));
    const bands = STANDARD_BANDS.map((age, band) =>
      band + 1 < STANDARD_BANDS.length ? `${age}-${STANDARD_BANDS[band + 1] - 1}` : `${age}+`,
    );
    this.byAge = AGE_COLUMNS.map((column) =>
      SEXES.map((sex) =>
        bands.map((band) => this.place(column.measure, `${sex} ${band}`, column.events !== undefined)),
      ),
    );
    for (const left of this.health.livesLost) {
      const { offset } = this.layout.add(DEATHS_BY_LIFE_LOST, left, this.periods, "internal");
      this.offsets.set(`${DEATHS_BY_LIFE_LOST}/${left}`, offset);
    }
  }

  /** Observers for one trial, and what gives its values once they have watched it. */
  watch(): { observers: Observer[]; fill(values: Float64Array): void } {
    const kept: { columns: Map<string, Float64Array>; before?: { step: number; uninfected: number[] } } = {
      columns: new Map(),
    };
    const keeper = { keepIn: (state: State, name: string): void => void state.keep(name, kept) };
    const { clock, interventionNames, settings } = this.plan;
    this.spans ??= spansOf(clock, this.years.reported);
    const health = this.health?.watch();
    const time = new PersonYears(this.spans, this.periods.length, interventionNames.names, health !== undefined);
    const fill = (values: Float64Array): void => {
      const more = time.columns(settings.weight);
      health?.addTo(more);
      this.offsets.forEach((offset, key) =>
        values.set(kept.columns.get(key) ?? more.get(key) ?? new Float64Array(this.periods.length), offset),
      );
    };
    const isSampled = (step: number): boolean => this.periodEnding[step] !== undefined;
    const write = (key: string, world: World, value: number): void => {
      const period = this.periodEnding[world.step]!;
      if (period < 0) return;
      if (!kept.columns.has(key)) kept.columns.set(key, new Float64Array(this.periods.length));
      kept.columns.get(key)![period] = value;
    };
    const sampler = new ChannelSampler(this.measures, isSampled, (found, _, world) =>
      found.forEach((value, index) => write(this.measures[index].key, world, value)),
    );
    if (!health) return { observers: [keeper, sampler, time], fill };

    const [people, infected, newlyInfected] = [0, 1, 2];
    const adultBands = STANDARD_BANDS.flatMap((age, band) => (age >= 15 && age < 50 ? band : []));
    const table = new AgeTable(STANDARD_BANDS, isSampled, (countOf, world) => {
      this.byAge.forEach((sexes, column) =>
        sexes.forEach((bands, female) =>
          bands.forEach((key, band) => write(key, world, countOf(column, female, band))),
        ),
      );
      const adults = (column: number): number[] =>
        SEXES.map((_, female) => adultBands.reduce((sum, band) => sum + countOf(column, female, band), 0));
      const uninfected = adults(people).map((count, female) => count - adults(infected)[female]);
      const { before } = kept;
      const years = ((world.step - (before?.step ?? -1)) * this.plan.clock.dt) / DAYS_IN_YEAR;
      ADULT_GROUPS.forEach(([, sexes], index) => {
        const personYears =
          (years * (sumOver(sexes, before?.uninfected ?? uninfected) + sumOver(sexes, uninfected))) / 2;
        write(this.incidence[index], world, ratio(sumOver(sexes, adults(newlyInfected)), personYears));
      });
      kept.before = { step: world.step, uninfected };
    });
    return { observers: [keeper, sampler, table, time, health.observer], fill };
  }

  /**
   * Gives the measure's key. A flow's part years are series of their own, out of the summary,
   * so that every year has its place among a trial's stored values whether or not it is whole.
   */
  private place(name: string, group: string, isFlow: boolean, key = `${name}/${group}`): string {
    this.offsets.set(key, this.addSeries(name, group, isFlow).offset);
    return key;
  }

  private addSeries(name: string, group: string, isFlow: boolean): Placed {
    const { layout, periods } = this;
    const { leftOut } = this.years;
    if (!isFlow || leftOut.length === 0) return layout.add(name, group, periods);
    const whole = periods.filter(({ year }) => !leftOut.includes(year));
    const parts = [
      periods.filter(({ year }) => year < whole[0].year),
      whole,
      periods.filter(({ year }) => year > whole.at(-1)!.year),
    ];
    return parts
      .filter((part) => part.length > 0)
      .map((part) =>
        part === whole ? layout.add(name, group, part) : layout.add(`${name} (part year)`, group, part, "internal"),
      )[0];
  }

  private campaignMeasures(): Measure[] {
    const { counted, events, interventionNames, given, parts } = this.plan;
    const trackers = this.plan.trackers.map(({ name }) => name);
    const holders = new WeakMap<Census, number[]>();
    const coverage =
      (name: number) =>
      (census: Census, world: World): number => {
        if (!holders.has(census)) holders.set(census, sharesHolding(world));
        return holders.get(census)![name];
      };
    const trackerGroups = trackers.map((name, index) =>
      trackers.indexOf(name) === trackers.lastIndexOf(name)
        ? name
        : `${name} #${trackers.slice(0, index + 1).filter((other) => other === name).length}`,
    );
    const tracked = (name: string, share: "target" | "reached"): Measure[] =>
      this.plan.trackers.map(({ part }, index) => ({
        ...measure(
          name,
          trackerGroups[index],
          (_, { tally }) => sharesOf(tally.tracked.get(part) ?? { target: 0, reached: 0 })[share],
        ),
        key: `${name}/${parts[part].address}`,
      }));
    return [
      ...[...new Set([...counted, ...BUILT_IN_EVENTS.keys()])].map((event) => ({
        ...measure("Events", events.shownName(event), (_, world) => world.tally.events[event], true),
        isStored: counted.includes(event),
      })),
      ...Array.from(given, ([name, { lasts }]) => ({
        ...measure("Coverage", interventionNames.names[name], coverage(name)),
        isStored: lasts,
      })),
      ...tracked("TrackedTarget", "target"),
      ...tracked("TrackedCoverage", "reached"),
      measure("Cost", ALL, (_, world) => world.tally.cost, true),
    ];
  }
}

/** By intervention name, the share of the living who hold one. */
function sharesHolding(world: World): number[] {
  const { held, people, plan } = world;
  const holders = plan.interventionNames.names.map(() => 0);
  const lastHolder = holders.map(() => -1);
  const present = people.present();
  for (let from = 0; from < present.length; from += BATCH) {
    const batch = present.subarray(from, from + BATCH);
    held.fetch(batch, batch.length);
    for (let index = 0; index < batch.length; index++) {
      const person = batch[index];
      for (let copy = people.firstHeld[person]; copy >= 0; copy = held.next[copy]) {
        const { name } = held.what(copy);
        holders[name] += +(lastHolder[name] !== person);
        lastHolder[name] = person;
      }
    }
  }
  return holders.map((count) => ratio(count, present.length));
}

const HIV_MEASURES: readonly Measure[] = [
  ...ADULT_GROUPS.map(([group, sexes]) =>
    measure("Prevalence", group, (census) =>
      ratio(sumOver(sexes, census.infectedAdults), sumOver(sexes, census.adults)),
    ),
  ),
  measure("Cascade", "Diagnosed", (census) => ratio(census.diagnosed, census.infected)),
  measure("Cascade", "OnART", (census) => ratio(census.onArt, census.diagnosed)),
  measure("Cascade", "Suppressed", (census) => ratio(census.suppressed, census.onArt)),
];
