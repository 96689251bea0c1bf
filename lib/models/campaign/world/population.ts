import { pick } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import { DAYS_IN_YEAR, NEVER } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import type { Births } from "./births.js";
import type { Core, Place } from "./core.js";
import type { Deaths } from "./deaths.js";
import type { Disease, Spread } from "./disease.js";

const INFANT_MILESTONES = [
  { event: EVENT.SixWeeksOld, days: 42 },
  { event: EVENT.EighteenMonthsOld, days: 540 },
];

interface Surroundings extends Core {
  readonly wanted: Uint8Array;
  readonly births: Pick<Births, "seed" | "foresee">;
  readonly deaths: Pick<Deaths, "foresee">;
  readonly disease: Pick<Disease, "infect">;
  readonly spread: Pick<Spread, "created" | "debut">;
}

/** Makes people, and marks the ages that raise events. */
export class Population {
  private readonly streams: Record<"identity" | "sex" | "age" | "sample" | "prevalence" | "infected", Stream>;
  private readonly propertyStreams: Stream[];

  constructor(private readonly world: Surroundings) {
    const named = (name: string): Stream => world.random.named(`people/${name}`);
    this.streams = {
      identity: named("identity"),
      sex: named("sex"),
      age: named("age"),
      sample: named("sample"),
      prevalence: named("prevalence"),
      infected: named("infected"),
    };
    this.propertyStreams = world.plan.personProperties.keys.names.map((key) => named(`property/${key}`));
  }

  populate(): void {
    const { world, streams } = this;
    world.people.reserve(Math.ceil(world.plan.initialPeople * 1.05) + 256);
    for (const node of world.nodes) {
      const { id, population, ageOf, prevalenceOf, femaleShareOf } = node.setup;
      const femaleShare = femaleShareOf(world.random.named("people/female share").uniform(id, 0));
      const prevalence = prevalenceOf?.(streams.prevalence.uniform(id, 0)) ?? 0;
      for (let index = 0; index < population; index++) {
        if (world.weight !== 1 && streams.sample.uniform(id, index) * world.weight >= 1) continue;
        const luck = streams.identity.whole(id, index);
        const person = this.add(node, luck, ageOf(streams.age.uniform(luck, 0)), true, femaleShare);
        if (prevalence > 0 && streams.infected.uniform(luck, 0) < prevalence) world.disease.infect(person, -1);
      }
    }
  }

  add(node: Place, luck: number, age: number, isFounder = false, femaleShare = 0.5): number {
    const { world } = this;
    const { people } = world;
    const person = people.create();
    people.luck[person] = luck;
    people.female[person] = Number(this.streams.sex.uniform(luck, 0) < femaleShare);
    people.ageAtStart[person] = age - world.agePerStep * (world.lastAgeingOf(person) + 1);
    people.node[person] = people.home[person] = node.index;
    node.members.push(person);
    const { properties } = node.setup;
    for (let key = 0; key < properties.length; key++) {
      const { values, shares, certain } = properties[key];
      people.setProperty(person, key, certain ?? values[pick(this.propertyStreams[key].uniform(luck, 0), shares)]);
    }
    world.spread.created(person);
    world.deaths.foresee(person);
    if (isFounder) world.births.seed(person);
    world.births.foresee(person);
    this.bookMilestone(person);
    return person;
  }

  /** Right after the person has aged. */
  reachMilestone(person: number): void {
    const { world } = this;
    const age = world.age(person);
    if (this.hasJustPassed(age, Math.floor(age / DAYS_IN_YEAR) * DAYS_IN_YEAR))
      world.raise(EVENT.HappyBirthday, person);
    if (this.hasJustPassed(age, world.people.debutAge[person])) world.spread.debut(person);
  }

  /** At the end of the person's update. */
  leaveMilestone(person: number): void {
    const age = this.world.age(person);
    for (const { event, days } of INFANT_MILESTONES) if (this.hasJustPassed(age, days)) this.world.raise(event, person);
    this.bookMilestone(person);
  }

  private hasJustPassed(age: number, days: number): boolean {
    return age >= days && age - this.world.agePerStep < days;
  }

  bookMilestone(person: number): void {
    const { world } = this;
    const age = world.age(person);
    let next = world.people.debutAge[person] > age ? world.people.debutAge[person] : Infinity;
    if (world.wanted[EVENT.HappyBirthday]) next = Math.min(next, (Math.floor(age / DAYS_IN_YEAR) + 1) * DAYS_IN_YEAR);
    for (const { event, days } of INFANT_MILESTONES) if (world.wanted[event] && days > age) next = Math.min(next, days);
    // Waking a step early, through rounding, only books the milestone again.
    const steps = Math.max(1, Math.ceil((next - age) / world.agePerStep - 1e-9));
    world.people.milestoneStep[person] = Math.min(NEVER, world.lastAgeingOf(person) + steps);
    world.wake(person, world.people.milestoneStep[person]);
  }
}
