// The Kalman update of an ensemble, cross-fitted.
import { Matrix } from "ml-matrix";
import type { Stream } from "../random/stream.js";
import { type Gain, gainOf, type Inflation, surpriseOf } from "./gain.js";
import { sumOf } from "./numbers.js";
import { clamped, shuffled } from "./prior.js";
import { centred, columnSquares, normals, regress, rowsOf } from "./regression.js";

const FOLDS = 5;

interface Fold {
  members: number[];
  gain: Gain;
  /** Members × directions: how far each member is from the centre, and how far back the gain would move it. */
  from: Matrix;
  steps: Matrix;
}

/**
 * Each fold of members is moved by a gain that was estimated from the other folds. A gain that had seen a member
 * would explain its chance away, and with many targets the ensemble would shrink for no reason. The centre is
 * moved by the gain of all members: where the model cannot reach the data, the folds' gains would tear it apart.
 */
export function assimilated(positions: Matrix, misses: Matrix, inflation: Inflation, luck: Stream): Matrix {
  const whole = regress(positions, misses);
  if (whole.slopes.isEmpty()) return positions;
  const offsets = centred(positions);
  const perturbed = centred(
    normals(misses.rows, misses.columns, luck.named("errors"))
      .mul(Math.sqrt(inflation.ofErrors))
      .add(misses)
      // A run holds its residual once already.
      .add(whole.residuals.clone().mul(Math.sqrt(inflation.ofResidual) - 1)),
  );
  const order = shuffled(positions.rows, luck.named("folds"));
  const folds = Array.from({ length: FOLDS }, (_, fold): Fold => {
    const members = order.filter((_member, place) => place % FOLDS === fold);
    const others = order.filter((_member, place) => place % FOLDS !== fold);
    const regression = regress(rowsOf(positions, others), rowsOf(misses, others));
    const gain = gainOf(regression, inflation, 1, luck.named("patterns").numbered(fold));
    const from = rowsOf(offsets, members).mmul(gain.toDirections);
    return { members, gain, from, steps: rowsOf(perturbed, members).mmul(gain.toSteps) };
  });
  const trust = trustIn(folds, positions.columns);
  const movesOf = (steps: Matrix, gain: Gain): Matrix =>
    steps.mulRowVector(trust.slice(0, steps.columns)).mmul(gain.fromDirections);

  for (const { members, gain, steps } of folds) {
    const arrived = rowsOf(offsets, members).sub(movesOf(steps, gain));
    members.forEach((member, place) => offsets.setRow(member, arrived.getRow(place)));
  }
  const meanMisses = misses.mean("column");
  // Where the model is wrong, discounting all that targets share would let the centre drift in their common level in
  // order to match their fine detail. Up to half of it is then left undiscounted.
  const share = 1 / clamped(surpriseOf(whole, meanMisses, luck.named("patterns")), 1, 2);
  const gain = gainOf(whole, inflation, share, luck.named("patterns"));
  const shift = movesOf(Matrix.rowVector(meanMisses).mmul(gain.toSteps), gain);
  return centred(offsets).addRowVector(positions.mean("column")).subRowVector(shift);
}

/** By direction: the share of the steps that brings members closest together. Steps that only scatter them get none. */
function trustIn(folds: readonly Fold[], directions: number): number[] {
  const products = folds.map(({ from, steps }) => from.clone().mul(steps).sum("column"));
  const squares = folds.map(({ steps }) => columnSquares(steps));
  return Array.from({ length: directions }, (_, direction) => {
    const [product, square] = [products, squares].map((sums) => sumOf(sums.map((sum) => sum[direction] ?? 0)));
    return square > 0 ? clamped(product / square, 0, 1) : 0;
  });
}
