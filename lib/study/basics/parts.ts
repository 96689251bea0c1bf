// Which of the parts a study's inputs use, and which of them a PATH leads into.
import { type Problems, suggest } from "../../input/problems.js";
import type { AnyPart, Inputs } from "../../models/kit/part.js";
import type { Model, Override } from "../../models/model.js";

export type Parts = readonly AnyPart[];

function preparedIn(inputs: Inputs, field: string): unknown {
  return (inputs as Record<string, unknown>)[field];
}

export function partsUsed(parts: Parts, inputs: Inputs): AnyPart[] {
  const isUsed = ({ alone, joins = [] }: AnyPart): boolean =>
    alone ? preparedIn(inputs, alone.field) !== undefined : joins.every(isUsed);
  return parts.filter(isUsed);
}

/** The models that some inputs are for, each with its prepared input. The first leads. */
export function modelsIn(parts: Parts, inputs: Inputs): { model: Model; prepared: unknown }[] {
  return partsUsed(parts, inputs).flatMap(({ alone }) =>
    alone ? { model: alone.model, prepared: preparedIn(inputs, alone.field) } : [],
  );
}

/** The part that makes the simulation: the only model, or the part that joins them. */
export function runnerOf(parts: Parts, inputs: Inputs): AnyPart {
  const used = partsUsed(parts, inputs);
  return used.find(({ joins }) => joins) ?? used[0];
}

/** Undefined if the study has no input of that kind. */
export function ownerOf(parts: Parts, path: string, inputs: Inputs): AnyPart | undefined {
  const [first] = path.split("/");
  return (
    parts.find((part) => part.beginnings(inputs).includes(first)) ??
    parts.find((part) => part.takesLoose?.(path, inputs))
  );
}

/** Hands each override to the part that its PATH leads into. */
export function overrideInputs(
  parts: Parts,
  inputs: Inputs,
  overrides: readonly Override[],
  problems: Problems,
): Inputs {
  const owners = overrides.map(({ path }) => ownerOf(parts, path, inputs));
  const under = (owner: AnyPart | undefined): Override[] => overrides.filter((_, index) => owners[index] === owner);
  for (const { path, at } of under(undefined)) {
    const [first] = path.split("/");
    const beginnings = parts.flatMap((part) => part.beginnings(inputs));
    problems.error(
      { ...at, path },
      `This path names no input value: no input of this study has paths that begin with "${first}".`,
      `${suggest(first, beginnings)}Check the spelling.`,
    );
  }
  return Object.assign({}, ...parts.map((part) => part.override(inputs, under(part), problems)));
}
