import { hivOf } from "../campaign/diseases/hiv.js";
import type { Plan } from "../campaign/plan/plan.js";
import { DAYS_IN_YEAR } from "../campaign/basics/clock.js";
import type { State } from "../campaign/state/state.js";
import type { Observer, World } from "../campaign/world/world.js";
import type { Link } from "./basics/link.js";

/** Watches a campaign's trial, and adds up each task's contacts in each month, for one person of the population. */
export class Demand implements Observer {
  readonly events: number[];
  /** By task, and then month from January of the first year. */
  readonly perPerson: Map<string, Float64Array>;
  private readonly eventOfLink: (number | undefined)[];
  private readonly raised = new Map<number, number>();

  constructor(
    private readonly links: readonly Link[],
    private readonly plan: Plan,
    private readonly firstYear: number,
    private readonly months: number,
  ) {
    this.eventOfLink = links.map(({ event }) => (event === undefined ? undefined : plan.events.lookUp(event)));
    this.events = this.eventOfLink.filter((event) => event !== undefined);
    this.perPerson = new Map(links.map(({ task }) => [task, new Float64Array(months)]));
  }

  keepIn(state: State, name: string): void {
    // `raised` is empty after every step, so its numbers never reach another campaign.
    state.keepFields(name, this, ["perPerson", "raised"]);
  }

  /** How many steps end before the first month, and so add nothing. */
  stepsUncounted(): number {
    let steps = 0;
    while (steps < this.plan.clock.steps && this.monthAt(steps + 1) <= 0) steps++;
    return steps;
  }

  onEvent(_world: World, event: number): void {
    this.raised.set(event, (this.raised.get(event) ?? 0) + 1);
  }

  /** A step's contacts are shared among the months that it spans, which are twelfths of a year. */
  onStepEnd(world: World): void {
    const { dt } = this.plan.clock;
    const [start, end] = [this.monthAt(world.step), this.monthAt(world.step + 1)];
    const people =
      end > 0 && start < this.months ? world.nodes.reduce((sum, node) => sum + world.occupants(node).length, 0) : 0;
    for (const [index, { task, contacts }] of people > 0 ? this.links.entries() : []) {
      const event = this.eventOfLink[index];
      const count = event === undefined ? (countOnArt(world) * dt) / DAYS_IN_YEAR : (this.raised.get(event) ?? 0);
      const byMonth = this.perPerson.get(task)!;
      for (let month = Math.max(0, Math.floor(start)); month < Math.min(this.months, end); month++) {
        const share = (Math.min(end, month + 1) - Math.max(start, month)) / (end - start);
        byMonth[month] += (share * count * contacts) / people;
      }
    }
    this.raised.clear();
  }

  private monthAt(step: number): number {
    const { times, baseYear, dt } = this.plan.clock;
    return 12 * (baseYear - this.firstYear + (times[0] + step * dt) / DAYS_IN_YEAR);
  }
}

function countOnArt(world: World): number {
  return world.infectedPeople().filter((person) => hivOf(world).isOnArt(person)).length;
}
