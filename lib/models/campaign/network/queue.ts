import { pick } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import { type Kind, TYPE_COUNT } from "../setup/society.js";
import { EVENT } from "../world/event-names.js";
import type { World } from "../world/world.js";
import type { AgeBins } from "./age-bins.js";
import type { Relationships } from "./relationships.js";
import type { Suitors, WomansPlace } from "./suitors.js";

/** A man's place is three numbers: who he is, his stay in the node, and the address of the place's draws. */
const PLACE_WIDTH = 3;
const DRAWS_PER_STEP = 3;
const OFFER = { unknown: 0, some: 1, none: 2 } as const;

/** Those in a node who are waiting for one type of partner. They wait until they are matched, leave or die. */
export class Queue {
  private men = new Int32Array(16 * PLACE_WIDTH);
  private menEnd = 0;
  /** By age bin. */
  private readonly women: WomansPlace[][];
  private readonly stream: Stream;
  private readonly period: number;

  // For the round that is under way.
  private womenLeft = 0;
  /** By a woman's age bin: how many wait, and before which index nobody does. */
  private readonly sizes: Int32Array;
  private readonly heads: Int32Array;
  /** By age bin and then class. Empty for a bin that nobody has yet looked at. */
  private readonly byGroup: (WomansPlace[][] | undefined)[];
  /** By a man's age bin: whether enough of what he seeks is on offer, and the weights of the women's bins. */
  private readonly offers: Uint8Array;
  private readonly binWeights: Float64Array[];
  private readonly groupWeights: Float64Array;

  constructor(
    private readonly world: World,
    private readonly kind: Kind,
    private readonly type: number,
    private readonly suitors: Suitors,
    private readonly relationships: Relationships,
    private readonly bins: readonly AgeBins[],
  ) {
    const [mensBins, womensBins] = bins.map(({ count }) => count);
    this.women = Array.from({ length: womensBins }, () => []);
    this.sizes = new Int32Array(womensBins);
    this.heads = new Int32Array(womensBins);
    this.byGroup = Array.from({ length: womensBins });
    this.offers = new Uint8Array(mensBins);
    this.binWeights = Array.from({ length: mensBins }, () => new Float64Array(womensBins));
    this.groupWeights = new Float64Array(kind.assortivity?.weights.length ?? 0);
    this.stream = world.random.named(`matching/${type}`);
    this.period = Math.max(1, world.plan.clock.stepsToZero(kind.updatePeriod));
  }

  add(person: number): void {
    const { world, suitors } = this;
    const stay = suitors.stay[person];
    if (world.people.female[person] === 1) {
      const slot = TYPE_COUNT * person + this.type;
      const bin = this.bins[1].of(world.age(person));
      this.women[bin].push(
        (suitors.latestPlace[slot] = { person, stay, bin, group: 0, earlier: suitors.latestPlace[slot] }),
      );
      return;
    }
    if (this.menEnd === this.men.length) {
      const grown = new Int32Array(2 * this.menEnd);
      grown.set(this.men);
      this.men = grown;
    }
    this.men[this.menEnd++] = person;
    this.men[this.menEnd++] = stay;
    this.men[this.menEnd++] = suitors.placeLuck(person);
  }

  update(): void {
    const { world, men, offers } = this;
    if ((world.step + 1) % this.period !== 0 || this.menEnd === 0) return;
    this.openRound();
    const isWatched = world.wanted[EVENT.PFA_SeekingPartner] + world.wanted[EVENT.PFA_NoPartnerFound] > 0;
    const { stay } = this.suitors;
    const { ageAtStart } = world.people;
    const elapsed = world.agePerStep * world.step;
    const bins = this.bins[0];
    const end = this.menEnd;
    let kept = 0;
    // Most men in a long queue find nothing on offer, so that case is kept short.
    let at = 0;
    for (; at < end && (isWatched || this.womenLeft > 0); at += PLACE_WIDTH) {
      const man = men[at];
      if (stay[man] !== men[at + 1]) continue;
      const bin = bins.of(ageAtStart[man] + elapsed);
      if ((isWatched || offers[bin] !== OFFER.none) && this.seek(man, bin, men[at + 2])) continue;
      men[kept++] = man;
      men[kept++] = men[at + 1];
      men[kept++] = men[at + 2];
    }
    men.copyWithin(kept, at, end);
    this.menEnd = kept + end - at;
  }

