import { pick } from "../../../random/distributions.js";
import { type Society, TYPE_COUNT } from "../setup/society.js";
import { DAYS_IN_YEAR } from "../world/clock.js";
import { EVENT } from "../world/event-names.js";
import type { Node } from "../world/nodes.js";
import type { World } from "../world/world.js";
import { Queue } from "./queue.js";
import type { Relationships } from "./relationships.js";
import type { Suitors } from "./suitors.js";

/** Pair formation in one node: people join queues at rates that aim for the wanted mix of ages, and are then matched. */
export class Market {
  private readonly queues: Queue[];
  /** A cell is a type, a sex, an age bin, and whether the person is open to extra partners of that type. */
  private readonly rates: Float64Array;
  private readonly counts: Float64Array;
  // By type and then sex: the first cell, the last bin, and the bins as a line through ages in days.
  private readonly firstCell = new Int32Array(2 * TYPE_COUNT);
  private readonly lastBin = new Int32Array(2 * TYPE_COUNT);
  private readonly binsPerDay = new Float64Array(2 * TYPE_COUNT);
  private readonly binAtBirth = new Float64Array(2 * TYPE_COUNT);
  private readonly ownRates = new Float64Array(TYPE_COUNT);
  private readonly burnInSteps: number;

  constructor(
    private readonly world: World,
    private readonly node: Node,
    private readonly society: Society,
    private readonly suitors: Suitors,
    relationships: Relationships,
  ) {
    let cells = 0;
    society.kinds
      .flatMap((kind) => kind.bins)
      .forEach(({ count, firstEdge, width }, row) => {
        this.firstCell[row] = cells;
        this.lastBin[row] = count - 1;
        this.binsPerDay[row] = 1 / (width * DAYS_IN_YEAR);
        this.binAtBirth[row] = 1 - firstEdge / width;
        cells += 2 * count;
      });
    this.rates = new Float64Array(cells);
    this.counts = new Float64Array(cells);
    this.queues = society.kinds.map(
      (kind, type) =>
        new Queue(world, kind, type, suitors, relationships, (person) =>
          this.binOf(2 * type + world.people.female[person], world.age(person)),
        ),
    );
    this.burnInSteps = world.plan.clock.stepsToZero(world.plan.settings.PFA_Burnin_Duration_In_Days);
  }

  /** `adults` are those in the node who are past their debut. */
  update(adults: readonly number[]): void {
    const { world, suitors } = this;
    if (world.step < this.burnInSteps) this.setRates(adults);
    if (this.rates.some((rate) => rate > 0)) {
      const { step } = world;
      const { dt } = world.plan.clock;
      for (let index = 0; index < adults.length; index++) {
        const person = adults[index];
        if (suitors.open[person] === 0 || suitors.readyStep[person] > step) continue;
        const hazard = this.rateOf(person, suitors.open[person]) * dt;
        if (hazard < suitors.patience[person]) suitors.patience[person] -= hazard;
        else this.join(person);
      }
    }
    for (const queue of this.queues) queue.update(this.node);
  }

  private binOf(row: number, age: number): number {
    const bin = (age * this.binsPerDay[row] + this.binAtBirth[row]) | 0;
    return bin < 0 ? 0 : bin > this.lastBin[row] ? this.lastBin[row] : bin;
  }

  private cellOf(person: number, type: number, age: number): number {
    const row = 2 * type + this.world.people.female[person];
    return this.firstCell[row] + 2 * this.binOf(row, age) + ((this.suitors.extra[person] >> type) & 1);
  }

  /** The daily rate at which a person joins any of some types' queues. */
  private rateOf(person: number, types: number): number {
    const age = this.world.age(person);
    let total = 0;
    for (let type = 0; type < TYPE_COUNT; type++)
      if (types & (1 << type)) total += this.rates[this.cellOf(person, type, age)];
    return total;
  }

  /** Someone may take several places in one step, though only of the types that were open to them as it began. */
  private join(person: number): void {
    const { world, suitors, ownRates } = this;
    let types = suitors.open[person];
    for (let daysLeft = world.plan.clock.dt; ; types &= suitors.open[person]) {
      const total = this.rateOf(person, types);
      if (total * daysLeft < suitors.patience[person]) {
        suitors.patience[person] -= total * daysLeft;
        return;
      }
      daysLeft -= suitors.patience[person] / total;
      for (let type = 0; type < TYPE_COUNT; type++) ownRates[type] = this.rateOf(person, types & (1 << type));
      const type = pick(suitors.typeDraw(person), ownRates);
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
