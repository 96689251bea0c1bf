// A model's parameters as a tree of values with PATHs.
import { isObject, type Json, type JsonObject } from "../../../input/located.js";
import type { InputValue } from "../../model.js";
import type { OwnModel } from "./prepared.js";

export const ROOT = "parameters";

// JSON has no infinity, which often stands for "never". No parameter's name can hold a slash.
const INFINITE = "/infinite";

export function encoded(value: number): Json {
  return Number.isFinite(value) ? value : { [INFINITE]: Math.sign(value) };
}

/** Undefined for a list or a group. */
export function leafOf(value: Json): InputValue | undefined {
  if (typeof value !== "object") return value;
  return isObject(value) && INFINITE in value ? (value[INFINITE] as number) * Infinity : undefined;
}

/** What a trial is given, which it cannot change. */
export function decoded(value: Json): unknown {
  const leaf = leafOf(value);
  if (leaf !== undefined) return leaf;
  if (Array.isArray(value)) return Object.freeze(value.map(decoded));
  return Object.freeze(Object.fromEntries(Object.entries(value!).map(([name, one]) => [name, decoded(one)])));
}

export interface Node {
  path: string;
  value: Json;
  holder: JsonObject;
  key: string;
}

/** Every value, list and group within a tree, each before what it holds. */
export function nodesIn(tree: Json, path = ROOT): Node[] {
  if (leafOf(tree) !== undefined) return [];
  const holder = tree as JsonObject;
  return Object.entries(holder).flatMap(([key, value]) => [
    { path: `${path}/${key}`, value, holder, key },
    ...nodesIn(value, `${path}/${key}`),
  ]);
}

export function parameterValues({ parameters }: OwnModel): Map<string, InputValue> {
  const values = new Map<string, InputValue>();
  for (const { path, value } of nodesIn(parameters)) {
    const leaf = leafOf(value);
    if (leaf !== undefined) values.set(path, typeof value === "object" ? String(leaf) : leaf);
  }
  return values;
}