  private openRound(): void {
    this.womenLeft = 0;
    for (let bin = 0; bin < this.women.length; bin++) {
      const places = this.women[bin];
      let kept = 0;
      for (let index = 0; index < places.length; index++)
        if (this.isValid(places[index])) places[kept++] = places[index];
      if (kept < places.length) places.length = kept;
      this.womenLeft += this.sizes[bin] = kept;
      this.heads[bin] = 0;
      this.byGroup[bin] = undefined;
    }
    this.offers.fill(OFFER.unknown);
  }

  private seek(man: number, bin: number, luck: number): boolean {
    this.raise(EVENT.PFA_SeekingPartner, man);
    if (this.offers[bin] === OFFER.unknown) this.weighOffer(bin);
    if (this.offers[bin] === OFFER.none) {
      this.raise(EVENT.PFA_NoPartnerFound, man);
      return false;
    }
    const woman = this.choose(man, pick(this.draw(luck, 0), this.binWeights[bin]), luck);
    if (woman < 0 || this.relationships.areTogether(man, woman)) return false;
    this.release(woman);
    this.relationships.form(man, woman, this.type);
    this.raise(EVENT.PFA_FoundPartner, man);
    this.raise(EVENT.PFA_FoundPartner, woman);
    return true;
  }

  private draw(luck: number, index: number): number {
    return this.stream.uniform(luck, DRAWS_PER_STEP * this.world.step + index);
  }

  private raise(event: number, person: number): void {
    if (this.world.wanted[event]) this.world.raise(event, person);
  }

  private isValid({ person, stay }: WomansPlace): boolean {
    return this.suitors.stay[person] === stay;
  }

  private weighOffer(mansBin: number): void {
    const preferences = this.kind.preferences[mansBin];
    const weights = this.binWeights[mansBin];
    let total = 0;
    for (let bin = 0; bin < weights.length; bin++) total += weights[bin] = this.sizes[bin] > 0 ? preferences[bin] : 0;
    this.offers[mansBin] = total > this.world.plan.settings.PFA_Cum_Prob_Selection_Threshold ? OFFER.some : OFFER.none;
  }

  /** The woman who has waited longest, or one drawn by the weight that her class has for his. −1 for nobody. */
  private choose(man: number, bin: number, luck: number): number {
    const { world, groupWeights } = this;
    const { assortivity } = this.kind;
    if (!assortivity || world.year <= assortivity.startYear) {
      const places = this.women[bin];
      while (!this.isValid(places[this.heads[bin]])) this.heads[bin]++;
      return places[this.heads[bin]].person;
    }
    const groups = (this.byGroup[bin] ??= this.grouped(bin));
    const weights = assortivity.weights[assortivity.classOf(world, man)];
    for (let index = 0; index < groups.length; index++) groupWeights[index] = groups[index].length * weights[index];
    const group = pick(this.draw(luck, 1), groupWeights);
    if (group < 0) return -1;
    const places = groups[group];
    return places[places.length === 1 ? 0 : Math.floor(this.draw(luck, 2) * places.length)].person;
  }

  private grouped(bin: number): WomansPlace[][] {
    const { classOf, weights } = this.kind.assortivity!;
    const groups = weights.map((): WomansPlace[] => []);
    for (const place of this.women[bin])
      if (this.isValid(place)) groups[(place.group = classOf(this.world, place.person))].push(place);
    return groups;
  }

  /** As in EMOD, she gives up her latest place, which may not be the one that was drawn. */
  private release(woman: number): void {
    const { offers, suitors } = this;
    const place = suitors.latestPlace[TYPE_COUNT * woman + this.type]!;
    suitors.latestPlace[TYPE_COUNT * woman + this.type] = place.earlier;
    place.stay = -1;
    this.womenLeft--;
    const group = this.byGroup[place.bin]?.[place.group];
    if (group) {
      group[group.indexOf(place)] = group[group.length - 1];
      group.pop();
    }
    if (--this.sizes[place.bin] > 0) return;
    for (let bin = 0; bin < offers.length; bin++) if (offers[bin] === OFFER.some) offers[bin] = OFFER.unknown;
  }
}
