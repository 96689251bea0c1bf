import { weibull } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import type { Sigmoid } from "../parameters/value-map.js";
import { type Kind, TYPE_COUNT } from "../setup/society.js";
import { DAYS_IN_YEAR, NEVER } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { Bookings } from "../state/bookings.js";
import { BATCH, fetched } from "../state/fetch.js";
import { Packed } from "../state/growable.js";
import { IntList } from "../state/int-list.js";
import type { World } from "../world/world.js";
import type { Suitors } from "./suitors.js";

/** A relationship is its index in each field. They are this far apart. */
export const RELATIONSHIP_WORDS = 12;

export type EndReason = "BROKEUP" | "SELF_MIGRATING" | "PARTNER_MIGRATING" | "PARTNER_DIED";

export type KindChange = Partial<
  Pick<Kind, "rateOverride" | "actsPerDay" | "condomUse" | "durationScale" | "durationHeterogeneity">
>;

const batch = new Int32Array(2 * BATCH);
const owners = new Int32Array(BATCH);

interface Partner {
  partner: number;
  type: number;
  endStep: number;
}

/** The partnerships of a trial. Each person's are a chain through these arrays, the latest first. */
export class Relationships extends Packed {
  man = new Int32Array();
  woman = new Int32Array();
  /** Its neighbours in the man's chain, or −1. Those in the woman's are at the index after. */
  private next = new Int32Array();
  private previous = new Int32Array();
  type = new Int32Array();
  /** The node in which it formed, whose rates it keeps. */
  node = new Int32Array();
  luck = new Int32Array();
  startStep = new Int32Array();
  /** −1 once it has ended. */
  endStep = new Int32Array();
  paused = new Int32Array();
  /**
   * Those that a campaign began outside the queues, with any condom use of their own. Like the fields, an entry lasts until
   * its index is used again, since a couple's acts can still infect after they part within the step.
   */
  readonly outside: Map<number, { condomUse?: Sigmoid }>;
  /** Those that formed in this step, and that one of the two came to without having had sex. */
  readonly firsts = new IntList();
  /** While ExitedRelationship is being raised: on whom, for which, and why. */
  ending: { person: number; relationship: number; reason: EndReason } | undefined = undefined;
  /** By node and type, with the campaign's changes. */
  readonly kinds: Kind[][];
  /** By node and type, a draw above which a relationship surely lasts one step, as most commercial ones do. */
  private readonly briefAbove: number[];
  private readonly changes: KindChange[][];
  private readonly free: IntList;
  private readonly endings: Bookings;
  private readonly due = new IntList();
  private readonly past = new Map<number, Partner[]>();
  private readonly stream: Stream;

  constructor(
    private readonly world: World,
    private readonly suitors: Suitors,
  ) {
    super(4 * RELATIONSHIP_WORDS);
    this.outside = world.state.keep("outside relationships", { couples: new Map() }).couples;
    this.changes = world.plan.nodes.map(({ society }) => society?.kinds.map(() => ({})) ?? []);
    this.endings = world.state.keep("relationships/endings", new Bookings(world.plan.clock.steps));
    this.stream = world.random.named("relationship");
    this.keepIn(world.state, "relationships", "past", "changes");
    this.free = world.state.keep("relationships/free", new IntList());
    this.kinds = world.plan.nodes.map(
      ({ society }, node) => society?.kinds.map((kind, type) => ({ ...kind, ...this.changes[node][type] })) ?? [],
    );
    this.briefAbove = Array.from({ length: TYPE_COUNT * this.kinds.length }, () => Infinity);
    this.kinds.forEach((kinds, node) => kinds.forEach((_, type) => this.findBrief(node, type)));
  }

  change(node: number, type: number, change: KindChange): void {
    Object.assign(this.changes[node][type], change);
    Object.assign(this.kinds[node][type], change);
    this.findBrief(node, type);
  }

  /** Past the last index that is in use, or has been. */
  get limit(): number {
    return RELATIONSHIP_WORDS * this.count;
  }

  kindOf(relationship: number): Kind {
    return this.kinds[this.node[relationship]][this.type[relationship]];
  }

