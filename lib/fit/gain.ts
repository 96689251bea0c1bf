// The Kalman gain of one wave: how far to move a member for each unit by which it misses each target.
import { Matrix } from "ml-matrix";
import type { Stream } from "../random/stream.js";
import { sumOf } from "./numbers.js";
import { columnSquares, eigenOf, normals, type Regression, whitening } from "./regression.js";

/** How many patterns of chance that targets share are looked for. */
const MOST_PATTERNS = 30;

/** A wave's factors on two variances: the observations' own, and the regression's residual. */
export interface Inflation {
  ofErrors: number;
  ofResidual: number;
}

/** In directions of the parameters' space, of which the best informed comes first. */
export interface Gain {
  /** Targets × directions: the step back for each unit by which a target is overshot. */
  toSteps: Matrix;
  /** Parameters × directions. */
  toDirections: Matrix;
  /** Directions × parameters. */
  fromDirections: Matrix;
}

/**
 * The error's variance is the observations' own, which is 1, plus the regression's residual, each inflated.
 * Of the residual that targets have in common, `share` is taken as common, and the rest as each target's own.
 */
export function gainOf(regression: Regression, inflation: Inflation, share: number, luck: Stream): Gain {
  const { own, shared } = residualParts(regression, share, luck);
  const sds = own.map((variance) => Math.sqrt(inflation.ofErrors + inflation.ofResidual * variance));
  const slopes = regression.slopes.clone().divRowVector(sds);
  const weighted = discounted(slopes, shared.divRowVector(sds).mul(Math.sqrt(inflation.ofResidual)));
  const { sizes, axes } = eigenOf(weighted.mmul(slopes.transpose()));
  // Slopes that were only chance would seem to hold this much information, by target.
  const spurious = own.map((variance, target) => variance / (sds[target] * sds[target] * regression.residuals.rows));
  const steps = sizes.map((information) => {
    const real = realShare(information, spurious, sizes.length);
    return real / (1 + real * real * information);
  });
  return {
    toSteps: weighted.divRowVector(sds).transposeMultiply(axes).mulRowVector(steps),
    toDirections: regression.toAxes.mmul(axes),
    fromDirections: axes.transposeMultiply(regression.fromAxes),
  };
}

/**
 * How unlike a member's results the observations are, given the mean of the members' errors: a squared Mahalanobis
 * distance for each target. It is about 1 or less if the model is right. A miss in a pattern that members show among
 * themselves counts once, and any other counts for every target.
 */
export function surpriseOf(regression: Regression, meanErrors: readonly number[], luck: Stream): number {
  const { own, shared } = residualParts(regression, 1, luck);
  const sds = own.map((variance) => Math.sqrt(1 + variance));
  const patterns = new Matrix([...regression.slopes.to2DArray(), ...shared.to2DArray()]).divRowVector(sds);
  const errors = Matrix.rowVector([...meanErrors]).divRowVector(sds);
  return discounted(errors, patterns).dot(errors) / sds.length;
}

/**
 * The residual's covariance as sharedᵀ·shared + diag(own). A run that is high by chance is high in many targets at
 * once, and those must not count as separate evidence. The patterns are found by subspace iteration.
 */
function residualParts(
  { residuals, freedom }: Regression,
  share: number,
  luck: Stream,
): { own: number[]; shared: Matrix } {
  const members = residuals.rows;
  const variances = columnSquares(residuals).map((squares) => squares / members);
  const count = Math.min(MOST_PATTERNS, Math.floor(freedom / 3), residuals.columns);
  const even = residuals.clone().divRowVector(variances.map((variance) => Math.sqrt(1 + variance)));
  let scores = normals(members, count, luck);
  for (let round = 0; round < 2; round++) {
    scores = even.mmul(scores.transposeMultiply(even).transpose());
    scores = scores.mmul(whitening(scores));
  }
  const shared = scores.transposeMultiply(residuals).div(Math.sqrt(members / share));
  const explained = columnSquares(shared);
  const refill = freedom / (freedom - share * shared.rows);
  return { own: variances.map((variance, target) => Math.max(0, variance - explained[target]) * refill), shared };
}

/** slopes·(I + patternsᵀ·patterns)⁻¹, by the Woodbury identity. */
function discounted(slopes: Matrix, patterns: Matrix): Matrix {
  if (patterns.isEmpty()) return slopes.clone();
  const { sizes, axes } = eigenOf(patterns.mmulByTranspose());
  const inverse = axes.mmulByTranspose(sizes.map((size) => 1 / (1 + Math.max(0, size))));
  return slopes.clone().sub(slopes.mmul(patterns.transpose()).mmul(inverse).mmul(patterns));
}

/**
 * How much of a singular value of the slopes is not chance, from its square. This is the shrinker that is best for
 * squared error when a matrix of low rank is seen through white noise.
 */
function realShare(information: number, spurious: readonly number[], axes: number): number {
  const floor = sumOf(spurious);
  if (information <= 0) return 0;
  if (floor === 0) return 1;
  const across = (axes * sumOf(spurious.map((part) => part * part))) / floor;
  const excess = information - floor - across;
  const square = excess * excess - 4 * floor * across;
  return excess > 0 && square > 0 ? Math.sqrt(square) / information : 0;
}
