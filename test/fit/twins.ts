import { withRepeats } from "../../lib/fit/chance.js";
import { priorPositions } from "../../lib/fit/prior.js";
import { movedPositions } from "../../lib/fit/smoother.js";
import type { FitQuestion, Outcome, Position, Target, Wave } from "../../lib/fit/terms.js";
import { normalQuantile } from "../../lib/random/normal.js";
import { Stream } from "../../lib/random/stream.js";

export type Model = (position: Position, normal: () => number) => number[] | string;

export function listOf<T>(length: number, item: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => item(index));
}

export function normalsFrom(seed: number): () => number {
  const luck = Stream.fromSeed(seed).named("twin");
  let drawn = 0;
  return () => normalQuantile(luck.uniform(drawn++, 0));
}

export function aQuestion(parameters: number, targets: Partial<Target>[], waves = 4): FitQuestion {
  return {
    ranges: listOf(parameters, (index) => ({ name: `p${index}`, low: 0, high: 1, at: {} })),
    targets: targets.map((target, index) => ({
      measure: "Cases",
      group: `g${index}`,
      year: 2020,
      value: 0,
      ...(target.sample === undefined && { sd: 1 }),
      weight: 1,
      use: "fitted",
      at: {},
      ...target,
    })),
    waves,
    widen: 1,
  };
}

export function outcomeOf(result: number[] | string): Outcome {
  return typeof result === "string" ? { failure: result } : { values: result };
}

/** Every wave of a whole calibration. */
export function fitted(question: FitQuestion, model: Model, members: number, seed = 1): Wave[] {
  const luck = Stream.fromSeed(seed);
  const normal = normalsFrom(seed + 1e6);
  const run = (positions: Position[]): Wave => ({
    positions,
    outcomes: positions.map((position) => outcomeOf(model(position, normal))),
  });
  const waves = [run(withRepeats(question, priorPositions(question.ranges, members, luck), 0))];
  for (let index = 0; index < question.waves; index++) {
    waves.push(run(movedPositions(question, waves[index], index, luck.numbered(index))));
  }
  return waves;
}

/** A linear model whose runs have chance of their own, and chance that all targets share. */
export function aLinearTwin(seed: number, parameters: number, targets: number, chance: number) {
  const normal = normalsFrom(seed);
  const slopes = listOf(targets, () => listOf(parameters, (index) => (normal() * 10 * 0.7 ** index) / targets ** 0.5));
  const truth = listOf(parameters, normal);
  const expected = (z: Position) => slopes.map((row) => row.reduce((sum, slope, index) => sum + slope * z[index], 0));
  const model = (z: Position, draw: () => number) => {
    const shared = draw();
    return expected(z).map((value) => value + chance * (0.6 * shared + 0.8 * draw()));
  };
  return { truth, expected, model, normal };
}