  isOutside(relationship: number): boolean {
    return this.outside.size > 0 && this.outside.has(relationship);
  }

  /** The types of those of a person's relationships that take up their room. */
  queuedTypesOf(person: number): number[] {
    return this.of(person)
      .filter((one) => !this.isOutside(one))
      .map((one) => this.type[one]);
  }

  partnerIn(relationship: number, person: number): number {
    return this.man[relationship] + this.woman[relationship] - person;
  }

  nextOf(relationship: number, person: number): number {
    return this.next[relationship + +(this.woman[relationship] === person)];
  }

  /** Oldest first. */
  of(person: number): number[] {
    const found: number[] = [];
    for (let one = this.suitors.firstRelationshipOf(person); one >= 0; one = this.nextOf(one, person)) found.push(one);
    return found.toReversed();
  }

  areTogether(man: number, woman: number): boolean {
    const { suitors } = this;
    if ((suitors.partnerBitsOf(man) & (1 << woman)) === 0) return false;
    let bits = 0;
    for (let one = suitors.firstRelationshipOf(man); one >= 0; one = this.next[one]) {
      if (this.woman[one] === woman) return true;
      bits |= 1 << this.woman[one];
    }
    suitors.setPartnerBits(man, bits);
    return false;
  }

  /** Walks the chains of some people side by side. Each must have a partner. */
  fetchPartners(people: Int32Array, count: number): void {
    const { infected, coinfected, vaccines } = this.world.people;
    for (let index = 0; index < count; index++)
      batch[index] = this.suitors.firstRelationshipOf((owners[index] = people[index]));
    let read = 0;
    for (let left = count; left > 0;) {
      const walking = left;
      for (let index = 0; index < walking; index++) read |= this.man[batch[index]] | this.paused[batch[index]];
      left = 0;
      for (let index = 0; index < walking; index++) {
        const person = (owners[left] = owners[index]);
        const partner = this.partnerIn(batch[index], person);
        read |= infected[partner] | coinfected[partner] | vaccines[partner];
        left += +((batch[left] = this.nextOf(batch[index], person)) >= 0);
      }
    }
    fetched[0] = read;
  }

  /** Fetches a batch of couples in the order of their indexes. */
  fetchFrom(first: number): void {
    let count = 0;
    for (let one = first; one < this.limit && count < BATCH; one += RELATIONSHIP_WORDS) owners[count++] = one;
    this.fetch(owners, 0, count);
  }

  /** Fetches the couples, at most a batch of them, in part of a list. */
  private fetch(relationships: Int32Array, from: number, to: number): void {
    const { man, woman, paused } = this;
    let count = 0;
    let read = 0;
    for (let index = from; index < to; index++) {
      batch[count++] = man[relationships[index]];
      batch[count++] = woman[relationships[index]];
      read |= paused[relationships[index]];
    }
    fetched[0] = read;
    this.suitors.fetch(batch, count);
  }

  partnersSince(person: number, step: number): Partner[] {
    const present = this.of(person).map((one) => ({
      partner: this.partnerIn(one, person),
      type: this.type[one],
      endStep: NEVER,
    }));
    return [...(this.past.get(person) ?? []).filter(({ endStep }) => endStep >= step), ...present];
  }

  /** Both people's places in the queue become the relationship, unless it forms `outside` it. */
  form(man: number, woman: number, type: number, node: number, outside?: { condomUse?: Sigmoid }): void {
    const { world, suitors } = this;
    const { step } = world;
    const one = this.free.length > 0 ? this.free.pop() : RELATIONSHIP_WORDS * this.add();
    const luck = this.stream.whole(suitors.coupleLuck(man, woman), step * TYPE_COUNT + type);
    const draw = this.stream.uniform(luck, -1);
    const isBrief = draw > this.briefAbove[node * TYPE_COUNT + type];
    const end = isBrief ? step + 1 : Math.min(NEVER, step + this.stepsOf(draw, this.kinds[node][type])) | 0;
    this.man[one] = man;
    this.woman[one] = woman;
    this.type[one] = type;
    this.node[one] = node;
    this.luck[one] = luck;
    this.startStep[one] = step;
    this.endStep[one] = end;
    this.paused[one] = 0;
    this.endings.book(one, end);
    this.link(one, man, 0);
    this.link(one, woman, 1);
    suitors.setPartnerBits(man, suitors.partnerBitsOf(man) | (1 << woman));
    if (!suitors.hasHadSex(man) || !suitors.hasHadSex(woman)) this.firsts.push(one);
    if (outside) {
      this.outside.set(one, outside);
      suitors.countOutside(man, 1);
      suitors.countOutside(woman, 1);
    } else {
      if (this.outside.size > 0) this.outside.delete(one);
      suitors.pair(man);
      suitors.pair(woman);
    }
    world.raise(EVENT.EnteredRelationship, man);
    world.raise(EVENT.EnteredRelationship, woman);
  }

