import { MOST_STEPS } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { type Society, TYPE_COUNT } from "../setup/society.js";
import { BATCH } from "../state/fetch.js";
import type { IntList } from "../state/int-list.js";
import type { World } from "../world/world.js";
import { AgeBins } from "./age-bins.js";
import { pickAmong } from "./pick.js";
import { Queue } from "./queue.js";
import type { Relationships } from "./relationships.js";
import { EAGER, type Suitors } from "./suitors.js";

// Someone who is looked at a step early, through rounding, is only booked again.
const MARGIN_STEPS = 1e-6;

const batch = new Int32Array(BATCH);

/** Pair formation in one node: people join queues at rates that aim for the wanted mix of ages, and are then matched. */
export class Market {
  private readonly queues: Queue[];
  /** A cell is a type, a sex, an age bin, and whether the person is open to extra partners of that type. */
  private readonly rates: Float64Array;
  private readonly counts: Float64Array;
  // By type and then sex.
  private readonly bins: AgeBins[];
  private readonly firstCell = new Int32Array(2 * TYPE_COUNT);
  private readonly ownRates = new Float64Array(TYPE_COUNT);
  private readonly burnInSteps: number;
  /** How many steps have had any rate above 0. */
  private turn = 0;

  constructor(
    private readonly world: World,
    private readonly node: number,
    private readonly society: Society,
    private readonly suitors: Suitors,
    private readonly relationships: Relationships,
  ) {
    const bins = (this.bins = society.kinds.flatMap((kind) =>
      kind.bins.map(({ count, firstEdge, width }) => new AgeBins(count, firstEdge, width)),
    ));
    let cells = 0;
    bins.forEach(({ count }, row) => {
      this.firstCell[row] = cells;
      cells += 2 * count;
    });
    this.rates = new Float64Array(cells);
    this.counts = new Float64Array(cells);
    this.queues = society.kinds.map(
      (kind, type) => new Queue(world, node, kind, type, suitors, relationships, bins[2 * type], bins[2 * type + 1]),
    );
    world.state.keepFields(`market/${node}`, this, ["rates", "turn"]);
    this.burnInSteps = world.plan.clock.stepsToZero(world.plan.settings.PFA_Burnin_Duration_In_Days);
  }

  /** `adults` are those in the node who are past their debut. */
  update(adults: IntList): void {
    const isBurnIn = this.world.step < this.burnInSteps;
    if (isBurnIn) this.setRates(adults);
    if (this.rates.some((rate) => rate > 0)) {
      this.turn++;
      // Rates change in every step of the burn-in, and a listener may change someone who has joined.
      this.visitDue(adults, isBurnIn || this.world.wanted[EVENT.PFA_Entered] === 1 ? 1 : MOST_STEPS);
    }
    for (const queue of this.queues) queue.update();
  }

  /** For someone who leaves the node or dies. */
  withdraw(person: number): void {
    this.suitors.wait(person, this.turn, this.suitors.patienceAfter(person, this.turn), 0);
  }

  private visitDue(adults: IntList, mostSteps: number): void {
    const { people, step } = this.world;
    // A listener may add adults on the way.
    for (let index = 0; index < adults.length;) {
      const { items, length } = adults;
      const { marketStep } = people;
      let count = 0;
      for (; index < length && count < BATCH; index++) count += +(marketStep[(batch[count] = items[index])] <= step);
      this.suitors.fetch(batch, count);
      for (let due = 0; due < count; due++) this.visit(batch[due], mostSteps);
    }
  }

