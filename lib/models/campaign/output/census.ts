import type { PersonTest } from "../compile/define.js";
import { hivOf, STAGE } from "../diseases/hiv.js";
import { networkOf } from "../network/network.js";
import { RELATIONSHIP_WORDS } from "../network/relationships.js";
import { TYPE_COUNT } from "../setup/society.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { CHART } from "../state/people.js";
import { BATCH } from "../state/fetch.js";
import type { World } from "../world/world.js";

const LOW_CD4 = 200;
const counters = (length: number): number[] => Array.from({ length }, () => 0);

/** Head counts in one step. Pairs are for men, then women. EMOD takes some before people's updates, and most after. */
export class Census {
  population = 0;
  infectedAtStart = 0;
  symptomaticAtStart = 0;
  shed = 0;
  susceptible = 0;
  waning = 0;
  immune = 0;
  exposed = 0;
  infectious = 0;

  adults = counters(2);
  infectedAdults = counters(2);
  postDebut = 0;
  single = counters(2);
  paired = 0;
  everPaired = 0;
  infectedEverPaired = 0;
  circumcised = 0;
  relationships = counters(TYPE_COUNT);
  /** Those whose acts are counted. Some end within the step, as a partner dies. */
  relationshipsAtStart = counters(TYPE_COUNT);
  acts = counters(TYPE_COUNT);
  actsWithCondoms = counters(TYPE_COUNT);
  /** Relationships that a campaign began outside the queues, and the step's infections within them. */
  outside = 0;
  infectedOutside = 0;
  /** Weighted, since the trial began. */
  readonly earlierInfections: number;

  infected = 0;
  byStage = counters(STAGE.onArt + 1);
  failingArt = 0;
  dropouts = 0;
  /** Off ART and on it, and then with a low count and not. */
  byCd4 = [counters(2), counters(2)];
  diagnosed = 0;
  onArt = 0;
  suppressed = 0;
  /** How many pass each of the tests that `finish` was given. */
  readonly passing = new Map<PersonTest, number>();
  private readonly silentAtStart = new Set<number>();

  /** Before people's updates. `everSymptomatic` counts the onsets of earlier steps, among those who outlived them. */
  constructor(
    private readonly world: World,
    readonly everSymptomatic: number,
  ) {
    const { disease, plan } = world;
    this.earlierInfections = world.tally.events[EVENT.NewInfectionEvent];
    for (const node of world.nodes) this.population += world.occupants(node).length;
    for (const person of world.infectedPeople()) {
      this.infectedAtStart++;
      this.symptomaticAtStart += Number(disease.isSymptomatic(person));
      const shed = disease.infectiousness(person) * disease.transmissibility(person);
      this.shed += shed;
      if (shed === 0) this.silentAtStart.add(person);
    }
    if (plan.settings.Simulation_Type !== "GENERIC_SIM") this.countRelationships(true);
  }

  /** During them, at each STINewInfection. */
  noteInfection(): void {
    const couple = this.world.passing?.couple ?? -1;
    if (couple >= 0 && networkOf(this.world).relationships.isOutside(couple)) this.infectedOutside++;
  }

  /** After them. The step's dead are still counted. */
  finish(tests: readonly PersonTest[]): void {
    const { world } = this;
    const type = world.plan.settings.Simulation_Type;
    const present = world.people.present();
    this.countInfections(present, type === "HIV_SIM");
    if (type !== "GENERIC_SIM") {
      this.countPartners(present);
      this.countRelationships(false);
    }
    for (const test of tests) {
      let count = 0;
      for (const person of present) count += Number(test(world, person));
      this.passing.set(test, count);
    }
  }

  private countInfections(present: Int32Array, isHiv: boolean): void {
    const { disease, people } = this.world;
    for (let index = 0; index < present.length; index++) {
      const person = present[index];
      if (people.infected[person]) {
        this.infected++;
        if (!this.silentAtStart.has(person) && disease.infectiousness(person) > 0) this.infectious++;
        else this.exposed++;
        if (isHiv) this.countHiv(person);
        continue;
      }
      const susceptibility = disease.susceptibility(person);
      if (susceptibility >= 1) this.susceptible++;
      else if (susceptibility > 0) this.waning++;
      else this.immune++;
    }
  }

  /** With few branches, since a processor cannot foresee any of this. */
  private countPartners(present: Int32Array): void {
    const { world, adults, infectedAdults, single } = this;
    const { female, infected, circumcision, debutAge } = world.people;
    const { suitors } = networkOf(world);
    const { leaving } = world.trips;
    for (let index = 0; index < present.length; index++) {
      const person = present[index];
      const age = world.age(person);
      const years = age / DAYS_IN_YEAR;
      const isAged15To49 = +(years >= 15) & +(years < 50);
      adults[female[person]] += isAged15To49;
      infectedAdults[female[person]] += isAged15To49 & infected[person];
      this.circumcised += +(circumcision[person] >= 0);
      // A campaign can give a partner to someone who has had no debut.
      const isAdult = +(age >= debutAge[person]);
      this.postDebut += isAdult;
      // EMOD counts a traveller as single on the way, even if their relationships are only paused.
      const isPaired = leaving.size > 0 && leaving.has(person) ? 0 : +(suitors.partnerCountOf(person) > 0);
      this.paired += isPaired;
      single[female[person]] += isAdult & ~isPaired;
      const hasPaired = +suitors.hasEverPaired(person);
      this.everPaired += hasPaired;
      this.infectedEverPaired += hasPaired & infected[person];
    }
  }

  private countHiv(person: number): void {
    const hiv = hivOf(this.world);
    const isOnArt = Number(hiv.isOnArt(person));
    this.byStage[hiv.stageOf(person)]++;
    if (hiv.stageOf(person) === STAGE.aids) this.failingArt += isOnArt;
    this.dropouts += Number(hiv.isDropout(person));
    this.byCd4[isOnArt][Number(hiv.cd4(person) >= LOW_CD4)]++;
    this.diagnosed += Number(isOnArt === 1 || (this.world.people.chart[person] & CHART.toldPositive) !== 0);
    this.onArt += isOnArt;
    this.suppressed += Number(hiv.isSuppressed(person));
  }

  private countRelationships(isStart: boolean): void {
    const { relationships, acts } = networkOf(this.world);
    const { isLegacy, Inset_Chart_Include_Coital_Acts } = this.world.plan.settings;
    if (isStart && (isLegacy || !Inset_Chart_Include_Coital_Acts)) return;
    for (let couple = 0; couple < relationships.limit; couple += RELATIONSHIP_WORDS) {
      if (isStart && couple % (BATCH * RELATIONSHIP_WORDS) === 0) relationships.fetchFrom(couple);
      if (relationships.endStep[couple] < 0 || (relationships.paused[couple] && !isLegacy)) continue;
      const type = relationships.type[couple];
      const count = isStart ? acts.count(couple) : 0;
      this.acts[type] += count;
      if (count > 0) this.actsWithCondoms[type] += acts.withCondom(couple, count);
      (isStart ? this.relationshipsAtStart : this.relationships)[type]++;
      if (!isStart && relationships.isOutside(couple)) this.outside++;
    }
  }
}