  endDue(): void {
    const { step } = this.world;
    this.firsts.length = 0;
    this.endings.take(step, this.due);
    const { items, length } = this.due;
    for (let from = 0; from < length; from += BATCH) {
      const to = Math.min(length, from + BATCH);
      this.fetch(items, from, to);
      for (let index = from; index < to; index++)
        if (this.endStep[items[index]] === step) this.end(items[index], "BROKEUP");
    }
  }

  /** `leaver` is the one who is moving away, if that is the reason. */
  end(relationship: number, reason: EndReason, leaver = -1): void {
    const man = this.man[relationship];
    const woman = this.woman[relationship];
    this.endStep[relationship] = -1;
    this.part(relationship, man, 0);
    this.part(relationship, woman, 1);
    this.announceEnd(relationship, man, man === leaver ? "SELF_MIGRATING" : reason);
    this.announceEnd(relationship, woman, woman === leaver ? "SELF_MIGRATING" : reason);
    this.free.push(relationship);
  }

  protected override widthOf(field: string): number {
    return field === "next" || field === "previous" ? 2 : 1;
  }

  private stepsOf(draw: number, { durationScale, durationHeterogeneity }: Kind): number {
    const days = DAYS_IN_YEAR * weibull(draw, durationScale, durationHeterogeneity);
    return Math.max(1, Math.ceil(days / this.world.plan.clock.dt));
  }

  /** By bisection, a little on the safe side. A higher draw gives a shorter relationship. */
  private findBrief(node: number, type: number): void {
    let above = 1;
    for (let stride = 1 / 2; stride > 1e-4; stride /= 2)
      if (this.stepsOf(above - stride, this.kinds[node][type]) === 1) above -= stride;
    this.briefAbove[node * TYPE_COUNT + type] = above + 1e-6;
  }

  private link(relationship: number, person: number, female: number): void {
    const next = this.suitors.firstRelationshipOf(person);
    this.next[relationship + female] = next;
    if (next >= 0) this.previous[next + female] = relationship;
    this.previous[relationship + female] = -1;
    this.suitors.setFirstRelationship(person, relationship);
  }

  private part(relationship: number, person: number, female: number): void {
    const next = this.next[relationship + female];
    const previous = this.previous[relationship + female];
    if (previous < 0) this.suitors.setFirstRelationship(person, next);
    else this.next[previous + female] = next;
    if (next >= 0) this.previous[next + female] = previous;
    if (this.isOutside(relationship)) this.suitors.countOutside(person, -1);
    else this.suitors.part(person, this.type[relationship]);
    if (this.world.plan.needsPastPartners) this.remember(relationship, person);
  }

  private announceEnd(relationship: number, person: number, reason: EndReason): void {
    const { world } = this;
    if (world.heard[EVENT.ExitedRelationship]) this.ending = { person, relationship, reason };
    world.raise(EVENT.ExitedRelationship, person);
    this.ending = undefined;
  }

  private remember(relationship: number, person: number): void {
    const { step, plan } = this.world;
    const recent = (this.past.get(person) ?? []).filter(
      ({ endStep }) => (step - endStep) * plan.clock.dt <= DAYS_IN_YEAR,
    );
    this.past.set(person, [
      ...recent,
      { partner: this.partnerIn(relationship, person), type: this.type[relationship], endStep: step },
    ]);
  }
}
