import type { Stream } from "../../../random/stream.js";
import { NEVER } from "../../campaign/basics/clock.js";
import { hivOf } from "../../campaign/diseases/hiv.js";
import { LIFE } from "../../campaign/state/people.js";
import type { State } from "../../campaign/state/state.js";
import type { Gate, Intervention } from "../../campaign/world/hooks.js";
import type { Observer, World } from "../../campaign/world/world.js";
import { isForArtVisits } from "../basics/link.js";
import { AHEAD, BEHIND, type Place } from "./account.js";
import { type Hold, startsArt } from "./holds.js";
import { Queue, type Request, VISIT } from "./queue.js";
import type { Rules } from "./rules.js";
import type { StaffTime } from "./staff-time.js";
import { forEachVisit, stopTreatment } from "./treatment.js";

/** Where no intervention adds to a queue without end, none comes near this many turns for each person in a step. */
const MOST_TURNS_EACH = 1000;

export function headCountOf(world: World): number {
  return world.nodes.reduce((sum, node) => sum + world.occupants(node).length, 0);
}

/**
 * Stands between a campaign and its linked care, in one trial. While there is time for everyone, each is served at
 * once, as if there were no clinic. That cannot be fair in a step that has too little, since people are updated in the
 * order of their numbers. So it says when it `hasRunShort`, and the trial goes back to run that step, and all later ones,
 * with a queue.
 */
export class Clinic implements Observer, Gate {
  readonly gate: Gate = this;
  readonly holds: Uint8Array;
  readonly queue = new Queue();
  readonly time: StaffTime;
  /** The first step in which people queue. */
  queuesFrom = NEVER;
  hasRunShort = false;
  /** By link: the hand-outs that were wanted in this step. */
  private readonly asked: Float64Array;
  private isRationed = false;
  private isQueueing = false;
  /** Whoever comes once the step's queue has been seen belongs to the next step. */
  private joinsIn = 0;
  private streams: { opening: Stream; tickets: Stream[]; stopping: Stream; visits: number } | undefined;

