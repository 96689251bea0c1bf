// The Kalman gain of one wave: how far to move a member for each unit by which it misses each target.
import type { Matrix } from "ml-matrix";
import type { Stream } from "../random/stream.js";
import { sumOf } from "./numbers.js";
import { columnSquares, eigenOf, normals, type Regression, whitening } from "./regression.js";

/** How many patterns of chance that targets share are looked for. */
const MOST_PATTERNS = 20;
const SHRINK = 1;

/**
 * Targets × parameters. The error is the observations' own, which is 1, times `inflation`, and the regression's
 * residual times `residualInflation`.
 */
export function gainOf(regression: Regression, inflation: number, residualInflation: number, luck: Stream): Matrix {
  const { own, shared } = residualParts(regression, luck);
  const sds = own.map((variance) => Math.sqrt(inflation + residualInflation * variance));
  const slopes = regression.slopes.clone().divRowVector(sds);
  const weighted = discounted(slopes, shared.divRowVector(sds).mul(Math.sqrt(residualInflation)));
  const { sizes, axes } = eigenOf(weighted.mmul(slopes.transpose()));
  // Slopes that were only chance would seem to hold this much information, by target.
  const spurious = own.map((variance, target) => variance / (sds[target] * sds[target] * regression.residuals.rows));
  const steps = sizes.map((information) => {
    const real = realShare(information, spurious, sizes.length);
    return real / (1 + real * real * information);
  });
  const toMoves = axes.mmulByTranspose(steps).mmul(regression.fromAxes);
  return weighted.divRowVector(sds).transposeMultiply(toMoves);
}

/**
 * The residual's covariance as sharedᵀ·shared + diag(own). A run that is high by chance is high in many targets at
 * once, and those must not count as separate evidence. The patterns are found by subspace iteration.
 */
function residualParts({ residuals, freedom }: Regression, luck: Stream): { own: number[]; shared: Matrix } {
  const members = residuals.rows;
  const variances = columnSquares(residuals).map((squares) => squares / members);
  const count = Math.min(MOST_PATTERNS, Math.floor(freedom / 4), residuals.columns);
  const even = residuals.clone().divRowVector(variances.map((variance) => Math.sqrt(1 + variance)));
  let scores = normals(members, count, luck);
  for (let round = 0; round < 2; round++) {
    scores = even.mmul(scores.transposeMultiply(even).transpose());
    scores = scores.mmul(whitening(scores));
  }
  const shared = scores.transposeMultiply(residuals).div(Math.sqrt(members));
  const explained = columnSquares(shared);
  const refill = freedom / (freedom - shared.rows);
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
  const floor = SHRINK * sumOf(spurious);
  if (information <= 0) return 0;
  if (floor === 0) return 1;
  const across = (SHRINK * SHRINK * axes * sumOf(spurious.map((part) => part * part))) / floor;
  const excess = information - floor - across;
  const square = excess * excess - 4 * floor * across;
  return excess > 0 && square > 0 ? Math.sqrt(square) / information : 0;
}
