import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { InputError, messageOf } from "../errors.js";
import { decodeText, garbledLine } from "./decode.js";
import type { Document, Json, Lines } from "./located.js";

const MOST_BYTES = 2_000_000;
const REMEDIES: Record<string, string> = {
  DUPLICATE_KEY: "Keep only the one that is meant.",
  TAB_AS_INDENT: "Indent with spaces.",
  BAD_DQ_ESCAPE: "Write a Windows path without double quotes, or with / for each backslash.",
  MULTIPLE_DOCS: "Keep one study in a file.",
};

export function readYamlDocument(bytes: Uint8Array, file: string): Document {
  const refuse = (problem: string, remedy: string, line?: number): InputError =>
    new InputError({ at: { file, line }, problem, remedy });
  if (bytes.length > MOST_BYTES)
    throw refuse(
      `The file is larger than the limit of ${MOST_BYTES / 1e6} MB.`,
      "Put long lists of points in a CSV file.",
    );
  const garbled = garbledLine(bytes);
  if (garbled !== undefined)
    throw refuse(
      "The text here is not in UTF-8, UTF-16 or Windows-1252, so its letters cannot be told.",
      "Save the file as UTF-8.",
      garbled,
    );
  const lineCounter = new LineCounter();
  const linesOf = (node: unknown, inherited: number): Lines => {
    const line = isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : inherited;
    if (isSeq(node)) return [line, Object.fromEntries(node.items.map((item, index) => [index, linesOf(item, line)]))];
    if (!isMap(node)) return line;
    const members = node.items.map(({ key, value }): [string, Lines] => {
      const keyLine = linesOf(key, line) as number;
      const lines = linesOf(value, keyLine);
      return [String(isScalar(key) ? key.value : ""), typeof lines === "number" ? keyLine : [keyLine, lines[1]]];
    });
    return [line, Object.fromEntries(members)];
  };
  try {
    const document = parseDocument(decodeText(bytes), {
      lineCounter,
      prettyErrors: false,
      merge: true,
      logLevel: "silent",
    });
    const [fault] = [...document.errors, ...document.warnings];
    if (fault)
      throw refuse(
        `This is not valid YAML: ${fault.message}.`,
        REMEDIES[fault.code] ?? "Check the indentation, colons and quotes there.",
        lineCounter.linePos(fault.pos[0]).line,
      );
    // Passing through JSON refuses an alias that holds itself.
    const value: Json = JSON.parse(JSON.stringify(document.toJS() ?? null));
    return { file, value, lines: linesOf(document.contents, 1) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refuse(
      `This YAML cannot be read: ${messageOf(error).split("\n")[0]}.`,
      "Check its aliases, and put quotes round text that begins with *.",
    );
  }
}
