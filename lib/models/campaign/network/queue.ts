import { pick } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import type { Kind } from "../setup/society.js";
import { EVENT } from "../world/event-names.js";
import type { Node } from "../world/nodes.js";
import type { World } from "../world/world.js";
import type { Relationships } from "./relationships.js";
import type { Suitors } from "./suitors.js";

interface Place {
  person: number;
  /** The person's stay in the node when they took it. It is void in any other. */
  stay: number;
  /** A woman's age bin when she took it. */
  bin: number;
  /** Her assortivity class in the round that is under way. */
  group: number;
}

/** Those in a node who are waiting for one type of partner. They wait until they are matched, leave or die. */
export class Queue {
  private men: Place[] = [];
  /** By age bin. */
  private readonly women: Place[][];
  private readonly placesOfWoman = new Map<number, Place[]>();
  /** By age bin and then class, while a round is under way. Empty for a bin that nobody has yet looked at. */
  private byGroup: (Place[][] | undefined)[] = [];
  private readonly sizes: Int32Array;
  private readonly stream: Stream;
  private readonly period: number;

  constructor(
    private readonly world: World,
    private readonly kind: Kind,
    private readonly type: number,
    private readonly suitors: Suitors,
    private readonly relationships: Relationships,
    private readonly binOf: (person: number) => number,
  ) {
    this.women = Array.from({ length: kind.bins[1].count }, () => []);
    this.sizes = new Int32Array(this.women.length);
    this.stream = world.random.named(`matching/${type}`);
    this.period = Math.max(1, world.plan.clock.stepsToZero(kind.updatePeriod));
  }

  add(person: number): void {
    const place = { person, stay: this.suitors.stay[person], bin: this.binOf(person), group: 0 };
    if (this.world.people.female[person] === 0) this.men.push(place);
    else {
      this.women[place.bin].push(place);
      if (!this.placesOfWoman.get(person)?.push(place)) this.placesOfWoman.set(person, [place]);
    }
  }

  update({ setup }: Node): void {
    if ((this.world.step + 1) % this.period !== 0 || this.men.length === 0) return;
    this.women.forEach((places, bin) => {
      this.women[bin] = places.filter((place) => this.isValid(place) || this.forget(place));
      this.sizes[bin] = this.women[bin].length;
    });
    this.byGroup = [];
    const stream = this.stream.numbered(this.world.step).numbered(setup.id);
    const tries = new Map<number, number>();
    const chances = new Float64Array(this.women.length);
    this.men = this.men.filter((place) => {
      if (!this.isValid(place)) return false;
      const man = place.person;
      this.raise(EVENT.PFA_SeekingPartner, man);
      if (!this.fillChances(man, chances)) {
        this.raise(EVENT.PFA_NoPartnerFound, man);
        return true;
      }
      const earlier = tries.get(man) ?? 0;
      tries.set(man, earlier + 1);
      const draw = (index: number): number => stream.uniform(this.world.people.luck[man], 3 * earlier + index);
      const woman = this.choose(man, pick(draw(0), chances), draw);
      if (woman === undefined || this.relationships.areTogether(man, woman)) return true;
      this.release(woman);
      this.relationships.form(man, woman, this.type);
      for (const person of [man, woman]) this.raise(EVENT.PFA_FoundPartner, person);
      return false;
    });
  }

  private raise(event: number, person: number): void {
    if (this.world.wanted[event]) this.world.raise(event, person);
  }

  private isValid({ person, stay }: Place): boolean {
    return this.suitors.stay[person] === stay;
  }

  private forget(place: Place): false {
    const others = this.placesOfWoman.get(place.person)?.filter((other) => other !== place) ?? [];
    if (others.length > 0) this.placesOfWoman.set(place.person, others);
    else this.placesOfWoman.delete(place.person);
    return false;
  }

  /** False if too little of what he seeks is on offer. */
  private fillChances(man: number, chances: Float64Array): boolean {
    const preferences = this.kind.preferences[this.binOf(man)];
    let total = 0;
    for (let bin = 0; bin < chances.length; bin++) total += chances[bin] = this.sizes[bin] > 0 ? preferences[bin] : 0;
    return total > this.world.plan.settings.PFA_Cum_Prob_Selection_Threshold;
  }

  /** The woman who has waited longest, or one drawn by the weight that her class has for his. */
  private choose(man: number, bin: number, draw: (index: number) => number): number | undefined {
    const { world } = this;
    const { assortivity } = this.kind;
    if (!assortivity || world.year <= assortivity.startYear)
      return this.women[bin].find((place) => this.isValid(place))?.person;
    const groups = (this.byGroup[bin] ??= this.grouped(bin));
    const weights = assortivity.weights[assortivity.classOf(world, man)];
    const group =
      groups[
        pick(
          draw(1),
          groups.map((places, index) => places.length * weights[index]),
        )
      ];
    return group?.[Math.floor(draw(2) * group.length)].person;
  }

  private grouped(bin: number): Place[][] {
    const { classOf, weights } = this.kind.assortivity!;
    const groups = weights.map((): Place[] => []);
    for (const place of this.women[bin])
      if (this.isValid(place)) groups[(place.group = classOf(this.world, place.person))].push(place);
    return groups;
  }

  /** As in EMOD, she gives up her latest place, which may not be the one that was drawn. */
  private release(woman: number): void {
    const place = this.placesOfWoman.get(woman)!.at(-1)!;
    this.forget(place);
    const group = this.byGroup[place.bin]?.[place.group];
    group?.splice(group.indexOf(place), 1);
    place.stay = -1;
    this.sizes[place.bin]--;
  }
}
