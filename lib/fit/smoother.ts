// One step of an ensemble smoother with multiple data assimilation (ES-MDA), regressed and cross-fitted.
import { Matrix } from "ml-matrix";
import { CarecastError } from "../base/errors.js";
import type { Stream } from "../random/stream.js";
import { assimilated } from "./assimilate.js";
import { residualInflation, withRepeats } from "./chance.js";
import { describeLosses, membersThatAre, statesOf, valuesOf } from "./members.js";
import { missesOf, tameRows } from "./misses.js";
import { columnOf, sumOf } from "./numbers.js";
import { withinReach } from "./prior.js";
import { centred, columnSquares, matrixOf, normals } from "./regression.js";
import { targetsFor } from "./targets.js";
import type { FitQuestion, Position, Wave } from "./terms.js";
import { excessVariances } from "./unreachable.js";

const FEWEST_MEMBERS = 8;

/** Where the members of the wave numbered `index`, from 0, go next. */
export function movedPositions(question: FitQuestion, wave: Wave, index: number, luck: Stream): Position[] {
  const fewest = Math.max(FEWEST_MEMBERS, Math.min(question.ranges.length + 2, Math.ceil(wave.outcomes.length / 4)));
  const usable = usableMembers(question, wave, index, fewest);
  const values = usable.map((member) => valuesOf(wave, member));
  const misses = targetsFor(question, "fitted").map((target) =>
    missesOf(question.targets[target], question.widen, columnOf(values, target)),
  );
  const tame = tameRows(
    usable.map((member) => wave.positions[member]),
    misses,
  );
  const rows = tame.length >= fewest ? tame : [...usable.keys()];
  const used = rows.map((row) => usable[row]);
  const positions = new Matrix(used.map((member) => wave.positions[member]));
  const tameErrors = misses.map(({ errors }) => rows.map((row) => errors[row]));
  const sds = excessVariances(tameErrors).map((excess) => Math.sqrt(1 + excess));
  const errors = matrixOf(rows.length, misses.length, (row, target) => tameErrors[target][row] / sds[target]);
  const inflation = inflationsFor(question.waves)[index];
  const ofResidual = question.holdsChance ? residualInflation(positions, errors, inflation) : 1;
  const moved = positionsIn(assimilated(positions, errors, { ofErrors: inflation, ofResidual }, luck));
  const pool = resampled(moved, wave.positions.length, luck.named("replacements"));
  const places = new Map(used.map((member, place) => [member, place]));
  let spare = used.length;
  const next = wave.positions.map((_, member) => pool[places.get(member) ?? spare++]);
  return withRepeats(question, next, index + 1);
}

/** The factor on the error's variance in each wave. Their inverses add up to 1, so that the data count once in all. */
export function inflationsFor(waves: number): number[] {
  const ratio = Math.max(0.6, 1 - 2.4 / waves);
  const shares = [1];
  while (shares.length < waves) shares.push(shares[shares.length - 1] / ratio);
  const total = sumOf(shares);
  return shares.map((share) => total / share);
}

/** The first `members` of the positions. Any more are drawn from a normal with their mean and covariance. */
export function resampled(positions: readonly Position[], members: number, luck: Stream): Position[] {
  const kept = positions.slice(0, members).map((position) => [...position]);
  const more = members - kept.length;
  if (more === 0) return kept;
  if (kept.length < 2) {
    throw new CarecastError(
      `An ensemble of ${kept.length} has no spread to draw more members from. Start from a larger one, or from the ranges.`,
    );
  }
  const given = new Matrix(kept);
  const offsets = centred(given).div(Math.sqrt(given.rows - 1));
  // Fewer members than parameters span only some directions. The rest get each parameter's own spread.
  const spanned = Math.min(1, (given.rows - 1) / given.columns);
  const sds = columnSquares(offsets).map((variance) => Math.sqrt((1 - spanned) * variance));
  const drawn = normals(more, given.rows, luck.named("together"))
    .mmul(offsets)
    .mul(Math.sqrt(spanned))
    .add(normals(more, given.columns, luck.named("apart")).mulRowVector(sds))
    .addRowVector(given.mean("column"));
  return [...kept, ...positionsIn(drawn)];
}

function usableMembers(question: FitQuestion, wave: Wave, index: number, fewest: number): number[] {
  const states = statesOf(question, wave);
  const sound = membersThatAre(states, "sound");
  if (sound.length >= fewest) return sound;
  const ran = membersThatAre(states, "sound", "died out");
  if (ran.length >= fewest) return ran;
  const remedy = states.includes("failed")
    ? "Mend what failed, narrow the ranges to values that the model can run, or use more members."
    : "Use more members.";
  throw new CarecastError(
    `The calibration cannot go on from wave ${index + 1}, since it needs results from at least ${fewest} members. ` +
      `${describeLosses(wave, states)} ${remedy}`,
  );
}

function positionsIn(matrix: Matrix): Position[] {
  return matrix.to2DArray().map((position) => position.map(withinReach));
}
