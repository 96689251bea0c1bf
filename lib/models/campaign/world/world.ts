import { pick } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import type { PropertyValue } from "../basics/names.js";
import { Births } from "./births.js";
import { Calendar } from "../state/calendar.js";
import { Chance, type Decision } from "./chance.js";
import { NEVER } from "../basics/clock.js";
import type { Core, Place, Tally } from "./core.js";
import { Deaths } from "./deaths.js";
import type { Disease, Spread } from "./disease.js";
import { EVENT, FREQUENT_EVENTS } from "../basics/event-names.js";
import type { GateIn } from "./gate.js";
import { Guard } from "./guard.js";
import { Held } from "./interventions.js";
import { NodeIn } from "./nodes.js";
import { BATCH } from "../state/fetch.js";
import { LIFE, People } from "../state/people.js";
import { Population } from "./population.js";
import { Protection } from "./protection.js";
import { Trips } from "./trips.js";
import type { ScriptIn } from "./script.js";
import { type Renumbering, State } from "../state/state.js";
import { Timetable } from "./timetable.js";

const batch = new Int32Array(BATCH);

/** Watches a trial, and changes it only through a `gate`. */
export interface Observer {
  /** A trial has at most one. */
  gate?: GateIn<World>;
  /** The events that it wants to hear. */
  events?: readonly number[];
  /** Declares what it remembers from step to step, under names that begin with `name`. */
  keepIn?(state: State, name: string): void;
  onEvent?(world: World, event: number, person: number): void;
  /** Just before people's updates. */
  onStart?(world: World): void;
  /** After everyone's update, before births and burials. */
  onSample?(world: World): void;
  onStepEnd?(world: World): void;
}

/**
 * One trial. A step visits only the people who have something due in it, in EMOD's order of work.
 * Every field has a value from the start, since adding one later makes V8 compile the whole engine again.
 */
export class World implements Core {
  step = 0;
  /** How many real people each simulated one stands for. */
  readonly weight: number;
  readonly agePerStep: number;
  readonly random: Stream;
  readonly tally: Tally;
  /** By event: whether anything hears it. The frequent ones are otherwise not raised. */
  readonly wanted: Uint8Array;
  /** By event: whether an observer hears it, or a listener ever has. Any other is only tallied. */
  readonly heard: Uint8Array;
  readonly people: People;
  readonly nodes: NodeIn<World>[];
  readonly held: Held<World>;
  readonly guard: Guard;
  readonly gate: GateIn<World> | undefined;
  readonly protection: Protection<World>;
  readonly trips: Trips;
  readonly population: Population;
  readonly births: Births;
  readonly deaths: Deaths;
  readonly disease: Disease;
  readonly spread: Spread;
  /** The person who has just aged, and whose infection has yet to advance in this step. */
  ageing = -1;
  /** While an infection is being passed on: from whom and in which relationship, each −1 where there is none. */
  passing: { source: number; couple: number } | undefined = undefined;
  /** The property that the latest PropertyChange was raised for. */
  changedKey = -1;
  private readonly infected: number[] = [];
  private readonly errands: { part: number; who: number; detail: number }[] = [];
  private memories = new Map<number | string, object>();
  private readonly timetable: Timetable<World>;
  readonly chance: Chance;
  private readonly calendar: Calendar;
  private readonly watchers: (Observer[] | undefined)[];
  /** The person whose update is under way: −1 before the first of a step, and NEVER after the last. */
  private cursor = -1;
  /** Whether that person's interventions have had their pass. */
  private isPastPass = false;
  /** The updates that the gate has interrupted. It is empty between steps. */
  private readonly detained: { person: number; nextDue: number; isMilestone: boolean }[] = [];

  constructor(
    readonly plan: ScriptIn<World>,
    streams: { root: Stream; decisions: readonly Stream[] },
    trial: number,
    private readonly observers: readonly Observer[],
    readonly state = new State(),
  ) {
    const { clock, settings, events } = plan;
    this.gate = observers.find(({ gate }) => gate)?.gate;
    this.weight = settings.weight;
    this.agePerStep = settings.ages ? clock.dt : 0;
    this.random = streams.root.numbered(trial);
    this.chance = new Chance(streams.decisions, trial);
    this.calendar = state.keep("calendar", new Calendar(clock.steps));
    this.tally = {
      events: new Float64Array(events.names.length),
      cost: 0,
      births: 0,
      tracked: new Map(),
    };
    const fields = ["step", "tally", "changedKey", "infected", "errands", "memories"];
    state.keepFields("world", this, fields, (to) => this.renumber(to));
    this.watchers = events.names.map((_, event) => {
      const watching = observers.filter((observer) => observer.events?.includes(event));
      return watching.length > 0 ? watching : undefined;
    });
    this.heard = Uint8Array.from(this.watchers, (watching) => Number(watching !== undefined));
    this.wanted = Uint8Array.from(events.names, (_, event) =>
      Number(!FREQUENT_EVENTS.has(event) || plan.counted.includes(event) || Boolean(this.watchers[event])),
    );

    this.people = new People(plan.personProperties.keys.names.length);
    this.people.keepIn(state, "people");
    this.nodes = plan.nodes.map((setup, index) => {
      const properties = setup.nodeProperties.map(
        ({ values, shares, certain }, key) =>
          certain ??
          values[
            pick(this.random.named(`node property/${plan.nodeProperties.keys.names[key]}`).uniform(setup.id, 0), shares)
          ],
      );
      return new NodeIn<World>(this, index, setup, properties);
    });
    this.held = new Held<World>(this);
    this.guard = new Guard(this);
    this.protection = new Protection<World>(this);
    this.trips = new Trips(this);
    this.population = new Population(this);
    this.births = new Births(this);
    this.deaths = new Deaths(this);
    this.disease = plan.diseaseIn(this);
    this.spread = plan.spreadIn(this);
    this.timetable = new Timetable<World>(this);
    observers.forEach((observer, index) => observer.keepIn?.(state, `observer/${index}`));
    state.checkAllTaken();
    if (state.isNew) this.population.populate();
  }

