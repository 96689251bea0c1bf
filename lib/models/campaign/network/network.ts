import { RELATIONSHIP_TYPES } from "../setup/society.js";
import { Spread } from "../world/disease.js";
import { EVENT } from "../basics/event-names.js";
import { IntList } from "../state/int-list.js";
import { LIFE } from "../state/people.js";
import type { World } from "../world/world.js";
import { Acts } from "./acts.js";
import { Exposures } from "./exposures.js";
import { Introductions } from "./introductions.js";
import { Market } from "./market.js";
import { RELATIONSHIP_WORDS, Relationships } from "./relationships.js";
import { EAGER, Suitors } from "./suitors.js";

export function networkOf(world: World): Network {
  if (world.spread instanceof Network) return world.spread;
  throw new TypeError("This world has no partnerships.");
}

class Adults extends IntList {
  /** Whether it may hold some who have gone. */
  hasLeavers = false;
}

/** Transmission through sexual partnerships. */
export class Network extends Spread<World> {
  readonly suitors = new Suitors(this.world);
  readonly relationships = new Relationships(this.world, this.suitors);
  readonly acts = new Acts(this.world, this.suitors, this.relationships);
  readonly introductions = new Introductions(this.world, this.relationships);
  private readonly markets = this.world.nodes.map(
    (node) =>
      node.setup.society && new Market(this.world, node.index, node.setup.society, this.suitors, this.relationships),
  );
  /** By node, those past their debut. */
  private readonly adults = this.world.nodes.map(({ index }) => this.world.state.keep(`adults/${index}`, new Adults()));
  private readonly exposures = new Exposures(this.world, this.suitors, this.relationships, this.acts);
  private readonly partings = this.world.random.named("parting");

  override created(person: number): void {
    this.suitors.enrol(person);
    if (this.isAdult(person)) this.adults[this.world.people.node[person]].push(person);
  }

  override debut(person: number): void {
    this.adults[this.world.people.node[person]].push(person);
    this.world.raise(EVENT.STIDebut, person);
  }

  override infected(person: number): void {
    this.world.raise(EVENT.STINewInfection, person);
  }

  override propertySet(person: number, key: number): void {
    const { world } = this;
    if (key === world.plan.nodes[world.people.node[person]].society?.concurrencyKey)
      this.suitors.drawConcurrency(person, world.step);
  }

  override mix(): void {
    this.relationships.endDue();
    this.introductions.make();
    this.markets.forEach((market, node) => market?.update(this.adultsIn(node)));
  }

  prepareExposures(): void {
    const { world, relationships } = this;
    for (let index = 0; index < relationships.firsts.length; index++) {
      const couple = relationships.firsts.items[index];
      this.noteFirstAct(relationships.man[couple]);
      this.noteFirstAct(relationships.woman[couple]);
    }
    if (world.wanted[EVENT.MaritalCondomlessSexAct] || world.wanted[EVENT.NonMaritalCondomlessSexAct])
      this.raiseCondomlessActs();
    this.exposures.prepare();
  }

  expose(person: number): void {
    this.exposures.expose(person);
  }

  override leave(person: number): void {
    const { world, relationships } = this;
    world.raise(EVENT.STIPreEmigrating, person);
    for (const couple of relationships.of(person)) {
      const pauses =
        relationships.paused[couple] ||
        this.partings.uniform(relationships.luck[couple], world.step) < relationships.kindOf(couple).pauseChance;
      if (pauses) relationships.paused[couple] = 1;
      else relationships.end(couple, "PARTNER_MIGRATING", person);
    }
    this.withdraw(person);
  }

  override forgetLeavers(): void {
    this.adults.forEach((_, node) => this.adultsIn(node));
  }

  override arrive(person: number): void {
    const { world, relationships } = this;
    const { node } = world.people;
    for (const couple of relationships.of(person))
      relationships.paused[couple] = Number(node[relationships.partnerIn(couple, person)] !== node[person]);
    if (!world.plan.settings.isLegacy) this.suitors.drawConcurrency(person, world.step);
    if (this.isAdult(person)) this.adultsIn(node[person]).push(person);
    world.raise(EVENT.STIPostImmigrating, person);
  }

  override die(person: number): void {
    for (const couple of this.relationships.of(person)) this.relationships.end(couple, "PARTNER_DIED");
    this.suitors.eager.delete(person);
    this.withdraw(person);
  }

  /** In the person's own update. One who is made too young again keeps their partners and their places in queues. */
  setDebutAge(person: number, days: number): void {
    const { world } = this;
    const { people } = world;
    const wasAdult = this.isAdult(person);
    people.debutAge[person] = days;
    people.marketStep[person] = 0;
    world.population.bookMilestone(person);
    if (this.isAdult(person)) {
      this.suitors.eager.set(person, EAGER.toJoin);
      if (wasAdult) world.raise(EVENT.STIDebut, person);
      else this.debut(person);
    } else if (wasAdult) {
      this.markets[people.node[person]]?.withdraw(person);
      this.adults[people.node[person]].remove(person);
    }
  }

  private noteFirstAct(person: number): void {
    if (this.suitors.noteSex(person)) this.world.raise(EVENT.FirstCoitalAct, person);
  }

  private isAdult(person: number): boolean {
    return this.world.age(person) >= this.world.people.debutAge[person];
  }

  private withdraw(person: number): void {
    this.markets[this.world.people.node[person]]?.withdraw(person);
    this.suitors.leaveQueues(person, this.relationships.queuedTypesOf(person));
    this.adults[this.world.people.node[person]].hasLeavers = true;
  }

  private adultsIn(node: number): IntList {
    const adults = this.adults[node];
    if (!adults.hasLeavers) return adults;
    const { node: nodes, life } = this.world.people;
    const { items, length } = adults;
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const person = (items[kept] = items[index]);
      kept += +(nodes[person] === node) & +(life[person] === LIFE.alive);
    }
    adults.length = kept;
    adults.hasLeavers = false;
    return adults;
  }

  private raiseCondomlessActs(): void {
    const { world, relationships } = this;
    for (let couple = 0; couple < relationships.limit; couple += RELATIONSHIP_WORDS) {
      const acts = relationships.endStep[couple] < 0 ? 0 : this.acts.count(couple);
      if (acts === 0 || this.acts.withCondom(couple, acts) === acts) continue;
      const event =
        RELATIONSHIP_TYPES[relationships.type[couple]] === "MARITAL"
          ? EVENT.MaritalCondomlessSexAct
          : EVENT.NonMaritalCondomlessSexAct;
      world.raise(event, relationships.man[couple]);
      world.raise(event, relationships.woman[couple]);
    }
  }
}
