import { exponential } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import { NEVER } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { LIFE } from "../state/people.js";
import type { Core } from "./core.js";
import type { Disease, Spread } from "./disease.js";

// EMOD looks a person's rate up again only when their age passes a multiple of this.
const LOOKUP_DAYS = 30;

interface Surroundings extends Core {
  readonly held: { releaseAll(person: number): void };
  readonly protection: { multiplier(person: number, effect: "die"): number };
  readonly disease: Pick<Disease, "bury">;
  readonly spread: Pick<Spread, "die">;
}

export class Deaths {
  buried = 0;
  private dying: number[] = [];
  private readonly stream: Stream;
  private readonly altered: Stream;

  constructor(private readonly world: Surroundings) {
    this.stream = world.random.named("natural death");
    this.altered = world.random.named("altered death");
    world.state.keepFields("deaths", this, ["dying", "buried"]);
  }

  /** Finds the step of a person's death from other causes with one draw, in place of one for every step. */
  foresee(person: number): void {
    const { world } = this;
    const { people, plan } = world;
    const table = world.nodes[people.node[person]].setup.mortality?.[people.female[person]];
    const first = world.lastPassOf(person) + 1;
    const stride = Math.max(1, Math.round(LOOKUP_DAYS / plan.clock.dt));
    const hazard = exponential(this.stream.uniform(people.luck[person], first));
    const step =
      table?.stepOfEvent(
        hazard,
        first,
        plan.clock.steps,
        people.ageAtStart[person] + world.agePerStep,
        world.agePerStep,
        stride,
      ) ?? NEVER;
    people.deathStep[person] = step;
    world.wake(person, step);
  }

  /**
   * Whether a person dies of other causes in this step, where interventions may alter the rate. A lower rate spares some
   * of those who were due and a higher one adds others, so that everyone else dies when they would have.
   */
  strikes(person: number): boolean {
    const { world } = this;
    const { people, step } = world;
    const factor = world.protection.multiplier(person, "die");
    const isDue = people.deathStep[person] <= step;
    if (isDue ? factor >= 1 : factor <= 1) return isDue;
    const draw = this.altered.uniform(people.luck[person], step);
    if (isDue) {
      if (draw < factor) return true;
      this.foresee(person);
      return false;
    }
    const table = world.nodes[people.node[person]].setup.mortality?.[people.female[person]];
    const chance = table?.chanceAt(world.age(person), step) ?? 0;
    return draw * (1 - chance) < (factor - 1) * chance;
  }

  kill(person: number, event: typeof EVENT.DiseaseDeaths): void {
    const { world } = this;
    world.people.life[person] = LIFE.dying;
    this.dying.push(person);
    world.spread.die(person);
    world.raise(event, person);
  }

  bury(): void {
    const { world } = this;
    for (const person of this.dying) {
      this.buried += +(world.people.life[person] !== LIFE.gone);
      world.people.life[person] = LIFE.gone;
      world.nodes[world.people.node[person]].hasLeavers = true;
      world.held.releaseAll(person);
      world.disease.bury?.(person);
    }
    this.dying = [];
  }
}
