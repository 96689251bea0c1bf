import { quantiles } from "../stats/statistics.js";

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function meanOf(values: readonly number[]): number {
  return sumOf(values) / values.length;
}

export function meanSquareOf(values: readonly number[]): number {
  return meanOf(values.map((value) => value * value));
}

/** The sample's variance, or 0 for a single value. */
export function varianceOf(values: readonly number[]): number {
  const mean = meanOf(values);
  return sumOf(values.map((value) => (value - mean) * (value - mean))) / Math.max(1, values.length - 1);
}

export function quantilesOf(values: readonly number[], probabilities: readonly number[]): number[] {
  return quantiles(Float64Array.from(values), probabilities);
}

export function medianOf(values: readonly number[]): number {
  return quantilesOf(values, [0.5])[0];
}

export function columnOf(rows: readonly (readonly number[])[], column: number): number[] {
  return rows.map((row) => row[column]);
}
