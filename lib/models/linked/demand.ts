import { hivOf } from "../campaign/diseases/hiv.js";
import type { Plan } from "../campaign/plan/plan.js";
import { DAYS_IN_YEAR } from "../campaign/basics/clock.js";
import type { State } from "../campaign/state/state.js";
import type { Observer, World } from "../campaign/world/world.js";
import type { Calendar } from "./basics/calendar.js";
import { isForArtVisits, type Link } from "./basics/link.js";
import { type Clinic, headCountOf } from "./rationing/clinic.js";

/** Watches a campaign's trial, and adds up each task's contacts in each month, for one person of the population. */
export class Demand implements Observer {
  readonly events: number[];
  /** By task, and then month from January of the first year. */
  readonly perPerson: Map<string, Float64Array>;
  private readonly eventOfLink: (number | undefined)[];
  private readonly raised = new Map<number, number>();

  /** With a clinic, the contacts are those that were wanted, whether or not they took place. */
  constructor(
    private readonly links: readonly Link[],
    plan: Plan,
    private readonly calendar: Calendar,
    private readonly clinic?: Clinic,
  ) {
    this.eventOfLink = links.map(({ event }) => (event === undefined ? undefined : plan.events.lookUp(event)));
    this.events = this.eventOfLink.filter((event) => event !== undefined);
    this.perPerson = new Map(links.map(({ task }) => [task, new Float64Array(calendar.months)]));
  }

  keepIn(state: State, name: string): void {
    // `raised` is empty after every step, so its numbers never reach another campaign.
    state.keepFields(name, this, ["perPerson", "raised"]);
  }

  onEvent(_world: World, event: number): void {
    this.raised.set(event, (this.raised.get(event) ?? 0) + 1);
  }

  /** A step's contacts are shared among the months that it spans. */
  onStepEnd(world: World): void {
    const { calendar, clinic } = this;
    const isCounted = calendar.monthAt(world.step + 1) > 0 && calendar.monthAt(world.step) < calendar.months;
    const people = isCounted ? headCountOf(world) : 0;
    for (const [index, link] of people > 0 ? this.links.entries() : []) {
      const count = isForArtVisits(link)
        ? (countOnArt(world) * calendar.clock.dt) / DAYS_IN_YEAR
        : (clinic?.askedFor(index) ?? this.raised.get(this.eventOfLink[index]!) ?? 0);
      if (link.isExempt) clinic?.tookPlace(index, count);
      const byMonth = this.perPerson.get(link.task)!;
      calendar.spread(world.step, (month, share) => {
        if (month >= 0 && month < calendar.months) byMonth[month] += (share * count * link.contacts) / people;
      });
    }
    this.raised.clear();
  }
}

function countOnArt(world: World): number {
  return world.infectedPeople().filter((person) => hivOf(world).isOnArt(person)).length;
}
