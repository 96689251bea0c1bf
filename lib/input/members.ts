import { isDeepStrictEqual } from "node:util";
import type { Json, JsonObject, Lines } from "./located.js";
import type { Problems } from "./problems.js";

/** A key of a JSON or YAML object, as it was written. */
export interface Member {
  key: string;
  value: Json;
  lines: Lines;
}

/** The object that members make, and their lines. A key may be repeated only with the same value, or if `mayDiffer`. */
export function objectOf(
  members: readonly Member[],
  { file, path }: { file: string; path: string },
  problems: Problems,
  mayDiffer: (key: string) => boolean = () => false,
): [JsonObject, Record<string, Lines>] {
  const lineOf = ({ lines }: Member): number => (typeof lines === "number" ? lines : lines[0]);
  const byKey = new Map<string, Member>();
  for (const member of members) {
    const { key, value } = member;
    const earlier = byKey.get(key);
    if (earlier && !mayDiffer(key) && !isDeepStrictEqual(earlier.value, value))
      problems.error(
        { file, line: lineOf(member), path: path ? `${path}/${key}` : key },
        `The key "${key}" is given twice with different values; the other is on line ${lineOf(earlier)}.`,
        "Keep only the one that is meant.",
      );
    byKey.set(key, member);
  }
  const kept = [...byKey.values()];
  return [
    Object.fromEntries(kept.map(({ key, value }) => [key, value])),
    Object.fromEntries(kept.map(({ key, lines }) => [key, lines])),
  ];
}
