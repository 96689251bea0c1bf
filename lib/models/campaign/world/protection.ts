import type { Held, Holder, VaccineEffect } from "./interventions.js";

const EFFECTS: readonly VaccineEffect[] = [
  "acquire",
  "transmit",
  "mortality",
  "acquireByAct",
  "transmitByAct",
  "conceive",
  "die",
];

/** The joint effect of a person's vaccines and risk factors. It is worked out when asked for, so a waning vaccine needs no updates. */
export class Protection<W extends Holder<W> & { readonly held: Held<W> }> {
  /** A vaccine still protects until the pass after the one in which it ends. */
  private readonly lapsed = new Map<number, { step: number; multipliers: number[] }>();

  constructor(private readonly world: W) {
    world.state.keepFields("protection", this, ["lapsed"]);
  }

  multiplier(person: number, effect: VaccineEffect): number {
    const { world } = this;
    const { people, held } = world;
    let multiplier = 1;
    if (this.lapsed.size > 0) {
      const lapsed = this.lapsed.get(person);
      if (lapsed?.step === world.lastPassOf(person)) multiplier = lapsed.multipliers[EFFECTS.indexOf(effect)];
    }
    if (people.vaccines[person] === 0) return multiplier;
    for (let copy = people.firstHeld[person]; copy >= 0; copy = held.next[copy]) {
      const { protects } = held.what(copy).behaviour;
      const updates = protects && !held.isFinished(copy) ? held.updatesOf(copy, person) : 0;
      if (updates > 0) multiplier = protects!(multiplier, effect, world, person, copy, updates);
    }
    return Math.max(0, multiplier);
  }

  lapse(person: number, copy: number): void {
    const { world } = this;
    const earlier = this.lapsed.get(person);
    const { protects } = world.held.what(copy).behaviour;
    const multipliers = EFFECTS.map((effect, index) =>
      protects!(
        earlier?.step === world.step ? earlier.multipliers[index] : 1,
        effect,
        world,
        person,
        copy,
        world.held.updatesOf(copy, person) + 1,
      ),
    );
    this.lapsed.set(person, { step: world.step, multipliers });
  }

  forgetOld(): void {
    for (const [person, { step }] of this.lapsed) if (step < this.world.step) this.lapsed.delete(person);
  }
}
