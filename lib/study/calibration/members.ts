// From members' positions to the input values that they are run with.
import { valueAt } from "../../fit/prior.js";
import type { Position } from "../../fit/terms.js";
import type { InputValue } from "../../models/model.js";
import { inputValueOf } from "../../models/paths.js";
import type { Calibration, Members } from "../basics/calibration.js";
import { formulaOf } from "../basics/formulas.js";
import type { ParameterSets } from "../basics/parameter-sets.js";

type Parameters = Pick<Calibration, "question" | "fixed" | "placements">;

/** The fitted parameters, and then the fixed ones. */
export function namesOf({ question, fixed }: Omit<Parameters, "placements">): string[] {
  return [...question.ranges, ...fixed].map(({ name }) => name);
}

export function valuesAt({ question }: Pick<Calibration, "question">, position: Position): number[] {
  return question.ranges.map((range, index) => valueAt(range, position[index]));
}

/** `rows` has the fitted parameters' values. Their seeds count from `firstSeed`. */
export function setsOf(parameters: Parameters, rows: readonly (readonly number[])[], firstSeed: number): ParameterSets {
  const { fixed, placements } = parameters;
  const names = namesOf(parameters);
  const formulas = placements.map(({ name, formula = "value" }) => formulaOf(formula, name, names));
  return {
    file: "parameter_sets.csv",
    destinations: placements.map(({ path, scales, at }) => ({ path, scales, column: "", at })),
    rows: rows.map((fitted, index) => {
      const all = [...fitted, ...fixed.map(({ value }) => value)];
      const values = formulas.map(({ evaluate }) => evaluate((name) => all[names.indexOf(name)]));
      return {
        id: index + 1,
        seed: firstSeed + index,
        number: index + 2,
        // JSON has no NaN or Infinity. As text they are stored, and then refused by the model.
        values: values.map((value) =>
          typeof value === "number" && !Number.isFinite(value) ? String(value) : inputValueOf(value as InputValue),
        ),
      };
    }),
  };
}

/** Every member of every wave has a seed of its own. Waves count from 1. */
export function membersAt(
  parameters: Parameters & Pick<Calibration, "seedsUsed">,
  positions: Position[],
  wave: number,
): Members {
  const rows = positions.map((position) => valuesAt(parameters, position));
  return { positions, sets: setsOf(parameters, rows, parameters.seedsUsed + (wave - 1) * positions.length + 1) };
}
