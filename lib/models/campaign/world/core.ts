// What every system may use of the world. Each declares what more it needs, and `World` satisfies them all.
import type { Stream } from "../../../random/stream.js";
import type { Clock } from "../basics/clock.js";
import type { EventNames, Numbering, PropertyNames } from "../basics/names.js";
import type { NodeSetup } from "../setup/demographics.js";
import type { Settings } from "../setup/settings.js";
import type { People } from "../state/people.js";
import type { State } from "../state/state.js";

/** The part of a compiled campaign that calls nothing in the world. */
export interface Facts {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly events: EventNames;
  readonly personProperties: PropertyNames;
  readonly nodeProperties: PropertyNames;
  readonly interventionNames: Numbering;
  readonly needsPastPartners: boolean;
  /** Whether any intervention alters the rate of death from other causes. */
  readonly altersDeaths: boolean;
  readonly nodes: readonly NodeSetup[];
  /** The events that results count: the campaign's own, those it listens for, and the main built-in ones. */
  readonly counted: readonly number[];
  readonly initialPeople: number;
}

/** Running totals, in weighted people. */
export interface Tally {
  events: Float64Array;
  cost: number;
  births: number;
  /** By the part of a tracking coordinator. */
  tracked: Map<number, Tracked>;
}

/** The share that a coordinator last aimed for, and the share that it left. */
export interface Tracked {
  target: number;
  reached: number;
  /** Hand-outs that a gate held back. Each adds `share` to `reached` once it is given. */
  promised?: { share: number; all: { readonly isGiven: boolean }[] };
}

export function sharesOf({ target, reached, promised }: Tracked): Pick<Tracked, "target" | "reached"> {
  const late = promised ? promised.share * promised.all.filter(({ isGiven }) => isGiven).length : 0;
  return { target, reached: reached + late };
}

/** A node as somewhere that people live, apart from the interventions at work in it. */
export interface Place {
  readonly index: number;
  readonly setup: NodeSetup;
  members: number[];
  hasLeavers: boolean;
}

/** The time, the people and their events. `World` explains each member. */
export interface Core {
  readonly plan: Facts;
  readonly state: State;
  readonly step: number;
  readonly weight: number;
  readonly agePerStep: number;
  readonly random: Stream;
  readonly tally: Tally;
  readonly people: People;
  readonly nodes: readonly Place[];
  age(person: number): number;
  lastAgeingOf(person: number): number;
  lastPassOf(person: number): number;
  occupants(node: Place): readonly number[];
  raise(event: number, person: number): void;
  wake(person: number, step: number): void;
}
