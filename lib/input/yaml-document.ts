import { isAlias, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from "yaml";
import { InputError } from "../base/errors.js";
import { decodeText, GARBLED, garbledLine } from "./decode.js";
import { DEEPEST_NESTING, type Document, isObject, type Json, type Lines } from "./located.js";
import { type Member, objectOf } from "./members.js";
import { readNumber } from "./numbers.js";
import type { Problems } from "./problems.js";
import { parseYaml, tooDeep, USE_CSV } from "./yaml-syntax.js";

const MOST_BYTES = 2_000_000;

export function readYamlDocument(bytes: Uint8Array, file: string, problems: Problems): Document {
  if (bytes.length > MOST_BYTES)
    throw new InputError({
      at: { file },
      problem: `The file is larger than the limit of ${MOST_BYTES / 1e6} MB.`,
      remedy: USE_CSV,
    });
  const line = garbledLine(bytes);
  if (line !== undefined)
    throw new InputError({ at: { file, line }, problem: GARBLED, remedy: "Save the file as UTF-8." });
  // Text pasted from a page or an email has no-break spaces, which YAML takes for letters.
  const text = decodeText(bytes)
    .replaceAll(/[\u00A0\u202F]/g, " ")
    .normalize("NFC");
  const { contents, lineAt } = parseYaml(text, file);
  const converter = new Converter(file, text, lineAt, problems);
  const { value, lines } = converter.convert(contents, "", 1);
  return { file, value, lines, spellings: converter.spellings };
}

interface Converted {
  value: Json;
  lines: Lines;
  /** About how many characters it would take with every alias written out. */
  size: number;
  depth: number;
}

/** Turns a tree into JSON. An alias shares its anchor's value, so it is weighed without being written out. */
class Converter {
  readonly spellings: Record<string, string> = {};
  private readonly anchors = new Map<string, Converted>();
  private repeated = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly lineAt: (offset: number) => number,
    private readonly problems: Problems,
  ) {}

  convert(node: ParsedNode | null, path: string, inherited: number): Converted {
    if (!node) return { value: null, lines: inherited, size: 1, depth: 0 };
    const line = this.lineAt(node.range[0]);
    if (isAlias(node)) return this.alias(node.source, line);
    const converted = isScalar(node)
      ? this.scalar(node, path, line)
      : isSeq(node)
        ? this.list(node, path, line)
        : this.map(node, path, line);
    if (converted.depth > DEEPEST_NESTING) throw tooDeep(this.file);
    if (node.anchor) this.anchors.set(node.anchor, converted);
    return converted;
  }

  private refuse(line: number, problem: string, remedy: string): never {
    throw new InputError({ at: { file: this.file, line }, problem, remedy });
  }

  private alias(name: string, line: number): Converted {
    const anchor =
      this.anchors.get(name) ??
      this.refuse(
        line,
        `*${name} is an alias, and no value before it is marked &${name}.`,
        "Put quotes round text that begins with *.",
      );
    this.repeated += anchor.size;
    if (this.repeated > MOST_BYTES)
      this.refuse(line, `Its aliases stand for more than the limit of ${MOST_BYTES / 1e6} MB.`, "Use fewer aliases.");
    return { ...anchor, lines: line };
  }

  private scalar({ value, source }: Scalar.Parsed, path: string, line: number): Converted {
    const isNumber = typeof value === "number" && Number.isFinite(value);
    if (isNumber && String(value) !== source) this.spellings[path] = source;
    const isJson = isNumber || value === null || typeof value === "boolean";
    return { value: isJson ? value : source, lines: line, size: source.length + 1, depth: 0 };
  }

  private list(node: YAMLSeq.Parsed, path: string, line: number): Converted {
    if (node.flow) this.checkCommas(node.items, path, line);
    const items = node.items.map((item, index) => this.convert(item, under(path, String(index)), line));
    return {
      value: items.map(({ value }) => value),
      lines: [line, Object.fromEntries(items.map(({ lines }, index) => [index, lines]))],
      ...bulkOf(items),
    };
  }

  /** YAML splits [10,500, 20,500] into four numbers. [1,2,3] is plain, since all its commas are alike. */
  private checkCommas(items: readonly ParsedNode[], path: string, line: number): void {
    if (!items.every((item) => isScalar(item) && typeof item.value === "number") || items.length < 2) return;
    const written = this.text.slice(items[0].range[0], items.at(-1)!.range[1]).replaceAll(/#.*/g, "");
    const isSpaced = /, +\S/.test(written);
    const split = written
      .split(/,\s+/)
      .find(
        (part) => /,0\d/.test(part) || (isSpaced && part.includes(",") && readNumber(part, ".", true) !== undefined),
      );
    if (split !== undefined)
      this.problems.error(
        { file: this.file, line, path },
        `"${split.slice(0, 60)}" is ambiguous: in [brackets] every comma begins a new value.`,
        "Write numbers without commas, such as 10500 or 0.5, and put a space after each comma between them.",
      );
  }

  private map(node: YAMLMap.Parsed, path: string, line: number): Converted {
    const parts: Converted[] = [];
    const members: Member[] = [];
    const merged: Json[] = [];
    for (const pair of node.items) {
      const { value: name, size } = this.convert(pair.key, under(path, ""), line);
      const key = typeof name === "string" ? name : "";
      const keyLine = pair.key ? this.lineAt(pair.key.range[0]) : line;
      const part = this.convert(pair.value, under(path, key), keyLine);
      parts.push({ ...part, size: part.size + size });
      const { value, lines } = part;
      if (key !== "<<") members.push({ key, value, lines: typeof lines === "number" ? keyLine : [keyLine, lines[1]] });
      else if ([value].flat().every(isObject)) merged.push(value);
      else this.refuse(keyLine, "Only keys and their values can be merged with <<.", "Give an alias of those.");
    }
    const [own, children] = objectOf(members, { file: this.file, path }, this.problems);
    // Merged keys come first, and the map's own values win, then those of the earlier alias.
    const inherited = new Map<string, Json>();
    for (const [key, value] of merged.flat().flatMap((one) => Object.entries(one!)))
      if (!inherited.has(key)) inherited.set(key, value);
    return { value: { ...Object.fromEntries(inherited), ...own }, lines: [line, children], ...bulkOf(parts) };
  }
}

function under(path: string, key: string): string {
  return path ? `${path}/${key}` : key;
}

function bulkOf(parts: readonly Converted[]): Pick<Converted, "size" | "depth"> {
  return {
    size: parts.reduce((sum, { size }) => sum + size, 4),
    depth: 1 + parts.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
  };
}