  /** Lets a step's hazard pass, and books the next step in which the person joins a queue or their rates change. */
  private visit(person: number, mostSteps: number): void {
    const { world, suitors, ownRates, rates, firstCell, turn } = this;
    const { step, agePerStep } = world;
    const { dt } = world.plan.clock;
    const age = suitors.ageAtStartOf(person) + agePerStep * step;
    const female = suitors.femaleOf(person);
    const extra = suitors.extraTypesOf(person);
    const types = suitors.openTypesOf(person);
    let total = 0;
    let nextEdge = Infinity;
    ownRates[0] = ownRates[1] = ownRates[2] = ownRates[3] = 0;
    for (let left = types; left !== 0; left &= left - 1) {
      const type = 31 - Math.clz32(left & -left);
      const bins = this.bins[2 * type + female];
      const bin = bins.of(age);
      total += ownRates[type] = rates[firstCell[2 * type + female] + 2 * bin + ((extra >> type) & 1)];
      if (bins.ends[bin] < nextEdge) nextEdge = bins.ends[bin];
    }
    const restLeft = suitors.readyStepOf(person) - step;
    let steps = restLeft > 0 ? Math.min(mostSteps, restLeft) : Math.min(mostSteps, (nextEdge - age) / agePerStep) | 0;

    const hazard = total * dt;
    const patience = suitors.patienceAfter(person, turn - 1);
    const isEager = total > 0 && suitors.mustJoin(person);
    if (isEager) steps = 1;
    if (isEager || (total > 0 && hazard >= patience)) this.joinQueues(person, types, isEager);
    // A visit that finds nothing new leaves no trace, not even in rounding, so watching a trial cannot change it.
    else if (hazard !== suitors.hazardOf(person)) suitors.wait(person, turn, patience - hazard, hazard);

    const ahead = suitors.hazardOf(person);
    if (ahead > 0) steps = Math.min(steps, Math.ceil(suitors.patienceAfter(person, turn) / ahead - MARGIN_STEPS)) | 0;
    world.people.marketStep[person] = step + Math.max(1, steps);
  }

  /** Someone may take several places in one step, though only of the types that were open to them as it began. */
  private joinQueues(person: number, open: number, isEager: boolean): void {
    const { world, suitors, ownRates } = this;
    const { dt } = world.plan.clock;
    let types = open;
    let total = ownRates[0] + ownRates[1] + ownRates[2] + ownRates[3];
    let patience = suitors.patienceAfter(person, this.turn - 1);
    let daysLeft = dt;
    if (isEager && total * dt < patience) {
      types = 1 << ownRates.indexOf(Math.max(...ownRates));
      patience = total * dt;
    }
    do {
      daysLeft -= patience / total;
      const isOnlyType = (types & (types - 1)) === 0;
      const type = isOnlyType
        ? 31 - Math.clz32(types)
        : pickAmong(suitors.typeDraw(person) * total, ownRates, 0, TYPE_COUNT);
      patience = suitors.join(person, type);
      if (suitors.femaleOf(person) === 1) this.queues[type].addWoman(person);
      else this.queues[type].addMan(person);
      if (isEager) suitors.eager.set(person, EAGER.toPair);
      if (world.wanted[EVENT.PFA_Entered]) world.raise(EVENT.PFA_Entered, person);
      types &= suitors.openTypesOf(person);
      total = 0;
      for (let other = 0; other < TYPE_COUNT; other++) total += ownRates[other] *= (types >> other) & 1;
    } while (total * daysLeft >= patience);
    suitors.wait(person, this.turn, patience - total * daysLeft, total * dt);
  }

  /** After the burn-in, the last rates hold for ever, with whatever noise they had. */
  private setRates(adults: IntList): void {
    const { counts, rates } = this;
    const formation = this.relationships.kinds[this.node].map(
      (kind) => (kind.isRateConstant ? kind.rateOverride : undefined) ?? kind.formationRate(this.world.year),
    );
    const eligible = new Float64Array(TYPE_COUNT);
    counts.fill(0);
    if (formation.some((rate) => rate > 0)) this.countEligible(adults, eligible);
    this.society.kinds.forEach(({ marginals, extraRatio }, type) =>
      marginals.forEach((shares, female) =>
        shares.forEach((share, bin) => {
          const cell = this.firstCell[2 * type + female] + 2 * bin;
          const seekers = Math.trunc(counts[cell] + extraRatio[female] * counts[cell + 1]);
          rates[cell] = seekers > 0 ? (0.5 * eligible[type] * formation[type] * share) / seekers : 0;
          rates[cell + 1] = extraRatio[female] * rates[cell];
        }),
      ),
    );
  }

  private countEligible({ items, length }: IntList, eligible: Float64Array): void {
    const { world, suitors, counts, firstCell, bins } = this;
    const elapsed = world.agePerStep * world.step;
    for (let index = 0; index < length; index++) {
      const person = items[index];
      const age = suitors.ageAtStartOf(person) + elapsed;
      const female = suitors.femaleOf(person);
      const extra = suitors.extraTypesOf(person);
      for (let left = suitors.openTypesOf(person); left !== 0; left &= left - 1) {
        const type = 31 - Math.clz32(left & -left);
        const row = 2 * type + female;
        counts[firstCell[row] + 2 * bins[row].of(age) + ((extra >> type) & 1)]++;
        eligible[type]++;
      }
    }
  }
}
