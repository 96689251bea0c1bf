import { exponential, poisson } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import { Calendar } from "../state/calendar.js";
import { DAYS_IN_YEAR, NEVER, PREGNANCY_DAYS } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { BATCH } from "../state/fetch.js";
import { LIFE } from "../state/people.js";
import type { Core, Place } from "./core.js";
import type { Disease } from "./disease.js";

const MOTHERS_AGES = { above: 14 * DAYS_IN_YEAR, below: 45 * DAYS_IN_YEAR };
const DAYS_LEFT_AT = { twelveWeeks: PREGNANCY_DAYS - 12 * 7, fourteenWeeks: PREGNANCY_DAYS - 14 * 7 };

const batch = new Int32Array(BATCH);

interface Surroundings extends Core {
  readonly disease: Pick<Disease, "maternalFactor">;
  readonly held: { fetch(batch: Int32Array, count: number): void };
  readonly population: { add(node: Place, luck: number, age: number): number };
  readonly protection: { multiplier(person: number, effect: "conceive"): number };
  passOn(source: number, person: number): void;
}

/** Births: at a rate for each node, or from individual pregnancies. */
export class Births {
  private readonly calendar: Calendar;
  private readonly streams: Record<
    "conception" | "prevention" | "length" | "atStart" | "count" | "child" | "infection",
    Stream
  >;

  constructor(private readonly world: Surroundings) {
    this.calendar = world.state.keep("births/calendar", new Calendar(world.plan.clock.steps));
    const named = (name: string): Stream => world.random.named(`births/${name}`);
    this.streams = {
      conception: named("conception"),
      prevention: named("prevention"),
      length: named("length"),
      atStart: named("at start"),
      count: named("count"),
      child: named("child"),
      infection: named("infection"),
    };
  }

  isPossibleMother(person: number): boolean {
    const age = this.world.age(person);
    return this.world.people.female[person] === 1 && age > MOTHERS_AGES.above && age < MOTHERS_AGES.below;
  }

  isPregnant(person: number): boolean {
    return this.world.people.dueStep[person] > 0;
  }

  /** Some women are pregnant when the simulation begins. */
  seed(person: number): void {
    const { people, nodes, plan } = this.world;
    const { fertility } = nodes[people.node[person]].setup;
    if (!fertility || !this.isPossibleMother(person)) return;
    const luck = people.luck[person];
    const chance = PREGNANCY_DAYS * plan.settings.x_Birth * fertility.rateAt(this.world.age(person), 0);
    if (this.streams.atStart.uniform(luck, 0) < chance)
      this.carry(person, PREGNANCY_DAYS * this.streams.atStart.uniform(luck, 1), -1);
  }

  /** Finds the step of a woman's next conception with one draw. */
  foresee(person: number, firstStep: number = this.world.lastPassOf(person) + 1): void {
    const { people, nodes, plan, agePerStep } = this.world;
    const { fertility } = nodes[people.node[person]].setup;
    if (!fertility || people.female[person] === 0 || this.isPregnant(person)) return;
    const age = people.ageAtStart[person] + agePerStep;
    const first = Math.max(firstStep, Math.floor(this.stepsIn(MOTHERS_AGES.above - age)) + 1);
    const end = Math.min(plan.clock.steps, Math.ceil(this.stepsIn(MOTHERS_AGES.below - age)));
    const hazard = exponential(this.streams.conception.uniform(people.luck[person], first));
    this.book(person, fertility.stepOfEvent(hazard, first, end, age, agePerStep, 1, first > firstStep));
  }

  update(): void {
    const { world, calendar } = this;
    calendar.open(world.step, world.people.maternityStep);
    for (let woman = calendar.next(-1), fetchedTo = -1; woman >= 0; woman = calendar.next(woman)) {
      if (woman > fetchedTo) {
        const count = calendar.peek(woman, batch);
        fetchedTo = batch[count - 1];
        world.people.fetchMothers(batch, count);
        world.held.fetch(batch, count);
      }
      if (world.people.life[woman] === LIFE.gone) continue;
      if (this.isPregnant(woman)) this.advance(woman);
      else if (this.isPrevented(woman)) this.foresee(woman, world.step + 1);
      else {
        this.carry(
          woman,
          PREGNANCY_DAYS - world.plan.clock.dt * this.streams.length.uniform(world.people.luck[woman], world.step),
          world.step,
        );
        world.raise(EVENT.Pregnant, woman);
      }
    }
    for (const node of world.nodes) if (node.setup.birthRate > 0) this.bearAtRate(node);
  }

