// Straight lines through a wave. Every matrix has a row for each member, unless it says otherwise.
// Of ml-matrix, only what keeps to + − × ÷ and square roots may be used: not its variances, norms or powers.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { normalQuantile } from "../random/normal.js";
import type { Stream } from "../random/stream.js";

export interface Regression {
  /** Parameters × axes. Along its axes, the centred positions have variance 1 and no correlation. */
  toAxes: Matrix;
  /** Axes × parameters. */
  fromAxes: Matrix;
  /** Axes × targets. */
  slopes: Matrix;
  /** Scaled so that their mean square is the residual variance. */
  residuals: Matrix;
  freedom: number;
}

/** With few members only the widest axes are used, so that a third of the freedom is left to measure the residual. */
export function regress(positions: Matrix, misses: Matrix): Regression {
  const members = positions.rows;
  const offsets = centred(positions);
  const toAxes = whitening(offsets, Math.floor((2 * (members - 1)) / 3)).mul(Math.sqrt(members - 1));
  const along = offsets.mmul(toAxes);
  const outputs = centred(misses);
  const slopes = along.transposeMultiply(outputs).div(members - 1);
  const freedom = members - 1 - toAxes.columns;
  return {
    toAxes,
    fromAxes: along.transposeMultiply(offsets).div(members - 1),
    slopes,
    residuals: outputs.sub(along.mmul(slopes)).mul(Math.sqrt(members / freedom)),
    freedom,
  };
}

/** What `matrix` must be multiplied by to give orthonormal columns, along at most `most` of its widest axes. */
export function whitening(matrix: Matrix, most = Infinity): Matrix {
  const { sizes, axes } = eigenOf(matrix.gram());
  const kept = sizes.filter((size) => size > Math.max(1e-14 * sizes[0], 1e-24)).slice(0, most);
  return matrixOf(axes.rows, kept.length, (row, axis) => axes.get(row, axis) / Math.sqrt(kept[axis]));
}

/** Of a symmetric matrix, largest first. The axes are columns. */
export function eigenOf(matrix: Matrix): { sizes: number[]; axes: Matrix } {
  if (matrix.isEmpty()) return { sizes: [], axes: matrix };
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { sizes: realEigenvalues.toReversed(), axes: eigenvectorMatrix.flipRows() };
}

export function centred(matrix: Matrix): Matrix {
  const means = matrix.mean("column");
  return matrixOf(matrix.rows, matrix.columns, (row, column) => matrix.get(row, column) - means[column]);
}

export function rowsOf(matrix: Matrix, rows: readonly number[]): Matrix {
  return matrixOf(rows.length, matrix.columns, (row, column) => matrix.get(rows[row], column));
}

export function normals(rows: number, columns: number, luck: Stream): Matrix {
  return matrixOf(rows, columns, (row, column) => normalQuantile(luck.uniform(row, column)));
}

export function columnSquares(matrix: Matrix): number[] {
  return matrix.clone().mul(matrix).sum("column");
}

export function matrixOf(rows: number, columns: number, cell: (row: number, column: number) => number): Matrix {
  const matrix = new Matrix(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) matrix.set(row, column, cell(row, column));
  }
  return matrix;
}
