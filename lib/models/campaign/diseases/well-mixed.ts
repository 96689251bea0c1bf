import { exp } from "../../../random/portable-math.js";
import { Spread } from "../world/disease.js";
import type { World } from "../world/world.js";

/** Everyone in a node is equally exposed to what its infectious people shed. */
export class WellMixed extends Spread<World> {
  /** By node: the force of infection over this step. */
  private readonly force = new Float64Array(this.world.plan.nodes.length);
  private readonly stream = this.world.random.named("exposure");

  prepareExposures(): void {
    const { world, force } = this;
    force.fill(0);
    for (const person of world.infectedPeople())
      force[world.people.node[person]] += world.disease.infectiousness(person) * world.disease.transmissibility(person);
    for (const node of world.nodes.filter(({ index }) => force[index] > 0)) {
      const present = world.occupants(node);
      force[node.index] *= world.plan.clock.dt / present.length;
      // Only those whose draw would infect them with no protection at all need an update.
      const chance = 1 - exp(-force[node.index]);
      for (const person of present) if (this.draw(person) < chance) world.wake(person, world.step);
    }
  }

  expose(person: number): void {
    const { people, disease } = this.world;
    const force = this.force[people.node[person]];
    if (
      force > 0 &&
      !people.infected[person] &&
      this.draw(person) < 1 - exp(-force * Math.min(1, disease.susceptibility(person)))
    )
      disease.infect(person, -1);
  }

  private draw(person: number): number {
    return this.stream.uniform(this.world.people.luck[person], this.world.step);
  }
}