  private stepsIn(daysOfAge: number): number {
    const { agePerStep } = this.world;
    return agePerStep > 0 ? daysOfAge / agePerStep : Math.sign(daysOfAge) * NEVER;
  }

  private isPrevented(woman: number): boolean {
    const { protection, people, step } = this.world;
    const left = protection.multiplier(woman, "conceive");
    return left < 1 && this.streams.prevention.uniform(people.luck[woman], step) >= left;
  }

  private book(woman: number, step: number): void {
    this.world.people.maternityStep[woman] = step;
    this.calendar.book(woman, step);
  }

  private carry(woman: number, daysLeft: number, since: number): void {
    const { people } = this.world;
    const { clock } = this.world.plan;
    // EMOD marks a stage in the last step before it is reached.
    people.twelveWeeksStep[woman] = since + Math.floor((daysLeft - DAYS_LEFT_AT.twelveWeeks) / clock.dt);
    people.fourteenWeeksStep[woman] = since + Math.floor((daysLeft - DAYS_LEFT_AT.fourteenWeeks) / clock.dt);
    people.dueStep[woman] = since + Math.max(1, clock.stepsToZero(daysLeft)) + 1;
    this.bookStage(woman, since);
  }

  private bookStage(woman: number, after: number): void {
    const { twelveWeeksStep, fourteenWeeksStep, dueStep } = this.world.people;
    if (twelveWeeksStep[woman] > after) this.book(woman, twelveWeeksStep[woman]);
    else this.book(woman, fourteenWeeksStep[woman] > after ? fourteenWeeksStep[woman] : dueStep[woman] - 1);
  }

  private advance(woman: number): void {
    const { world } = this;
    const { people, step } = world;
    if (world.plan.settings.Simulation_Type === "HIV_SIM") {
      if (people.twelveWeeksStep[woman] === step) world.raise(EVENT.TwelveWeeksPregnant, woman);
      if (people.fourteenWeeksStep[woman] === step) world.raise(EVENT.FourteenWeeksPregnant, woman);
    }
    if (step < people.dueStep[woman] - 1) return this.bookStage(woman, step);

    people.dueStep[woman] = 0;
    world.raise(EVENT.GaveBirth, woman);
    this.bear(
      world.nodes[people.node[woman]],
      this.streams.child.whole(people.luck[woman], step),
      people.infected[woman] && world.disease.maternalFactor(woman),
      woman,
    );
    this.foresee(woman, step + 1);
  }

  private bearAtRate(node: Place): void {
    const { world } = this;
    const { Birth_Rate_Dependence: dependence, x_Birth } = world.plan.settings;
    const present = world.occupants(node);
    const mothers =
      dependence === "DEMOGRAPHIC_DEP_RATE" ? present.filter((person) => this.isPossibleMother(person)) : present;
    const parents = dependence === "FIXED_BIRTH_RATE" ? 1 / world.weight : mothers.length;
    const births = poisson(
      this.streams.count.uniform(node.setup.id, world.step),
      node.setup.birthRate * x_Birth * world.plan.clock.dt * parents,
    );
    const children = this.streams.child.numbered(node.setup.id);
    const isPassedOn = births > 0 && world.plan.settings.Enable_Maternal_Infection_Transmission;
    const prevalence = isPassedOn
      ? mothers.filter((person) => world.people.infected[person]).length / mothers.length
      : 0;
    for (let child = 0; child < births; child++) this.bear(node, children.whole(child, world.step), prevalence);
  }

  /** `exposure` scales the chance that an infected mother infects her child. */
  private bear(node: Place, luck: number, exposure: number, mother = -1): void {
    const { world } = this;
    const child = world.population.add(node, luck, 0);
    const { Enable_Maternal_Infection_Transmission: isPassedOn, Maternal_Infection_Transmission_Probability: chance } =
      world.plan.settings;
    if (isPassedOn && this.streams.infection.uniform(luck, 0) < exposure * chance) world.passOn(mother, child);
    world.tally.births += world.weight;
    world.raise(EVENT.Births, child);
  }
}
