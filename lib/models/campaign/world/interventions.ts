// The interventions that people hold. Each waits, at no cost, for the step at which it next has something to do.
import type { PropertyValue } from "../basics/names.js";
import { NEVER } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { BATCH, fetched } from "../state/fetch.js";
import { bitOf } from "../state/people.js";
import { Packed } from "../state/growable.js";
import type { Terms } from "./nodes.js";
import type { Core, Facts } from "./core.js";
import type { Guard } from "./guard.js";
import type { Renumbering } from "../state/state.js";

/** What `start` and `resume` give when the intervention is over. Otherwise they give the steps until it is next due. */
export const DONE = -1;

export type VaccineEffect =
  | "acquire"
  | "transmit"
  | "mortality"
  | "acquireByAct"
  | "transmitByAct"
  | "conceive"
  | "die";

/** A time as the campaign gives it, and the steps after a coordinator's hand-out at which it is over. */
export interface Term {
  days: number;
  steps: number;
}

/** What a class of intervention does. `held` is one person's copy, whose `memo` and `state` are the class's to use. */
export interface BehaviourIn<W> {
  /** It stays with a person beyond the step in which it is given. */
  lasts?: boolean;
  /** Does all its work at hand-out, and never joins the person's list. */
  instead?: (world: W, person: number) => boolean;
  /** Before the common checks. False refuses the hand-out. */
  admits?: (world: W, person: number, self: InterventionIn<W>) => boolean;
  /** A test at hand-out, ahead of the common checks. It is paid for, and held only if this gives true. */
  examines?: (world: W, person: number) => boolean;
  /** At hand-out, once it is held and paid for. */
  given?: (world: W, person: number, held: number) => void;
  /** At the start of its first update. False ends it without a trace. */
  enters?: (world: W, person: number, held: number) => boolean;
  /** Its first update. */
  start?: (world: W, person: number, held: number) => number;
  resume?: (world: W, person: number, held: number) => number;
  /** When it ends, for whatever reason but death. */
  ended?: (world: W, person: number, held: number) => void;
  /** A started copy's change to a multiplier that begins at 1. */
  protects?: (
    multiplier: number,
    effect: VaccineEffect,
    world: W,
    person: number,
    held: number,
    updates: number,
  ) => number;
  /** As partnerships next form, if it has asked the network for that. */
  pairs?: (world: W, person: number, held: number) => void;
  /** For one that keeps a person on ART: has it stop at its next update. */
  interrupt?: (world: W, held: number) => void;
  // What other copies that the person holds may need to know of this one.
  muxer?: number;
  circumcises?: number;
  revaccinationDays?: number;
  // For the warnings about offers that come just too soon.
  /** How long a copy is held, if that is fixed. */
  term?: Term;
  /** How long a copy makes the class itself turn another away, if that is fixed. */
  bar?: Term;
  /** Raised as it runs out, while it is still held. */
  lastEvent?: number;
  /** What it hands out at once. */
  parts?: readonly (InterventionIn<W> | undefined)[];
}

const NO_BEHAVIOUR: Record<keyof BehaviourIn<unknown>, undefined> = {
  lasts: undefined,
  instead: undefined,
  admits: undefined,
  examines: undefined,
  given: undefined,
  enters: undefined,
  start: undefined,
  resume: undefined,
  ended: undefined,
  protects: undefined,
  pairs: undefined,
  interrupt: undefined,
  muxer: undefined,
  circumcises: undefined,
  revaccinationDays: undefined,
  term: undefined,
  bar: undefined,
  lastEvent: undefined,
  parts: undefined,
};

/** Every intervention has this one shape, which keeps the loop over them fast. */
export class InterventionIn<W> implements Terms {
  readonly name: number;
  readonly cost: number;
  readonly refusesDuplicates: boolean;
  readonly disqualifying: readonly PropertyValue[];
  readonly disqualifyingBits: number;
  readonly newProperty: PropertyValue | undefined;
  readonly behaviour: BehaviourIn<W>;

  constructor(
    readonly part: number,
    terms: Terms,
    behaviour: BehaviourIn<W>,
  ) {
    this.name = terms.name;
    this.cost = terms.cost;
    this.refusesDuplicates = terms.refusesDuplicates;
    this.disqualifying = terms.disqualifying;
    this.disqualifyingBits = terms.disqualifying.reduce((bits, { value }) => bits | bitOf(value), 0);
    this.newProperty = terms.newProperty;
    this.behaviour = { ...NO_BEHAVIOUR, ...behaviour };
  }
}

const NEW = -1;
const FINISHED = -2;

const WORDS = 8;

const chains = new Int32Array(BATCH);

export interface Holder<W> extends Core {
  readonly plan: Facts & { readonly interventions: readonly InterventionIn<W>[] };
  readonly guard: Guard;
  readonly gate:
    | { readonly holds: Uint8Array; ask(world: W, intervention: InterventionIn<W>, person: number): boolean }
    | undefined;
  setProperty(person: number, value: PropertyValue): void;
  wakeSoon(person: number): void;
}

