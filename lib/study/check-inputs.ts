import { isError } from "../base/errors.js";
import type { Problems } from "../input/problems.js";
import type { Inputs } from "../models/kit/part.js";
import { layoutOf } from "./ensemble.js";
import { type Parts, partsUsed, runnerOf } from "./basics/parts.js";

/** Checks one case. */
export function checkInputs(parts: Parts, inputs: Inputs, problems: Problems): void {
  const used = partsUsed(parts, inputs);
  for (const { checks } of used) checks.first?.(inputs, problems);
  if (!problems.all.some(isError)) for (const { checks } of used) checks.second?.(inputs, problems);
}

/** Takes inputs that have passed their checks. */
export function layoutWith(parts: Parts, inputs: Inputs, base: string): string {
  return layoutOf(runnerOf(parts, inputs).simulation(inputs, base, 0));
}
