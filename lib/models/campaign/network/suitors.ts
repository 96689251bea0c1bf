import { exponential, weibull } from "../../../random/distributions.js";
import type { Stream } from "../../../random/stream.js";
import { TYPE_COUNT } from "../setup/society.js";
import { DAYS_IN_YEAR } from "../world/clock.js";
import { Growable } from "../world/growable.js";
import type { World } from "../world/world.js";

const ALL_TYPES = (1 << TYPE_COUNT) - 1;
const MOST_PARTNERS = 63;

export interface WomansPlace {
  person: number;
  /** Her stay in the node when she took it. It is void in any other. */
  stay: number;
  /** Her age bin when she took it. */
  bin: number;
  /** Her assortivity class in the round that is under way. */
  group: number;
  /** The place that she took before it in the same queue, and still has. */
  earlier: WomansPlace | undefined;
}

/** Each person's readiness for partners. Sets of relationship types are bits. */
export class Suitors extends Growable {
  /** By type: relationships plus places in queues, and the most that they may come to. */
  private taken = new Uint8Array();
  private limits = new Uint8Array();
  /** The types which, once held, still leave the person open to more partners. */
  extra = new Uint8Array();
  /** The types that the person has room for. */
  open = new Uint8Array();
  /** The first step in which they may seek again, after pairing. */
  readyStep = new Int32Array();
  /** The hazard that is left to pass before they next join a queue, and how many they have joined. */
  patience = new Float64Array();
  private joins = new Int32Array();
  /** Their hazard in a step, and the step in which it must be worked out again. */
  hazard = new Float64Array();
  hazardEnd = new Int32Array();
  /** By person and type. */
  readonly latestPlace: (WomansPlace | undefined)[] = [];
  /** Raised when they leave a node or die, which voids their places in its queues. */
  stay = new Int32Array();
  firstRelationship = new Int32Array();
  partners = new Uint8Array();
  everPaired = new Uint8Array();
  hasHadSex = new Uint8Array();
  private readonly streams: Record<"person" | "concurrency" | "patience" | "type", Stream>;
  private readonly restSteps: number;

  constructor(private readonly world: World) {
    super();
    const named = (name: string): Stream => world.random.named(`suitor/${name}`);
    this.streams = {
      person: named("person"),
      concurrency: named("concurrency"),
      patience: named("patience"),
      type: named("type"),
    };
    this.restSteps = world.plan.clock.stepsToZero(world.plan.settings.Min_Days_Between_Adding_Relationships);
  }

  enrol(person: number): void {
    const { people, plan } = this.world;
    this.add();
    for (let type = 0; type < TYPE_COUNT; type++) this.latestPlace.push(undefined);
    const sex = people.female[person] ? "Female" : "Male";
    const years = weibull(
      this.streams.person.uniform(people.luck[person], 0),
      plan.settings[`Sexual_Debut_Age_${sex}_Weibull_Scale`],
      plan.settings[`Sexual_Debut_Age_${sex}_Weibull_Heterogeneity`],
    );
    people.debutAge[person] = DAYS_IN_YEAR * Math.max(plan.settings.Sexual_Debut_Age_Min, years);
    this.firstRelationship[person] = -1;
    this.patience[person] = this.freshPatience(person);
    this.drawConcurrency(person, -1);
  }

  /** At creation, on arrival in a node, and whenever the property that sorts people is set. */
  drawConcurrency(person: number, when: number): void {
    const { people, plan } = this.world;
    const { society } = plan.nodes[people.node[person]];
    const rules = society?.concurrency.get(
      society.concurrencyKey < 0 ? -1 : people.property(person, society.concurrencyKey),
    );
    const [luck, female] = [people.luck[person], people.female[person]];
    const draw = (index: number): number => this.streams.concurrency.uniform(luck, 2 * TYPE_COUNT * when + index);
    let extra = 0;
    for (const type of rules?.order ?? []) {
      if (draw(type) < rules!.extraChance[type][female]) extra |= 1 << type;
      else if (rules!.isCorrelated) break;
    }
    this.extra[person] =
      society && this.streams.person.uniform(luck, 1) < society.superSpreaderChance ? ALL_TYPES : extra;
    for (let type = 0; type < TYPE_COUNT; type++) {
      const most = rules?.most[type][female] ?? 0;
      this.limits[TYPE_COUNT * person + type] =
        Math.floor(most) + Number(most % 1 > 0 && draw(TYPE_COUNT + type) < most % 1);
    }
    this.review(person);
  }

  /** The draw that picks which queue they join next. */
  typeDraw(person: number): number {
    return this.streams.type.uniform(this.world.people.luck[person], this.joins[person]);
  }

  /** The address of the draws for the place that they have just taken. */
  placeLuck(person: number): number {
    return (this.world.people.luck[person] + Math.imul(this.joins[person], 0x9e37_79b1)) | 0;
  }

  join(person: number, type: number): void {
    this.taken[TYPE_COUNT * person + type]++;
    this.joins[person]++;
    this.patience[person] = this.freshPatience(person);
    this.review(person);
  }

  pair(person: number, relationship: number): void {
    this.firstRelationship[person] = relationship;
    this.partners[person]++;
    this.everPaired[person] = 1;
    this.readyStep[person] = this.world.step + this.restSteps;
    if (this.restSteps > 0) this.hazardEnd[person] = 0;
  }

  part(person: number, type: number): void {
    this.partners[person]--;
    this.taken[TYPE_COUNT * person + type]--;
    this.readyStep[person] = 0;
    this.review(person);
  }

  /** `kept` are the types of the relationships that go on. */
  leaveQueues(person: number, kept: readonly number[]): void {
    this.stay[person]++;
    this.latestPlace.fill(undefined, TYPE_COUNT * person, TYPE_COUNT * (person + 1));
    this.taken.fill(0, TYPE_COUNT * person, TYPE_COUNT * (person + 1));
    for (const type of kept) this.taken[TYPE_COUNT * person + type]++;
    this.review(person);
  }

  protected override widthOf(field: string): number {
    return field === "taken" || field === "limits" ? TYPE_COUNT : 1;
  }

  private freshPatience(person: number): number {
    return exponential(this.streams.patience.uniform(this.world.people.luck[person], this.joins[person]));
  }

  private review(person: number): void {
    let held = 0;
    let room = 0;
    let total = 0;
    for (let type = 0; type < TYPE_COUNT; type++) {
      const taken = this.taken[TYPE_COUNT * person + type];
      if (taken > 0) held |= 1 << type;
      if (taken < this.limits[TYPE_COUNT * person + type]) room |= 1 << type;
      total += taken;
    }
    this.open[person] = (held & ~this.extra[person]) === 0 && total < MOST_PARTNERS ? room : 0;
    this.hazardEnd[person] = 0;
  }
}
