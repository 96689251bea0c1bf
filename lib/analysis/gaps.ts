// How far a role falls short in each year, and the fewest hires or students that would close the gap.
import { type Draws, inTrial, joined, type Supply } from "../models/workforce/staff/supply.js";
import { withSample } from "../stats/sample.js";

const ENOUGH_IN = 0.9;
// Less than this is the noise of arithmetic, and no reason to hire.
const NOISE = 1e-9;

/** The least whole number from 0 that covers the values of 90 % of trials. */
export function enoughFor(values: Float64Array): number {
  const [value] = withSample(values, (sample) => sample.select([Math.ceil(ENOUGH_IN * values.length) - 1]));
  return Math.max(0, Math.ceil(value - NOISE));
}

/** One year of one role in one place, or the sum of several. */
export interface Gap {
  /** The mean of the staff who are lacking, where a surplus counts as none. */
  shortage: number;
  /** Of a shortage. For a sum, that of the part most likely to be short. */
  chance: number;
  toHire: number;
  /** The other way: hire only until students can qualify. */
  training?: { toHire: number; toTrain: number };
}

/** Spare staff in one role or place do not help another, so shortages add up and surpluses do not. */
export function addGaps(a: Gap | undefined, b: Gap | undefined): Gap | undefined {
  if (!a || !b) return a ?? b;
  const [first, second] = [a, b].map(({ training, toHire }) => training ?? { toHire, toTrain: 0 });
  return {
    shortage: a.shortage + b.shortage,
    chance: Math.max(a.chance, b.chance),
    toHire: a.toHire + b.toHire,
    training: (a.training ?? b.training) && {
      toHire: first.toHire + second.toHire,
      toTrain: first.toTrain + second.toTrain,
    },
  };
}

export function chanceShort(needed: Float64Array, staff: Draws): number {
  return needed.reduce((count, need, trial) => count + Number(need > inTrial(staff, trial)), 0) / needed.length;
}

/** Is given the years in order. Those whom it adds stay on, and leave at the same rate as the rest. */
export class GapPlanner {
  private readonly gaps: Gap[] = [];
  private readonly yield: Draws;
  private hired: Draws = Float64Array.of(0);
  private trained: Draws = Float64Array.of(0);

  constructor(private readonly supply: Supply) {
    this.yield = supply.yieldOf(supply.longestTraining ?? 0);
  }

  /** A later year fills in this one's `toTrain`. */
  next(needed: Float64Array, staff: Draws): Gap {
    const { longestTraining } = this.supply;
    const lacking = needed.map((need, trial) => need - inTrial(staff, trial));
    const [toHire, hired] = this.fill(lacking, this.hired, Float64Array.of(1));
    this.hired = hired;
    const gap: Gap = {
      shortage: lacking.reduce((sum, lack) => sum + Math.max(0, lack), 0) / lacking.length,
      chance: chanceShort(needed, staff),
      toHire,
    };
    this.gaps.push(gap);
    if (longestTraining === undefined) return gap;

    const isTooSoon = this.gaps.length <= longestTraining;
    gap.training = { toHire: isTooSoon ? toHire : 0, toTrain: 0 };
    if (isTooSoon) this.trained = hired;
    else
      [this.gaps.at(-1 - longestTraining)!.training!.toTrain, this.trained] = this.fill(
        lacking,
        this.trained,
        this.yield,
      );
    return gap;
  }

  /** `worth` is the staff that each newcomer comes to. */
  private fill(lacking: Float64Array, added: Draws, worth: Draws): [count: number, added: Draws] {
    const { attrition } = this.supply;
    const staying = joined(added, attrition, Float64Array.of(0));
    const count = enoughFor(lacking.map((lack, trial) => (lack - inTrial(staying, trial)) / inTrial(worth, trial)));
    return [
      count,
      joined(
        added,
        attrition,
        worth.map((one) => count * one),
      ),
    ];
  }
}