  get year(): number {
    return this.plan.clock.years[this.step];
  }

  /** One step, in EMOD's order of work. */
  advance(): void {
    this.gate?.open(this);
    this.timetable.update();
    this.spread.mix();
    for (const node of this.nodes) node.update();
    this.trips.gatherFamilies();
    this.spread.prepareExposures();
    for (const observer of this.observers) observer.onStart?.(this);
    this.updatePeople();
    for (const { part, who, detail } of this.errands.splice(0)) this.plan.errands[part](this, who, detail);
    for (const observer of this.observers) observer.onSample?.(this);
    this.births.update();
    this.deaths.bury();
    this.trips.travel();
    this.protection.forgetOld();
    for (const observer of this.observers) observer.onStepEnd?.(this);
    this.step++;
    this.cursor = -1;
  }

  /** Runs the node's listeners, in order, before it returns. */
  raise(event: number, person: number): void {
    if (event < 0) return;
    this.tally.events[event] += this.weight;
    if (this.heard[event] === 1) this.deliver(event, person);
  }

  /** Runs a part's errand once everyone has had their update, which may be in the next step. */
  putOff(part: number, who: number, detail = 0): void {
    this.errands.push({ part, who, detail });
  }

  /** Plain data that lasts for the trial. Its owner is a part, or a name that a class's parts share. */
  memoryOf<Memory extends object>(owner: number | string, fresh: () => Memory): Memory {
    if (!this.memories.has(owner)) this.memories.set(owner, fresh());
    return this.memories.get(owner) as Memory;
  }

  draw(decision: Decision, person: number): number {
    return this.chance.draw(decision, this.people.luck[person], this.step);
  }

  drawForNode(decision: Decision, node: Place): number {
    return this.chance.draw(decision, node.setup.id, this.step);
  }

  happens(chance: number, decision: Decision, person: number): boolean {
    return chance >= 1 || (chance > 0 && this.draw(decision, person) < chance);
  }

  /** In days. */
  age(person: number): number {
    return this.people.ageAtStart[person] + this.agePerStep * (person <= this.cursor ? this.step + 1 : this.step);
  }

  /** The latest step in which the person has aged, and their infection has advanced. */
  lastAgeingOf(person: number): number {
    return person <= this.cursor ? this.step : this.step - 1;
  }

  /** The latest step whose pass over the person's interventions is over. */
  lastPassOf(person: number): number {
    return person < this.cursor || (person === this.cursor && this.isPastPass) ? this.step : this.step - 1;
  }

  /** Those who are in a node. The list is the node's own, so copy it if people may be added while it is walked. */
  occupants(node: Place): readonly number[] {
    if (!node.hasLeavers) return node.members;
    const { node: nodes, life } = this.people;
    // The old list may be being walked. This is several times as fast as `filter`.
    const members = node.members.slice();
    let kept = 0;
    for (let index = 0; index < members.length; index++) {
      const person = members[index];
      if (nodes[person] === node.index && life[person] !== LIFE.gone) members[kept++] = person;
    }
    members.length = kept;
    node.members = members;
    node.hasLeavers = false;
    return node.members;
  }

  setProperty(person: number, { key, value }: PropertyValue): void {
    const { people } = this;
    const isChange = people.property(person, key) !== value;
    if (isChange) people.setProperty(person, key, value);
    this.spread.propertySet(person, key);
    if (!isChange) return;
    // Interventions that have had their turn notice a disqualifying value in the next step.
    if (this.held.isAnyDisqualifiedBy(person, value)) this.wake(person, this.lastAgeingOf(person) + 1);
    this.changedKey = key;
    this.raise(EVENT.PropertyChange, person);
  }

  passOn(source: number, person: number, couple = -1): void {
    this.passing = { source, couple };
    this.disease.infect(person, -1);
    this.passing = undefined;
  }

