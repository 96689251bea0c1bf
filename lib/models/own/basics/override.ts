// Changes parameters by PATH. A new value takes the type of the default, and keeps within the declared range.
import type { Place } from "../../../base/errors.js";
import { isObject, type Json } from "../../../input/located.js";
import { readFlag, readNumber } from "../../../input/numbers.js";
import { type Problems, suggest } from "../../../input/problems.js";
import type { InputValue, Override } from "../../model.js";
import { matchPath, scaled } from "../../paths.js";
import { encoded, leafOf, type Node, nodesIn } from "./parameters.js";
import type { OwnModel, Range } from "./prepared.js";

export function overrideParameters(model: OwnModel, overrides: readonly Override[], problems: Problems): OwnModel {
  if (overrides.length === 0) return model;
  const parameters = structuredClone(model.parameters);
  let nodes = nodesIn(parameters);
  const changedAt = new Map<string, Place>();
  for (const override of overrides) {
    const matches = nodesNamed(override, nodes, problems);
    for (const node of matches) {
      const at = { ...override.at, path: node.path };
      const refuse = (problem: string, remedy: string): undefined => void problems.error(at, problem, remedy);
      const value = override.scales
        ? scaledValue(node.value, override, problems)
        : typedLike(node.value, override.value, refuse);
      if (value === undefined) continue;
      node.holder[node.key] = node.value = value;
      changedAt.set(node.path, override.at);
    }
    if (!matches.every(isLeaf)) nodes = nodesIn(parameters);
  }
  const changed = { ...model, parameters };
  const changes = [...changedAt].toReversed();
  checkRanges(changed, (path) => changes.find(([one]) => `${path}/`.startsWith(`${one}/`))?.[1], problems);
  return changed;
}

const isLeaf = ({ value }: Node): boolean => leafOf(value) !== undefined;

/** A whole list or group can be named, but a `*` stands for single values only. */
export function nodesNamed(override: Override, nodes: readonly Node[], problems: Problems): Node[] {
  return matchPath(override, override.path.includes("*") ? nodes.filter(isLeaf) : nodes, problems);
}

function scaledValue(own: Json, override: Override, problems: Problems): Json | undefined {
  if (Array.isArray(own)) {
    const items = own.map((item) => scaledValue(item, override, problems));
    return items.includes(undefined) ? undefined : (items as Json[]);
  }
  const product = scaled(override, leafOf(own), problems);
  // Infinity times 0.
  return product === undefined ? undefined : encoded(Number.isNaN(product) ? 0 : product);
}

type Refuse = (problem: string, remedy: string) => undefined;

/** `like` is undefined for an item of a list whose default is empty. */
function typedLike(like: Json | undefined, given: Json, refuse: Refuse): Json | undefined {
  if (given === null) return refuse("This holds null.", "Give a value.");
  if (like === undefined)
    return typeof given === "object" ? typedLike(given, given, refuse) : (given satisfies InputValue);
  const leaf = leafOf(like);
  if (leaf === undefined) return structureLike(like, typeof given === "string" ? parsed(given) : given, refuse);
  const text = JSON.stringify(given);
  if (typeof given === "object") return refuse(`This takes one value, and was given ${text}.`, "Give one.");
  if (typeof leaf === "string") return String(given);
  if (typeof leaf === "boolean") return readFlag(given) ?? refuse(`${text} is not true or false.`, "Give one of them.");
  if (typeof given === "number" && !Number.isNaN(given)) return encoded(given);
  const [, sign] = /^\s*([+-]?)\.?inf(?:inity)?\s*$/i.exec(String(given)) ?? [];
  if (sign !== undefined) return encoded(sign === "-" ? -Infinity : Infinity);
  const reading = readNumber(String(given), undefined, true);
  if (typeof reading === "object") return reading.value;
  return reading === "ambiguous"
    ? refuse(`${text} could be read in two ways.`, "Write it without a thousands separator.")
    : refuse(`${text} is not a number, as this parameter's default is.`, `Give one, such as ${leaf}.`);
}

function parsed(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A list is replaced, and may change its length. A group keeps the values that are not given. */
function structureLike(like: Json, given: Json, refuse: Refuse): Json | undefined {
  if (Array.isArray(like)) {
    if (!Array.isArray(given))
      return refuse("This is a list.", "Give one, such as [1, 2], or add /0 or /* to the path.");
    const items = given.map((item, index) => typedLike(like[index] ?? like.at(-1), item, refuse));
    return items.includes(undefined) ? undefined : (items as Json[]);
  }
  const names = Object.keys(like!);
  if (!isObject(given)) return refuse("This is a group of parameters.", `Name one of them: ${names.join(", ")}.`);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    return refuse(`This has no "${unknown}".`, `${suggest(unknown, names)}Check the spelling.`);
  const entries = Object.entries(like!).map(([name, own]) => [
    name,
    Object.hasOwn(given, name) ? typedLike(own, given[name], refuse) : structuredClone(own),
  ]);
  return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
}

/** Only values for which `placeOf` gives a place are checked. */
export function checkRanges(model: OwnModel, placeOf: (path: string) => Place | undefined, problems: Problems): void {
  const ranges = Object.entries(model.ranges).toSorted(([a], [b]) => b.length - a.length);
  if (ranges.length === 0) return;
  for (const { path, value } of nodesIn(model.parameters)) {
    const [leaf, at] = [leafOf(value), placeOf(path)];
    if (leaf === undefined || !at) continue;
    const range = ranges.find(([own]) => `${path}/`.startsWith(`${own}/`))?.[1];
    if (range && !isWithin(leaf, range))
      problems.error(
        { ...at, path },
        `${typeof leaf === "string" ? `"${leaf}"` : leaf} is outside the range that ${model.code.file} declares.`,
        `Give ${described(range)}, or change its \`ranges\`.${"isWhole" in range ? " A sweep samples whole numbers with { whole: [low, high] }." : ""}`,
      );
  }
}

function isWithin(value: InputValue, range: Range): boolean {
  if ("choices" in range) return range.choices.includes(value as string);
  const { low, high, isWhole } = range;
  const isOfKind = typeof value === "number" && (!isWhole || value === Math.round(value));
  return isOfKind && value >= (low ?? -Infinity) && value <= (high ?? Infinity);
}

function described(range: Range): string {
  if ("choices" in range) return `one of ${range.choices.join(", ")}`;
  const ends = [range.low !== null && `from ${range.low}`, range.high !== null && `up to ${range.high}`];
  return [range.isWhole ? "a whole number" : "a number", ...ends].filter(Boolean).join(" ");
}
