import { pick } from "../../../random/distributions.js";
import { type Society, TYPE_COUNT } from "../setup/society.js";
import { NEVER } from "../world/clock.js";
import { EVENT } from "../world/event-names.js";
import type { World } from "../world/world.js";
import { AgeBins } from "./age-bins.js";
import { Queue } from "./queue.js";
import type { Relationships } from "./relationships.js";
import type { Suitors } from "./suitors.js";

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

  constructor(
    private readonly world: World,
    private readonly society: Society,
    private readonly suitors: Suitors,
    relationships: Relationships,
  ) {
    this.bins = society.kinds.flatMap((kind) =>
      kind.bins.map(({ count, firstEdge, width }) => new AgeBins(count, firstEdge, width)),
    );
    let cells = 0;
    this.bins.forEach(({ count }, row) => {
      this.firstCell[row] = cells;
      cells += 2 * count;
    });
    this.rates = new Float64Array(cells);
    this.counts = new Float64Array(cells);
    this.queues = society.kinds.map(
      (kind, type) => new Queue(world, kind, type, suitors, relationships, this.bins.slice(2 * type, 2 * type + 2)),
    );
    this.burnInSteps = world.plan.clock.stepsToZero(world.plan.settings.PFA_Burnin_Duration_In_Days);
  }

  /** `adults` are those in the node who are past their debut. */
  update(adults: readonly number[]): void {
    const { step } = this.world;
    const isBurnIn = step < this.burnInSteps;
    if (isBurnIn) this.setRates(adults);
    if (this.rates.some((rate) => rate > 0)) {
      const { hazard, hazardEnd, patience } = this.suitors;
      for (let index = 0; index < adults.length; index++) {
        const person = adults[index];
        if (isBurnIn || hazardEnd[person] <= step) this.setHazard(person);
        if (hazard[person] < patience[person]) patience[person] -= hazard[person];
        else this.join(person);
      }
    }
    for (const queue of this.queues) queue.update();
  }

  private cellOf(person: number, type: number, age: number): number {
    const row = 2 * type + this.world.people.female[person];
    return this.firstCell[row] + 2 * this.bins[row].of(age) + ((this.suitors.extra[person] >> type) & 1);
  }

  /** Works out a person's hazard of joining any queue in a step, and for how long it holds if nothing befalls them. */
  private setHazard(person: number): void {
    const { world, suitors } = this;
    const isResting = suitors.readyStep[person] > world.step;
    const types = isResting ? 0 : suitors.open[person];
    const age = world.age(person);
    const female = world.people.female[person];
    const extra = suitors.extra[person];
    let rate = 0;
    let nextEdge = Infinity;
    for (let type = 0; type < TYPE_COUNT; type++) {
      if (!(types & (1 << type))) continue;
      const bins = this.bins[2 * type + female];
      const bin = bins.of(age);
      rate += this.rates[this.firstCell[2 * type + female] + 2 * bin + ((extra >> type) & 1)];
      if (bins.ends[bin] < nextEdge) nextEdge = bins.ends[bin];
    }
    suitors.hazard[person] = rate * world.plan.clock.dt;
    suitors.hazardEnd[person] = isResting
      ? suitors.readyStep[person]
      : Math.min(NEVER, world.step + (nextEdge - age) / world.agePerStep);
  }

  /** Someone may take several places in one step, though only of the types that were open to them as it began. */
  private join(person: number): void {
    const { world, suitors, ownRates } = this;
    const age = world.age(person);
    const hazardEnd = suitors.hazardEnd[person];
    let types = suitors.open[person];
    for (let type = 0; type < TYPE_COUNT; type++)
      if (types & (1 << type)) ownRates[type] = this.rates[this.cellOf(person, type, age)];
    for (let daysLeft = world.plan.clock.dt; types !== 0; types &= suitors.open[person]) {
      let total = 0;
      for (let type = 0; type < TYPE_COUNT; type++) {
        if (types & (1 << type)) total += ownRates[type];
        else ownRates[type] = 0;
      }
      if (total * daysLeft < suitors.patience[person]) {
        suitors.patience[person] -= total * daysLeft;
        // Joining only closes types, so the new hazard is at hand.
        if (types !== suitors.open[person] || world.wanted[EVENT.PFA_Entered]) return;
        suitors.hazard[person] = total * world.plan.clock.dt;
        suitors.hazardEnd[person] = hazardEnd;
        return;
      }
      daysLeft -= suitors.patience[person] / total;
      const isOnlyType = (types & (types - 1)) === 0;
      const type = isOnlyType ? 31 - Math.clz32(types) : pick(suitors.typeDraw(person), ownRates);
      suitors.join(person, type);
      this.queues[type].add(person);
      if (world.wanted[EVENT.PFA_Entered]) world.raise(EVENT.PFA_Entered, person);
    }
  }

  /** After the burn-in, the last rates hold for ever, with whatever noise they had. */
  private setRates(adults: readonly number[]): void {
    const { world, suitors, counts, rates } = this;
    const formation = this.society.kinds.map((kind) => kind.formationRate(world.year));
    const eligible = new Float64Array(TYPE_COUNT);
    counts.fill(0);
    for (const person of formation.some((rate) => rate > 0) ? adults : []) {
      const types = suitors.readyStep[person] > world.step ? 0 : suitors.open[person];
      for (let type = 0; type < TYPE_COUNT; type++) {
        if (!(types & (1 << type))) continue;
        counts[this.cellOf(person, type, world.age(person))]++;
        eligible[type]++;
      }
    }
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
}
