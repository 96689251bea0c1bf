import type { PropertyValue } from "../basics/names.js";
import type { NodeSetup } from "../setup/demographics.js";
import { EVENT } from "../basics/event-names.js";
import type { Core, Facts, Place } from "./core.js";
import type { Guard } from "./guard.js";

/** The keys that every intervention has, compiled. */
export interface Terms {
  name: number;
  cost: number;
  refusesDuplicates: boolean;
  disqualifying: readonly PropertyValue[];
  newProperty: PropertyValue | undefined;
}

/** What a node needs of its world. */
export interface Host<W extends Host<W>> extends Core {
  readonly plan: Facts & {
    readonly nodeInterventions: readonly NodeInterventionIn<W>[];
    readonly listeners: readonly ListenerIn<W>[];
  };
  readonly heard: Uint8Array;
  readonly guard: Guard;
}

/** Hears events in a node. `Memory` is plain data, and is all that one copy of it may change. */
export interface ListenerIn<W extends Host<W>, Memory = object> {
  triggers: readonly number[];
  hear(world: W, node: NodeIn<W>, memory: Memory, person: number, event: number): void;
}

/** What a class of node intervention does. With `triggers` and `hear`, it listens for as long as it lasts. */
export interface NodeBehaviourIn<W extends Host<W>, Memory = object> extends Partial<ListenerIn<W, Memory>> {
  /** At hand-out. Gives the copy's memory, or nothing if it is done at once. */
  start(world: W, node: NodeIn<W>): Memory | undefined;
  /** In every step. False ends it. */
  update?(world: W, node: NodeIn<W>, memory: Memory): boolean;
  stop?(world: W, node: NodeIn<W>, memory: Memory): void;
  /** For an event of any node, this one or another. Those go by name, and are apart from people's events. */
  hearNodeEvent?(world: W, node: NodeIn<W>, name: string): void;
}

export interface NodeInterventionIn<W extends Host<W>> extends Terms {
  part: number;
  behaviour: NodeBehaviourIn<W>;
}

/** One copy of a part of the campaign, at work in a node. */
interface Copy {
  part: number;
  memory: object;
}

export class NodeIn<W extends Host<W>> implements Place {
  /** Those who are here, in the order in which they came. It may hold some who have left: see `World.occupants`. */
  members: number[] = [];
  hasLeavers = false;
  /** `listening`, by event. A list is replaced and not changed, since it may be being walked. */
  readonly listeners: (readonly { hear: ListenerIn<W>["hear"]; memory: object }[] | undefined)[];
  /** In the order of registration. */
  private listening: Copy[] = [];
  private activities: (Copy & { isNew: boolean })[] = [];
  /** Those of `activities` that hear nodes' events. Like `listeners`, it is replaced and not changed. */
  private hearing: readonly Copy[];
  /** Events that were sent here, to be raised on everyone in the next step. */
  private inbox: number[] = [];

  constructor(
    private readonly world: W,
    readonly index: number,
    readonly setup: NodeSetup,
    private readonly properties: number[],
  ) {
    const fields = ["members", "hasLeavers", "properties", "listening", "activities", "inbox"];
    world.state.keepFields(`node/${index}`, this, fields, (to) => {
      for (const copy of [...this.listening, ...this.activities]) copy.part = to.part(copy.part);
      this.inbox = this.inbox.map((event) => to.event(event));
    });
    this.listeners = Array.from({ length: world.plan.events.names.length });
    for (const { part, memory } of this.listening.splice(0)) this.listen(part, memory);
    this.hearing = this.activities.filter(
      ({ part }) => "hearNodeEvent" in world.plan.nodeInterventions[part].behaviour,
    );
  }

  has({ key, value }: PropertyValue): boolean {
    return this.properties[key] === value;
  }

  property(key: number): number {
    return this.properties[key];
  }

  setProperty({ key, value }: PropertyValue): void {
    if (this.properties[key] === value) return;
    this.properties[key] = value;
    for (const person of this.world.occupants(this).slice()) this.world.raise(EVENT.NodePropertyChange, person);
  }

  listen(part: number, memory: object): void {
    // oxlint-disable-next-line typescript/unbound-method -- a listener has its memory in place of `this`
    const { triggers, hear } = this.world.plan.listeners[part];
    this.listening.push({ part, memory });
    for (const event of new Set(triggers)) {
      if (event < 0) continue;
      this.listeners[event] = [...(this.listeners[event] ?? []), { hear, memory }];
      this.world.heard[event] = 1;
    }
  }

  stopListening(part: number, memory: object): void {
    this.listening = this.listening.filter((other) => other.memory !== memory);
    for (const event of this.world.plan.listeners[part].triggers)
      if (event >= 0) this.listeners[event] = this.listeners[event]?.filter((other) => other.memory !== memory);
  }

  give(intervention: NodeInterventionIn<W>): boolean {
    const { world } = this;
    const { part, name, behaviour } = intervention;
    if (
      intervention.refusesDuplicates &&
      this.activities.some((other) => world.plan.nodeInterventions[other.part].name === name)
    )
      return false;
    if (this.isDisqualified(intervention)) return false;
    world.tally.cost += intervention.cost;
    const memory = behaviour.start(world, this);
    if (!memory) return true;
    if (behaviour.triggers) this.listen(part, memory);
    const activity = { part, memory, isNew: true };
    if (behaviour.hearNodeEvent) this.hearing = [...this.hearing, activity];
    world.guard.checkNode(this.activities.push(activity));
    return true;
  }

  update(): void {
    const { world } = this;
    let ended: Set<Copy> | undefined;
    // The loop also reaches activities that are added on the way.
    for (const activity of this.activities) {
      const { part, memory } = activity;
      const intervention = world.plan.nodeInterventions[part];
      const { behaviour, newProperty } = intervention;
      const isAllowed = !this.isDisqualified(intervention);
      if (isAllowed && activity.isNew && newProperty) this.setProperty(newProperty);
      activity.isNew = false;
      if (isAllowed && behaviour.update?.(world, this, memory)) continue;
      if (behaviour.triggers) this.stopListening(part, memory);
      behaviour.stop?.(world, this, memory);
      if (behaviour.hearNodeEvent) this.hearing = this.hearing.filter((other) => other !== activity);
      (ended ??= new Set()).add(activity);
    }
    if (ended) this.activities = this.activities.filter((activity) => !ended.has(activity));
    if (this.inbox.length === 0) return;
    for (const event of this.inbox.splice(0))
      for (const person of world.occupants(this).slice()) world.raise(event, person);
  }

  send(event: number): void {
    this.world.guard.checkNode(this.inbox.push(event));
  }

  hearNodeEvent(name: string): void {
    const { world } = this;
    for (const { part } of this.hearing) world.plan.nodeInterventions[part].behaviour.hearNodeEvent!(world, this, name);
  }

  private isDisqualified({ disqualifying }: Terms): boolean {
    return disqualifying.some((value) => this.has(value));
  }
}
