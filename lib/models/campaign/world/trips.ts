import { NEVER } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { LIFE } from "../state/people.js";
import type { Births } from "./births.js";
import type { Core } from "./core.js";
import type { Deaths } from "./deaths.js";
import type { Spread } from "./disease.js";

export interface Trip {
  destination: number;
  /** Days at the destination before coming back. Undefined for the way back, or a move. */
  stay: number | undefined;
  isMove: boolean;
}

interface Surroundings extends Core {
  readonly births: Pick<Births, "foresee">;
  readonly deaths: Pick<Deaths, "foresee">;
  readonly spread: Pick<Spread, "leave" | "forgetLeavers" | "arrive">;
}

/** Journeys between nodes. */
export class Trips {
  private readonly booked = new Map<number, Trip>();
  /** By node: a trip of all its residents, which waits until they are all at home. */
  private readonly families = new Map<number, { trip: Trip; wait: number }>();
  /** For those who have moved. EMOD goes on counting them in the family of their first home, even once dead. */
  private readonly firstHomes = new Map<number, number>();
  /** Those whose family's trip was booked in this step, and so comes before any of their own. */
  private readonly gathered = new Set<number>();
  /** Those who have set out in this step. */
  readonly leaving = new Set<number>();

  constructor(private readonly world: Surroundings) {
    world.state.keepFields("trips", this, ["booked", "families", "firstHomes"]);
  }

  /** `firstStep` is the first in which the wait counts down. A later booking replaces an earlier one. */
  book(person: number, trip: Trip, wait: number, firstStep: number): void {
    const { world } = this;
    if (this.gathered.has(person)) return;
    this.booked.set(person, trip);
    world.people.tripStep[person] = Math.min(NEVER, firstStep + Math.max(1, world.plan.clock.stepsToZero(wait)) - 1);
    world.wake(person, world.people.tripStep[person]);
  }

  /** A later trip replaces one that is still waiting. */
  bookFamily(node: number, trip: Trip, wait: number): void {
    this.families.set(node, { trip, wait });
  }

  /** After the nodes' updates. While some residents are away the wait counts down, and the others stay at home. */
  gatherFamilies(): void {
    if (this.families.size === 0) return;
    const { world } = this;
    const { people } = world;
    const incomplete = new Set<number>();
    const familyOf = (person: number): number => this.firstHomes.get(person) ?? people.home[person];
    for (const [person, first] of this.firstHomes)
      if (people.life[person] === LIFE.gone && people.home[person] !== first) incomplete.add(first);
    for (const node of world.nodes) {
      for (const person of world.occupants(node)) if (familyOf(person) !== node.index) incomplete.add(familyOf(person));
    }
    for (const [node, family] of this.families) {
      const residents = world.occupants(world.nodes[node]).filter((person) => familyOf(person) === node);
      const isReady = residents.length > 0 && !incomplete.has(node);
      for (const person of residents) {
        if (isReady) {
          this.book(person, { ...family.trip }, family.wait, world.step);
          this.gathered.add(person);
        } else if (this.booked.delete(person)) people.tripStep[person] = NEVER;
      }
      if (isReady) this.families.delete(node);
      else family.wait -= world.plan.clock.dt;
    }
  }

  setOut(person: number): void {
    this.world.people.tripStep[person] = NEVER;
    if (this.world.people.life[person] !== LIFE.alive) return;
    this.leaving.add(person);
    // Partners are left now, before the reports count them, though the journey waits for the end of the step.
    this.world.spread.leave(person);
  }

  /** Everyone leaves before anyone arrives. */
  travel(): void {
    const { world } = this;
    const { people } = world;
    const travellers = [...this.leaving].filter((person) => people.life[person] === LIFE.alive);
    this.leaving.clear();
    this.gathered.clear();
    for (const person of travellers) world.raise(EVENT.Emigrating, person);
    const origins = travellers.map((person) => people.node[person]);
    for (const person of travellers) {
      world.nodes[people.node[person]].hasLeavers = true;
      people.node[person] = -1;
    }
    for (const origin of new Set(origins)) world.occupants(world.nodes[origin]);
    if (travellers.length > 0) world.spread.forgetLeavers();

    travellers.forEach((person, index) => {
      const { destination, stay, isMove } = this.booked.get(person)!;
      this.booked.delete(person);
      people.node[person] = destination;
      world.nodes[destination].members.push(person);
      if (isMove && !this.firstHomes.has(person)) this.firstHomes.set(person, people.home[person]);
      if (isMove) people.home[person] = destination;
      if (stay !== undefined)
        this.book(person, { destination: origins[index], stay: undefined, isMove: false }, stay, world.step + 1);
      world.deaths.foresee(person);
      world.births.foresee(person);
      world.raise(EVENT.Immigrating, person);
      world.spread.arrive(person);
    });
  }
}
