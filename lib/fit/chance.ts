// Where the observations are one run of the model, they hold its chance too, and the waves must count that once in all.
// A regression's residual is chance and curvature together. Members that are run twice tell the two apart.
import type { Matrix } from "ml-matrix";
import { sumOf } from "./numbers.js";
import { columnSquares, regress } from "./regression.js";
import type { FitQuestion, Position } from "./terms.js";

const MEMBERS_FOR_EACH_REPEAT = 6;
const MOST_REPEATS = 20;

/** For the wave numbered `index`, from 0: its last few members take the places of others, on seeds of their own. */
export function withRepeats(question: FitQuestion, positions: readonly Position[], index: number): Position[] {
  const isMoved = question.holdsChance && index < question.waves;
  const repeats = isMoved ? Math.min(MOST_REPEATS, Math.floor(positions.length / MEMBERS_FOR_EACH_REPEAT)) : 0;
  const own = positions.slice(0, positions.length - repeats);
  return [...own, ...Array.from({ length: repeats }, (_, repeat) => own[(index * repeats + repeat) % own.length])];
}

/** The factor on the residual's variance that multiplies its chance by `inflation`, as the observations' errors are. */
export function residualInflation(positions: Matrix, misses: Matrix, inflation: number): number {
  const keys = positions.to2DArray().map(String);
  const pairs = keys.flatMap((key, member) => (keys.indexOf(key) < member ? [[keys.indexOf(key), member]] : []));
  if (pairs.length === 0) return 1;
  const { residuals } = regress(positions, misses);
  const variances = columnSquares(residuals).map((squares) => squares / residuals.rows);
  const ofChance = variances.map((_, target) => {
    const gaps = pairs.map(([one, other]) => misses.get(one, target) - misses.get(other, target));
    return sumOf(gaps.map((gap) => gap * gap)) / (2 * pairs.length);
  });
  // A few pairs say little of any one target, so one share serves for all.
  const pooled = (parts: readonly number[]): number =>
    sumOf(parts.map((part, target) => part / (inflation + variances[target])));
  const share = pooled(variances) > 0 ? Math.min(1, pooled(ofChance) / pooled(variances)) : 0;
  return 1 + (inflation - 1) * share;
}
