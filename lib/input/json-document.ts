import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { InputError, messageOf } from "../errors.js";
import { decodeText } from "./decode.js";
import { isRemark, type Document, type Json, type Lines } from "./located.js";
import type { Problems } from "./problems.js";

// The parser makes several objects for each value.
const MOST_BYTES = 50_000_000;
const MOST_VALUES = 600_000;
export const DEEPEST_NESTING = 100;

/** Reads JSON as people type it: with comments, trailing commas, or a byte-order mark. */
export function readJsonDocument(bytes: Uint8Array, file: string, problems: Problems): Document {
  const refuse = (problem: string, remedy: string, line?: number, column?: number): InputError =>
    new InputError({ at: { file, line, column }, problem, remedy });
  if (bytes.length > MOST_BYTES)
    throw refuse(`The file is larger than the limit of ${MOST_BYTES / 1e6} MB.`, "Leave out what is not needed.");
  const text = decodeText(bytes);
  if (text.trim() === "") throw refuse("The file is empty.", "Copy or download it again.");
  const { depth, values, unclosed } = measure(text);
  if (depth > DEEPEST_NESTING) throw refuse(`It is nested more than ${DEEPEST_NESTING} deep.`, "Check its brackets.");
  if (values > MOST_VALUES)
    throw refuse(`It holds more than the limit of ${MOST_VALUES} values.`, "Use fewer nodes, or coarser tables.");

  let body: ValueNode;
  try {
    ({ body } = parse(text, { mode: "jsonc", allowTrailingCommas: true }));
  } catch (error) {
    const { line, column } = error as { line?: number; column?: number };
    const remedy =
      unclosed > 0
        ? "A bracket is never closed: check them, or copy the file again if it was cut off."
        : "Check the commas, quotes and brackets there.";
    throw refuse(`This is not valid JSON: ${messageOf(error).replace(/\.? \(\d+:\d+\)$/, "")}.`, remedy, line, column);
  }
  const [value, lines] = convert(body, "", file, problems);
  return { file, value, lines };
}

function measure(text: string): { depth: number; values: number; unclosed: number } {
  const found = { depth: 0, values: 0, unclosed: 0 };
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "\\") index++;
    else if (character === '"' || character === "\n") isInString = character === '"' && !isInString;
    else if (isInString) continue;
    else if (character === ",") found.values++;
    else if (character === "{" || character === "[") found.depth = Math.max(found.depth, ++found.unclosed);
    else if (character === "}" || character === "]") found.unclosed--;
  }
  return found;
}

function convert(node: ValueNode, path: string, file: string, problems: Problems): [Json, Lines] {
  const { line } = node.loc.start;
  const under = (key: string | number): string => (path ? `${path}/${key}` : String(key));
  if (node.type === "Array") {
    const items = node.elements.map((element, index) => convert(element.value, under(index), file, problems));
    const values = items.map(([value]) => value);
    // Tables of numbers are most of a large file, and their first line is place enough.
    return [
      values,
      values.every((value) => typeof value === "number")
        ? line
        : [line, Object.fromEntries(items.map(([, lines], index) => [index, lines]))],
    ];
  }
  if (node.type === "Object") {
    const members = new Map<string, [Json, Lines]>();
    for (const member of node.members) {
      const key = member.name.type === "String" ? member.name.value : member.name.name;
      const converted = convert(member.value, under(key), file, problems);
      const earlier = members.get(key);
      if (earlier && JSON.stringify(earlier[0]) !== JSON.stringify(converted[0]) && !isRemark(key)) {
        problems.error(
          { file, line: member.loc.start.line, path: under(key) },
          `The key "${key}" is given twice with different values; the other is on line ${[earlier[1]].flat()[0] as number}.`,
          "Keep only the one that is meant.",
        );
      }
      members.set(key, converted);
    }
    const entries = [...members];
    return [
      Object.fromEntries(entries.map(([key, [value]]) => [key, value])),
      [line, Object.fromEntries(entries.map(([key, [, lines]]) => [key, lines]))],
    ];
  }
  if (node.type === "Number" && !Number.isFinite(node.value))
    problems.error({ file, line, path }, "This number is too large.", "Give a smaller one.");
  return ["value" in node ? node.value : null, line];
}