/** Each person's list is a chain of copies. A copy is its index in each 32-bit field. */
export class Held<W extends Holder<W>> extends Packed {
  private memo = new Float64Array();
  next = new Int32Array();
  /** The step of its next update, or NEW or FINISHED. */
  private dueStep = new Int32Array();
  /** The step of its first update. NEVER before that. */
  startStep = new Int32Array();
  state = new Int32Array();
  private part = new Int32Array();
  private firstFree = -1;
  private readonly walked: number[] = [];
  /** By name, how many people hold a copy that lasts. It is counted afresh for a restored trial, and so is not state. */
  readonly holders: number[];

  constructor(private readonly world: W) {
    super(4 * WORDS);
    this.keepIn(world.state, "held", "firstFree");
    this.holders = world.plan.interventionNames.names.map(() => 0);
    for (let person = 0; person < world.people.count; person++) this.countHolder(person, 1);
  }

  what(held: number): InterventionIn<W> {
    return this.world.plan.interventions[this.part[held]];
  }

  memoOf(held: number): number {
    return this.memo[held >> 1];
  }

  setMemo(held: number, value: number): void {
    this.memo[held >> 1] = value;
  }

  give(intervention: InterventionIn<W>, person: number): boolean {
    const { gate } = this.world;
    return gate !== undefined && gate.holds[intervention.part] === 1
      ? gate.ask(this.world, intervention, person)
      : this.handOver(intervention, person);
  }

  /** Whether `handOver` would go ahead. Asking changes nothing. */
  accepts(intervention: InterventionIn<W>, person: number): boolean {
    const { world } = this;
    const { admits, examines } = intervention.behaviour;
    if (examines) return true;
    return (
      (!admits || admits(world, person, intervention)) &&
      !(intervention.refusesDuplicates && this.has(person, intervention.name)) &&
      !intervention.disqualifying.some(({ key, value }) => world.people.property(person, key) === value)
    );
  }

  /** Gives it, past any gate. */
  handOver(intervention: InterventionIn<W>, person: number): boolean {
    const { world } = this;
    const { instead, admits, examines, given } = intervention.behaviour;
    if (examines && !examines(world, person)) return this.charge(intervention);
    if (admits && !admits(world, person, intervention)) return false;
    if (intervention.refusesDuplicates && this.has(person, intervention.name)) return false;
    if (this.isDisqualified(intervention, person)) return false;
    if (instead) return instead(world, person) && this.charge(intervention);

    const held = this.append(intervention, person);
    world.wakeSoon(person);
    given?.(world, person, held);
    return this.charge(intervention);
  }

  /** Finished copies count until the end of the pass in which they finish, as in EMOD. */
  has(person: number, name: number): boolean {
    for (let held = this.world.people.firstHeld[person]; held >= 0; held = this.next[held])
      if (this.what(held).name === name) return true;
    return false;
  }

  some(person: number, test: (held: number, intervention: InterventionIn<W>) => boolean): boolean {
    for (let held = this.world.people.firstHeld[person]; held >= 0; held = this.next[held])
      if (test(held, this.what(held))) return true;
    return false;
  }

  isAnyDisqualifiedBy(person: number, value: number): boolean {
    for (let held = this.world.people.firstHeld[person]; held >= 0; held = this.next[held]) {
      const { disqualifying, disqualifyingBits } = this.what(held);
      if ((disqualifyingBits & bitOf(value)) === 0) continue;
      for (let index = 0; index < disqualifying.length; index++) if (disqualifying[index].value === value) return true;
    }
    return false;
  }

  isFinished(held: number): boolean {
    return this.dueStep[held] === FINISHED;
  }

  /** How many updates a copy would have had by now, if it had one in every step. */
  updatesOf(held: number, person: number): number {
    return Math.max(0, this.world.lastPassOf(person) - this.startStep[held] + 1);
  }

  /** Updates a person's list, with whatever is added on the way, and gives the step at which it is next due. */
  pass(person: number): number {
    const { world } = this;
    let nextDue = NEVER;
    let hasFinished = false;
    for (let held = world.people.firstHeld[person], length = 1; held >= 0; held = this.next[held], length++) {
      world.guard.checkList(length);
      const intervention = this.what(held);
      const wait = this.isDisqualified(intervention, person) ? DONE : this.update(intervention, person, held);
      if (wait === DONE) {
        intervention.behaviour.ended?.(world, person, held);
        this.dueStep[held] = FINISHED;
        hasFinished = true;
      } else {
        nextDue = Math.min(nextDue, (this.dueStep[held] = Math.min(NEVER, world.step + wait)));
      }
    }
    if (hasFinished) this.removeFinished(person);
    return nextDue;
  }