  markInfected(person: number): void {
    const { people } = this;
    people.infected[person] = people.newlyInfected[person] = 1;
    if (!people.listed[person]) this.infected.push(person);
    people.listed[person] = 1;
    this.wake(person, this.lastAgeingOf(person) + 1);
    this.spread.infected(person);
  }

  infectedPeople(): readonly number[] {
    const { infected, people } = this;
    let kept = 0;
    for (let index = 0; index < infected.length; index++) {
      const person = infected[index];
      if (people.infected[person] && people.life[person] !== LIFE.gone) infected[kept++] = person;
      else people.listed[person] = 0;
    }
    infected.length = kept;
    return infected;
  }

  /** Sees that the person has an update no later than a step. */
  wake(person: number, step: number): void {
    if (step >= this.people.wakeStep[person] || (step === this.step && person <= this.cursor)) return;
    this.people.wakeStep[person] = step;
    if (step === this.step) this.calendar.admit(person);
    else this.calendar.book(person, step);
  }

  /** Sees that the person's next pass is not skipped. */
  wakeSoon(person: number): void {
    this.wake(person, this.lastPassOf(person) + 1);
  }

  private deliver(event: number, person: number): void {
    const watchers = this.watchers[event];
    if (watchers) for (const watcher of watchers) watcher.onEvent!(this, event, person);
    const node = this.nodes[this.people.node[person]];
    const listeners = node.listeners[event];
    if (!listeners) return;
    this.guard.enter(event);
    for (let index = 0; index < listeners.length; index++)
      listeners[index].hear(this, node, listeners[index].memory, person, event);
    this.guard.leave();
  }

  private renumber(to: Renumbering): void {
    const { tally } = this;
    const events = new Float64Array(this.plan.events.names.length);
    tally.events.forEach((count, event) => count > 0 && (events[to.event(event)] = count));
    tally.events = events;
    tally.tracked = new Map(Array.from(tally.tracked, ([part, shares]) => [to.part(part), shares]));
    for (const errand of this.errands) errand.part = to.part(errand.part);
    this.memories = new Map(
      Array.from(this.memories, ([owner, memory]) => [typeof owner === "number" ? to.part(owner) : owner, memory]),
    );
  }

  private updatePeople(): void {
    const { calendar, wanted } = this;
    calendar.open(this.step, this.people.wakeStep);
    if (wanted[EVENT.EveryUpdate] || wanted[EVENT.ExposureComplete]) {
      for (const node of this.nodes) for (const person of this.occupants(node)) calendar.admit(person);
    }
    for (let person = calendar.next(-1), fetchedTo = -1; person >= 0; person = calendar.next(person)) {
      if (person > fetchedTo) {
        const count = calendar.peek(person, batch);
        fetchedTo = batch[count - 1];
        this.people.fetch(batch, count);
        this.held.fetch(batch, count);
      }
      if (this.people.life[person] === LIFE.alive) this.updatePerson(person);
    }
    this.cursor = NEVER;
    if (!this.gate) return;
    this.gate.settle(this);
    for (const { person, nextDue, isMilestone } of this.detained.splice(0))
      this.finishUpdate(person, nextDue, isMilestone);
  }

  private updatePerson(person: number): void {
    const { people, step, disease } = this;
    this.cursor = person;
    this.isPastPass = false;
    people.wakeStep[person] = NEVER;
    const isMilestone = people.milestoneStep[person] <= step;
    this.ageing = person;
    if (isMilestone) this.population.reachMilestone(person);
    this.ageing = -1;
    if (people.diseaseStep[person] <= step) disease.advance(person);
    const nextDue = people.life[person] === LIFE.alive ? this.held.pass(person) : NEVER;
    this.isPastPass = true;
    if (this.gate?.detains(person)) this.detained.push({ person, nextDue, isMilestone });
    else this.finishUpdate(person, nextDue, isMilestone);
  }

  private finishUpdate(person: number, nextDue: number, isMilestone: boolean): void {
    const { people, step } = this;
    if (this.wanted[EVENT.EveryUpdate]) this.raise(EVENT.EveryUpdate, person);
    this.spread.expose(person);
    if (this.wanted[EVENT.ExposureComplete]) this.raise(EVENT.ExposureComplete, person);
    if (
      people.life[person] === LIFE.alive &&
      (this.plan.altersDeaths ? this.deaths.strikes(person) : people.deathStep[person] <= step)
    )
      this.deaths.kill(person, EVENT.NonDiseaseDeaths);
    if (people.tripStep[person] <= step) this.trips.setOut(person);
    if (people.newlyInfected[person]) {
      people.newlyInfected[person] = 0;
      this.raise(EVENT.NewInfectionEvent, person);
    }
    if (isMilestone) this.population.leaveMilestone(person);
    const next = Math.min(
      nextDue,
      people.deathStep[person],
      people.milestoneStep[person],
      people.diseaseStep[person],
      people.tripStep[person],
    );
    this.wake(person, Math.max(step + 1, next));
  }
}