  constructor(
    private readonly rules: Rules,
    trial: number,
  ) {
    this.holds = rules.isHeld;
    this.time = rules.timeIn(trial);
    this.asked = new Float64Array(rules.links.length);
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["queuesFrom"]);
    this.queue.keepIn(state, `${name}/queue`);
    this.time.keepIn(state, `${name}/time`);
  }

  open(world: World): void {
    const { step } = world;
    this.asked.fill(0);
    this.joinsIn = step;
    this.isRationed = step >= this.rules.firstStep;
    this.isQueueing = step >= this.queuesFrom;
    if (!this.isRationed) return;
    const named = (name: string): Stream => world.random.named(`rationing/${name}`);
    this.streams ??= {
      opening: named("opening"),
      tickets: this.rules.links.map(({ task }) => named(`ticket/${task}`)),
      stopping: named("stopping"),
      visits: named("visits").whole(0, 0),
    };
    this.time.open(step, headCountOf(world), this.streams.opening);
  }

  ask(world: World, intervention: Intervention, person: number): boolean {
    const { links } = this.rules;
    const holds = this.rules.holds[intervention.part]!;
    if (!this.isRationed && holds.every(({ link }) => links[link].intervention === undefined))
      return world.held.handOver(intervention, person);
    const needed = holds.filter((hold) => isWanted(world, hold, person));
    const wanted = needed.map(({ link }) => link);
    if (this.isQueueing && wanted.some((link) => !links[link].isExempt)) {
      if (this.queue.of(person).some((earlier) => this.isRepeat(earlier, needed))) return false;
      this.join(world, person, intervention.part, wanted);
      return true;
    }
    for (const link of wanted) this.asked[link]++;
    if (this.isRationed) this.serveAtOnce(wanted.filter((link) => !links[link].isExempt));
    return world.held.handOver(intervention, person);
  }

  promised(intervention: Intervention, person: number): Request | undefined {
    const waiting = this.queue.of(person);
    if (waiting.length === 0) return undefined;
    const { holds, plan } = this.rules;
    const isFor = (one: Intervention, part: number): boolean =>
      one.part === part ||
      (one.behaviour.lasts === true &&
        holds[part]!.some(({ care }) => plan.interventions[care.number].name === one.name)) ||
      (one.behaviour.parts?.some((inner) => isFor(inner!, part)) ?? false);
    return waiting.find(({ part }) => part !== VISIT && isFor(intervention, part));
  }

  detains(person: number): boolean {
    return this.isQueueing && this.queue.of(person).length > 0;
  }

  settle(world: World): void {
    if (!this.isRationed) return;
    this.rules.links.forEach((link, index) => {
      if (!isForArtVisits(link) || link.isExempt) return;
      const links = [index];
      forEachVisit(world, link.contacts, this.streams!.visits, (person) =>
        this.isQueueing ? this.join(world, person, VISIT, links) : this.serveAtOnce(links),
      );
    });
    if (!this.isQueueing) return;
    const turnedAway: Request[] = [];
    let turns = 0;
    this.queue.round((request) => {
      if (++turns > MOST_TURNS_EACH * world.people.count) throw world.guard.runaway();
      return this.turnOf(world, request, turnedAway);
    });
    this.joinsIn = world.step + 1;
    for (const request of turnedAway) this.turnAway(world, request);
  }

  onStepEnd({ step }: World): void {
    if (!this.isRationed) return;
    const { calendar, links } = this.rules;
    this.time.close();
    if (calendar.yearOf(step + 1) === calendar.yearOf(step) && step + 1 < calendar.clock.steps) return;
    for (const request of this.queue.all)
      for (const link of request.step <= step ? request.links : [])
        if (!links[link].isExempt) this.time.count("waiting", link, 1);
  }

  /** The hand-outs that a link wanted in this step. Undefined while its event says the same. */
  askedFor(link: number): number | undefined {
    const { intervention, isExempt } = this.rules.links[link];
    return intervention !== undefined || (this.isQueueing && !isExempt) ? this.asked[link] : undefined;
  }

  /** For contacts that are not rationed. They take their time all the same. */
  tookPlace(link: number, count: number): void {
    if (this.isRationed) this.time.spend(link, AHEAD, count, 0);
  }

  /** To put off other work is also to be short, whatever comes first. */
  private serveAtOnce(links: readonly number[]): void {
    if (!this.time.allows(links, BEHIND)) this.hasRunShort = true;
    for (const link of links) this.time.spend(link, this.rules.ofLinks[link].place, 1, 0);
  }

  private join(world: World, person: number, part: number, links: number[]): void {
    const rationed = links.filter((link) => !this.rules.links[link].isExempt).map((link) => this.rules.ofLinks[link]);
    this.queue.add({
      person,
      part,
      links,
      rank: Math.min(...rationed.map(({ rank }) => rank)),
      step: this.joinsIn,
      ticket: this.streams!.tickets[links[0]].uniform(world.people.luck[person], this.joinsIn),
      longestWait: Math.min(...rationed.map(({ longestWait }) => longestWait)),
      isGiven: false,
    });
  }

  /** Someone who is offered again what they are waiting for keeps the one place. */
  private isRepeat({ part, step }: Request, holds: readonly Hold[]): boolean {
    if (part === VISIT) return false;
    if (part === holds[0].part.number && step < this.joinsIn) return true;
    const { interventions } = this.rules.plan;
    return holds.some(({ care }) => {
      const { name, refusesDuplicates, behaviour } = interventions[care.number];
      const isOnce = refusesDuplicates || behaviour.admits !== undefined || startsArt(care);
      return isOnce && this.rules.holds[part]!.some((other) => interventions[other.care.number].name === name);
    });
  }

  private turnOf(world: World, request: Request, turnedAway: Request[]): (() => void) | undefined {
    const { rules, time } = this;
    const { step } = world;
    const { dt } = world.plan.clock;
    const { person, part, ticket, longestWait } = request;
    const links = request.links.filter((link) => !rules.links[link].isExempt);
    const isNew = request.step === step;
    const unmet = (): void => links.forEach((link) => time.count("unmet", link, 1));
    const isStillWanted =
      world.people.life[person] === LIFE.alive &&
      (part === VISIT
        ? hivOf(world).isOnArt(person)
        : rules.holds[part]!.some((hold) => isWanted(world, hold, person)));
    if (!isStillWanted) return isNew ? () => {} : unmet;
    if (isNew) for (const link of links) this.asked[link]++;

    const place: Place = links.some((link) => rules.ofLinks[link].place === AHEAD) ? AHEAD : BEHIND;
    if (time.allows(links, place)) {
      for (const link of links) time.spend(link, place, 1, Math.min(longestWait, (step - request.step) * dt));
      return () => this.give(world, request);
    }
    // The ticket decides whether a wait that is not a whole number of steps reaches into the next.
    if (request.step + ticket + longestWait / dt >= step + 1) return undefined;
    return () => {
      unmet();
      turnedAway.push(request);
    };
  }

  /** The person has a further pass, so that the care and all that follows from it at once belong to this step. */
  private give(world: World, request: Request): void {
    const { person, part, links } = request;
    request.isGiven = true;
    if (part === VISIT) return;
    for (const link of links) if (this.rules.links[link].isExempt) this.asked[link]++;
    world.held.handOver(world.plan.interventions[part], person);
    world.held.pass(person);
  }

  private turnAway(world: World, { person, part, links }: Request): void {
    const { rules } = this;
    const { stopsTreatment = 1 } = rules.links[links[0]];
    if (part === VISIT && this.streams!.stopping.uniform(world.people.luck[person], world.step) < stopsTreatment)
      stopTreatment(world, person);
    world.raise(rules.turnedAway, person);
    for (const event of new Set(links.map((link) => rules.ofLinks[link].event))) world.raise(event, person);
  }
}

/** A hand-out that would be refused, or would do nothing, takes nobody's time. */
function isWanted(world: World, { part, care }: Hold, person: number): boolean {
  const { held, plan, people } = world;
  return (
    held.accepts(plan.interventions[part.number], person) &&
    (care === part || held.accepts(plan.interventions[care.number], person)) &&
    (!startsArt(care) || (people.infected[person] === 1 && !hivOf(world).isOnArt(person)))
  );
}