  /** Walks the lists of a batch of people side by side. */
  fetch(batch: Int32Array, count: number): void {
    const { next, part } = this;
    const { firstHeld } = this.world.people;
    let left = 0;
    for (let index = 0; index < count; index++) left += +((chains[left] = firstHeld[batch[index]]) >= 0);
    let read = 0;
    while (left > 0) {
      const walking = left;
      left = 0;
      for (let index = 0; index < walking; index++) {
        read |= part[chains[index]];
        chains[index] = next[chains[index]];
      }
      for (let index = 0; index < walking; index++) left += +((chains[left] = chains[index]) >= 0);
    }
    fetched[0] = read;
  }

  releaseAll(person: number): void {
    const { people } = this.world;
    if (people.firstHeld[person] < 0) return;
    this.countHolder(person, -1);
    this.next[people.lastHeld[person]] = this.firstFree;
    this.firstFree = people.firstHeld[person];
    people.firstHeld[person] = people.lastHeld[person] = -1;
  }

  protected override renumber(to: Renumbering): void {
    for (let held = 0; held < WORDS * this.count; held += WORDS) this.part[held] = to.part(this.part[held]);
  }

  /** Whether a lasting copy of that name comes in a list from `held` on. */
  private lastsFrom(held: number, name: number): boolean {
    for (; held >= 0; held = this.next[held]) {
      const other = this.what(held);
      if (other.name === name && other.behaviour.lasts) return true;
    }
    return false;
  }

  private countHolder(person: number, change: number): void {
    for (let held = this.world.people.firstHeld[person]; held >= 0; held = this.next[held]) {
      const { name, behaviour } = this.what(held);
      if (behaviour.lasts && !this.lastsFrom(this.next[held], name)) this.holders[name] += change;
    }
  }

  private charge({ cost }: InterventionIn<W>): true {
    this.world.tally.cost += cost * this.world.weight;
    return true;
  }

  private update({ behaviour, newProperty }: InterventionIn<W>, person: number, held: number): number {
    const { world } = this;
    let wait = this.dueStep[held] - world.step;
    if (this.dueStep[held] === NEW) {
      if (behaviour.enters && !behaviour.enters(world, person, held)) return DONE;
      this.startStep[held] = world.step;
      if (newProperty) world.setProperty(person, newProperty);
      wait = behaviour.start ? behaviour.start(world, person, held) : DONE;
    }
    while (wait === 0) wait = behaviour.resume!(world, person, held);
    return wait;
  }

  private isDisqualified(intervention: InterventionIn<W>, person: number): boolean {
    const bits = intervention.disqualifyingBits;
    return (
      bits !== 0 && (bits & this.world.people.propertyBits[person]) !== 0 && this.disqualifies(intervention, person)
    );
  }

  private disqualifies({ disqualifying }: InterventionIn<W>, person: number): boolean {
    for (let index = 0; index < disqualifying.length; index++) {
      if (this.world.people.property(person, disqualifying[index].key) !== disqualifying[index].value) continue;
      this.world.raise(EVENT.InterventionDisqualified, person);
      return true;
    }
    return false;
  }

  private append(intervention: InterventionIn<W>, person: number): number {
    if (intervention.behaviour.lasts && !this.lastsFrom(this.world.people.firstHeld[person], intervention.name))
      this.holders[intervention.name]++;
    let held = this.firstFree;
    if (held < 0) held = WORDS * this.add();
    else this.firstFree = this.next[held];
    this.part[held] = intervention.part;
    this.dueStep[held] = NEW;
    this.startStep[held] = NEVER;
    this.state[held] = 0;
    this.link(person, held);
    return held;
  }

  private link(person: number, held: number): void {
    const { firstHeld, lastHeld } = this.world.people;
    this.next[held] = -1;
    if (firstHeld[person] < 0) firstHeld[person] = held;
    else this.next[lastHeld[person]] = held;
    lastHeld[person] = held;
  }

  /** For a finished copy among those walked. Of several with one name, only the last to finish loses its holder. */
  private countEnd(index: number, length: number): void {
    const { name, behaviour } = this.what(this.walked[index]);
    if (!behaviour.lasts) return;
    for (let at = 0; at < length; at++) {
      const other = this.what(this.walked[at]);
      if (other.name === name && other.behaviour.lasts && (at > index || !this.isFinished(this.walked[at]))) return;
    }
    this.holders[name]--;
  }

  /** EMOD 2.13 keeps the order. Later versions fill each gap with the last entry, which can reorder a step's events. */
  private removeFinished(person: number): void {
    const { walked, world } = this;
    let length = 0;
    for (let held = world.people.firstHeld[person]; held >= 0; held = this.next[held]) walked[length++] = held;
    for (let index = 0; index < length; index++) if (this.isFinished(walked[index])) this.countEnd(index, length);
    world.people.firstHeld[person] = world.people.lastHeld[person] = -1;
    for (let index = 0; index < length; index++) {
      const held = walked[index];
      if (!this.isFinished(held)) {
        this.link(person, held);
        continue;
      }
      this.next[held] = this.firstFree;
      this.firstFree = held;
      if (!world.plan.settings.isLegacy) walked[index--] = walked[--length];
    }
  }
}
