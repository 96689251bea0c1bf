import { exp } from "../../../random/portable-math.js";
import type { Mixing } from "../setup/mixing.js";
import { Spread } from "../world/disease.js";
import type { World } from "../world/world.js";

/** A group is one value of each property that has a matrix, as the digits of a number. */
interface Contagion {
  shed: Map<number, number>;
  /** The force of infection over the step, worked out for each group that is asked about. */
  force: Map<number, number>;
  /** The step's length over the whole node's population, whatever the size of the group. */
  scale: number;
}

/** Within a node, what one group sheds reaches another scaled by the product of each property's matrix. */
export class MixedByProperty extends Spread<World> {
  /** By node, for this step. */
  private readonly contagions = new Map<number, Contagion>();
  private readonly stream = this.world.random.named("exposure");

  prepareExposures(): void {
    const { world, contagions } = this;
    const { people, disease, nodes } = world;
    contagions.clear();
    for (const person of world.infectedPeople()) {
      const amount = disease.infectiousness(person) * disease.transmissibility(person);
      if (amount === 0) continue;
      const node = people.node[person];
      if (!contagions.has(node)) {
        const scale = world.plan.clock.dt / world.occupants(nodes[node]).length;
        contagions.set(node, { shed: new Map(), force: new Map(), scale });
      }
      const { shed } = contagions.get(node)!;
      const group = this.groupOf(person);
      shed.set(group, (shed.get(group) ?? 0) + amount);
    }
    // Whoever changes group later in the step does so in an update of their own, and so is exposed anyway.
    for (const node of contagions.keys()) {
      for (const person of world.occupants(nodes[node]))
        if (this.draw(person) < this.forceOn(person)) world.wake(person, world.step);
    }
  }

  expose(person: number): void {
    const { people, disease } = this.world;
    const force = people.infected[person] ? 0 : this.forceOn(person);
    if (force > 0 && this.draw(person) < 1 - exp(-force * Math.min(1, disease.susceptibility(person))))
      disease.infect(person, -1);
  }

  private mixingOf(person: number): readonly Mixing[] {
    return this.world.plan.nodes[this.world.people.node[person]].mixing;
  }

  private groupOf(person: number): number {
    let group = 0;
    for (const { key, values } of this.mixingOf(person))
      group = group * values.length + values.indexOf(this.world.people.property(person, key));
    return group;
  }

  private forceOn(person: number): number {
    const contagion = this.contagions.get(this.world.people.node[person]);
    if (!contagion) return 0;
    const group = this.groupOf(person);
    let force = contagion.force.get(group);
    if (force === undefined) {
      force = 0;
      for (const [source, amount] of contagion.shed) force += amount * reach(this.mixingOf(person), source, group);
      contagion.force.set(group, (force *= contagion.scale));
    }
    return force;
  }

  private draw(person: number): number {
    return this.stream.uniform(this.world.people.luck[person], this.world.step);
  }
}

function reach(mixing: readonly Mixing[], source: number, target: number): number {
  let product = 1;
  for (let index = mixing.length - 1, unit = 1; index >= 0; unit *= mixing[index--].values.length) {
    const { matrix } = mixing[index];
    product *= matrix[Math.floor(source / unit) % matrix.length][Math.floor(target / unit) % matrix.length];
  }
  return product;
}
