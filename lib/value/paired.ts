// Differences and ratios between strategies, with their intervals.
import { meanMargin } from "../stats/mean-interval.js";
import { statisticsOf } from "../stats/statistics.js";
import type { Difference, Ratio } from "./terms.js";

/** Figures that differ by less than this share of their size differ only by how they were added up. */
export const ROUNDING = 1e-12;

export function isSame(one: number, other: number): boolean {
  return Math.abs(one - other) <= ROUNDING * Math.max(Math.abs(one), Math.abs(other));
}

export function meanOf(values: Float64Array): number {
  let sum = 0;
  let size = 0;
  for (const value of values) {
    sum += value - values[0];
    size = Math.max(size, Math.abs(value));
  }
  const mean = values[0] + sum / values.length;
  return Math.abs(mean) <= ROUNDING * size ? 0 : mean;
}

export function less(these: Float64Array, those: Float64Array): Float64Array {
  return these.map((value, draw) => (isSame(value, those[draw]) ? 0 : value - those[draw]));
}

/** The draws of each parameter set. */
export function drawsBySet(parameterSets: readonly number[]): number[][] {
  const sets = new Map<number, number[]>();
  parameterSets.forEach((set, draw) => (sets.get(set) ?? sets.set(set, []).get(set)!).push(draw));
  return [...sets.values()];
}

const dot = (these: Float64Array, those: Float64Array): number =>
  these.reduce((sum, value, at) => sum + value * those[at], 0);

/** Draws that share a parameter set are not independent, so among several sets each counts once in an interval. */
export class Pairing {
  /** How many independent pieces of evidence there are. */
  readonly units: number;
  private readonly sets: number[][] | undefined;

  constructor(
    readonly draws: number,
    parameterSets: readonly number[] = [],
  ) {
    const sets = drawsBySet(parameterSets);
    this.sets = sets.length > 1 && sets.length < draws ? sets : undefined;
    this.units = this.sets?.length ?? draws;
  }

  describe(differences: Float64Array): Difference {
    const mean = meanOf(differences);
    const { p05, p95 } = statisticsOf(differences);
    if (this.units < 2) return { mean, low: null, high: null, p05, p95 };
    const parts = this.marginParts(differences);
    const margin = Math.sqrt(dot(parts, parts));
    return { mean, low: mean - margin, high: mean + margin, p05, p95 };
  }

  /** Fieller's interval: every r for which the mean of `top` − r × `bottom` cannot be told from 0. */
  ratio(top: Float64Array, bottom: Float64Array): Ratio {
    const below = meanOf(bottom);
    const value = below === 0 ? null : meanOf(top) / below + 0;
    if (value === null || this.units < 2) return { value, low: null, high: null };
    // Solving for the distance from the estimate avoids taking one large square from another.
    const residual = this.marginParts(top.map((one, draw) => one - value * bottom[draw]));
    const parts = this.marginParts(bottom);
    const room = below * below - dot(parts, parts);
    if (room <= 0) return { value, low: null, high: null };
    const tilt = dot(residual, parts);
    const reach = Math.sqrt(tilt * tilt + room * dot(residual, residual));
    return { value, low: value - (tilt + reach) / room, high: value + (reach - tilt) / room };
  }

  /** One for each unit. Their squares add up to the square of the mean's 95 % margin. */
  private marginParts(values: Float64Array): Float64Array {
    const { units, draws, sets } = this;
    const mean = meanOf(values);
    const scale = meanMargin({ n: units, sd: units / Math.sqrt(units - 1) })! / draws;
    const parts = values.map((value) => scale * (value - mean));
    return sets ? Float64Array.from(sets, (set) => set.reduce((sum, draw) => sum + parts[draw], 0)) : parts;
  }
}

/** Whether the draws leave the sign of the mean open. */
export function mayBeNone({ low, high }: Difference): boolean {
  return low !== null && low < high! && low <= 0 && high! >= 0;
}
