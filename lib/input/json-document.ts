import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { InputError, messageOf } from "../base/errors.js";
import { decodeText, GARBLED, garbledLine } from "./decode.js";
import { DEEPEST_NESTING, type Document, type Json, type Lines, MOST_JSON_BYTES } from "./located.js";
import { objectOf } from "./members.js";
import type { Problems } from "./problems.js";

// The parser makes several objects for each value.
const MOST_VALUES = 600_000;

interface Reading {
  file: string;
  problems: Problems;
  isDummyKey?: (key: string) => boolean;
}

/** Reads JSON as people type it: with comments, trailing commas, or a byte-order mark. Dummy keys may be repeated. */
export function readJsonDocument(
  bytes: Uint8Array,
  file: string,
  problems: Problems,
  isDummyKey?: Reading["isDummyKey"],
): Document {
  const refuse = (problem: string, remedy: string, line?: number, column?: number): InputError =>
    new InputError({ at: { file, line, column }, problem, remedy });
  if (bytes.length > MOST_JSON_BYTES)
    throw refuse(`The file is larger than the limit of ${MOST_JSON_BYTES / 1e6} MB.`, "Leave out what is not needed.");
  const text = decodeText(bytes).normalize("NFC");
  if (text.trim() === "") throw refuse("The file is empty.", "Copy or download it again.");
  const { depth, values, unclosed, hasBadEscape } = measure(text);
  if (depth > DEEPEST_NESTING) throw refuse(`It is nested more than ${DEEPEST_NESTING} deep.`, "Check its brackets.");
  if (values > MOST_VALUES)
    throw refuse(`It holds more than the limit of ${MOST_VALUES} values.`, "Use fewer nodes, or coarser tables.");

  let body: ValueNode;
  try {
    ({ body } = parse(text, { mode: "jsonc", allowTrailingCommas: true }));
  } catch (error) {
    const { line, column } = error as { line?: number; column?: number };
    const remedy = hasBadEscape
      ? "In a Windows path, write / or two backslashes for each backslash."
      : unclosed > 0
        ? "A bracket is never closed: check them, or copy the file again if it was cut off."
        : "Check the commas, quotes and brackets there.";
    throw refuse(`This is not valid JSON: ${messageOf(error).replace(/\.? \(\d+:\d+\)$/, "")}.`, remedy, line, column);
  }
  const line = garbledLine(bytes);
  // EMOD reads such a file, and the letters are most often in a remark.
  if (line !== undefined) problems.warning({ file, line }, GARBLED, "Save the file as UTF-8.");
  const [value, lines] = convert(body, "", { file, problems, isDummyKey });
  return { file, value, lines };
}

/** What can be told of a file before it is parsed. A comment costs the parser as much as a value, and counts as one. */
function measure(text: string): { depth: number; values: number; unclosed: number; hasBadEscape: boolean } {
  const found = { depth: 0, values: 0, unclosed: 0, hasBadEscape: false };
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "\\") {
      index++;
      found.hasBadEscape ||= isInString && !/^(["\\/bfnrt]|u[\dA-Fa-f]{4}|$)/.test(text.slice(index, index + 5));
    } else if (character === '"' || character === "\n") isInString = character === '"' && !isInString;
    else if (isInString) continue;
    else if (character === "/" && (text[index + 1] === "/" || text[index + 1] === "*")) {
      const closing = text[index + 1] === "/" ? "\n" : "*/";
      const end = text.indexOf(closing, index + 2);
      index = end < 0 ? text.length : end + closing.length - 1;
      found.values++;
    } else if (character === ",") found.values++;
    else if (character === "{" || character === "[") {
      found.depth = Math.max(found.depth, ++found.unclosed);
      found.values++;
    } else if (character === "}" || character === "]") found.unclosed--;
  }
  return found;
}

function convert(node: ValueNode, path: string, reading: Reading): [Json, Lines] {
  const { file, problems, isDummyKey } = reading;
  const { line } = node.loc.start;
  const under = (key: string | number): string => (path ? `${path}/${key}` : String(key));
  if (node.type === "Array") {
    const items = node.elements.map((element, index) => convert(element.value, under(index), reading));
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
    const members = node.members.map(({ name, value: inner }) => {
      const key = name.type === "String" ? name.value : name.name;
      const [value, lines] = convert(inner, under(key), reading);
      return { key, value, lines };
    });
    const [value, children] = objectOf(members, { file, path }, problems, isDummyKey);
    return [value, [line, children]];
  }
  if (node.type === "Number" && !Number.isFinite(node.value))
    problems.error({ file, line, path }, "This number is too large.", "Give a smaller one.");
  return ["value" in node ? node.value : null, line];
}
