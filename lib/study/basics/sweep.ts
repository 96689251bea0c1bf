// Sweep points, each worked out from its number when it is needed.
import type { Place } from "../../base/errors.js";
import { range } from "../../models/layout.js";
import type { InputValue, Override } from "../../models/model.js";
import { type Axis, fitsPattern } from "../../models/paths.js";
import { sobol } from "../../random/sobol.js";
import { Stream } from "../../random/stream.js";

export interface RangeAxis extends Axis {
  low: number;
  high: number;
  isWhole: boolean;
}

export interface ListedPoint {
  name?: string;
  /** A place's groups, such as "Region: North", and its population. */
  groups?: string[];
  people?: number;
  /** Null leaves the input's own value. */
  values: (InputValue | null)[];
  places: Place[];
}

export type Sweep =
  | { kind: "grid"; axes: (Axis & { values: InputValue[] })[] }
  // With `isScalable`, which release 0.1.0 did not store, a scenario's `scale` applies to a place's own values.
  | { kind: "list" | "catchments"; axes: Axis[]; rows: ListedPoint[]; isScalable?: boolean }
  | { kind: "latinHypercube" | "sobol" | "sobolIndices"; axes: RangeAxis[]; samples: number; seed: number }
  | { kind: "tornado"; axes: RangeAxis[] };

type Sampled = Extract<Sweep, { samples: number }>;

export const NO_SWEEP: Sweep = { kind: "grid", axes: [] };

export function pointCount(sweep: Sweep): number {
  if (sweep.kind === "grid") return sweep.axes.reduce((count, { values }) => count * values.length, 1);
  if (sweep.kind === "tornado") return 1 + 2 * sweep.axes.length;
  if ("rows" in sweep) return sweep.rows.length;
  return sweep.samples * (sweep.kind === "sobolIndices" ? sweep.axes.length + 2 : 1);
}

/** By axis. Undefined where the input keeps its own value. */
export function valuesAt(sweep: Sweep, point: number): (InputValue | undefined)[] {
  return freeValuesAt(sweep, point).map((value, axis) => sweep.axes[axis].pinned ?? value);
}

export function overridesAt(sweep: Sweep, point: number): Override[] {
  return valuesAt(sweep, point).flatMap((value, axis) => {
    const { path, scales, at } = sweep.axes[axis];
    return value === undefined
      ? []
      : { path, value, scales, at: "rows" in sweep ? sweep.rows[point].places[axis] : at };
  });
}

/** The axes of a list of places whose values an override of a scenario multiplies. */
export function axesScaledBy({ path, scales }: Pick<Override, "path" | "scales">, sweep: Sweep): Axis[] {
  if (!scales || !("isScalable" in sweep)) return [];
  return sweep.axes.filter(
    (axis) =>
      !axis.scales && axis.pinned === undefined && (axis.path === path || fitsPattern(axis.path, path.split("*"))),
  );
}

function freeValuesAt(sweep: Sweep, point: number): (InputValue | undefined)[] {
  if ("rows" in sweep) return sweep.rows[point].values.map((value) => value ?? undefined);
  if (sweep.kind === "tornado")
    return sweep.axes.map(({ low, high }, axis) => (point > 2 * axis ? [low, high][point - 2 * axis - 1] : undefined));
  if (sweep.kind !== "grid") return sweep.axes.map((axis, index) => within(axis, shareAt(sweep, point, index)));
  // The last axis turns fastest.
  let stride = pointCount(sweep);
  return sweep.axes.map(({ values }) => values[Math.floor(point / (stride /= values.length)) % values.length]);
}

function within({ low, high, isWhole }: RangeAxis, share: number): number {
  return isWhole ? low + Math.floor(share * (high - low + 1)) : low + share * (high - low);
}

/** How far along an axis a point lies, in [0, 1). */
function shareAt(sweep: Sampled, point: number, axis: number): number {
  const stream = Stream.fromSeed(sweep.seed).named("sweep");
  const shifted = (index: number, dimension: number): number => sobol(index, dimension, stream.whole(dimension, -1));
  if (sweep.kind === "sobol") return shifted(point, axis);
  if (sweep.kind === "latinHypercube")
    return (strataOf(sweep, stream)[axis][point] + stream.named("jitter").uniform(axis, point)) / sweep.samples;
  // Saltelli's design. A sample is a point A, a point B, and then A with each axis in turn taken from B.
  const { length } = sweep.axes;
  const member = point % (length + 2);
  return shifted(Math.floor(point / (length + 2)), member === 1 || member === axis + 2 ? length + axis : axis);
}

const strata = new WeakMap<Sampled, number[][]>();

function strataOf(sweep: Sampled, stream: Stream): number[][] {
  const shuffled = (axis: number): number[] => {
    const draws = range(sweep.samples).map((point) => stream.uniform(axis, point));
    return range(sweep.samples).toSorted((a, b) => draws[a] - draws[b]);
  };
  if (!strata.has(sweep)) strata.set(sweep, range(sweep.axes.length).map(shuffled));
  return strata.get(sweep)!;
}
