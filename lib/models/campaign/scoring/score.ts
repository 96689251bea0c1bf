// The labs' score, as emodpy-workflow's HIVAnalyzer reckons it.
import { log } from "../../../random/portable-math.js";
import type { Analyzer, Rules, ScoredRow } from "./rules.js";

/** The logarithm of the least normal double, as the labs round it. */
export const FLOOR = -708.3964;
const PERFECT = 100;

export function rowScore({ distribution }: Analyzer, { observed, spread, peak }: ScoredRow, value: number): number {
  if (distribution === "Beta" && !(value > 0 && value < 1)) return FLOOR;
  const error = (value - observed) / spread;
  const belowPeak =
    distribution === "Beta"
      ? spread * (logRatio(observed, value) + logRatio(1 - observed, 1 - value))
      : (-error * error) / 2;
  return peak + belowPeak > FLOOR ? PERFECT + belowPeak : FLOOR;
}

const logRatio = (observed: number, value: number): number => (observed === 0 ? 0 : observed * log(value / observed));

/** `values` are by quantity. */
export function analyzerScore(analyzer: Analyzer, values: readonly number[]): number {
  const mean = analyzer.rows.reduce((sum, row) => sum + row.share * rowScore(analyzer, row, values[row.quantity]), 0);
  return analyzer.weight * mean;
}

export function totalScore({ analyzers }: Rules, values: readonly number[]): number {
  return analyzers.reduce((sum, analyzer) => sum + analyzerScore(analyzer, values), 0);
}
