import type { Place } from "../base/errors.js";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type JsonObject = Record<string, Json>;

export const MOST_JSON_BYTES = 50_000_000;
export const DEEPEST_NESTING = 100;

/** The line of a value, and for an object or a list, those of what it holds. */
export type Lines = number | [line: number, children: Record<string, Lines>];

/** A parsed JSON or YAML file that can itself be stored as JSON. */
export interface Document {
  file: string;
  value: Json;
  lines: Lines;
  /** How YAML numbers such as 1.000 and 007 were written, by path. */
  spellings?: Record<string, string>;
  /** Values that an override replaced, by path, and where it was asked for. */
  changed?: Record<string, Place>;
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value in a document, or the absence of one, that knows its place. */
export class Located {
  private constructor(
    readonly value: Json | undefined,
    private readonly document: Document,
    private readonly lines: Lines,
    readonly path: string,
    /** What shows through where this is an object that lacks a key. */
    private readonly beneath?: Located,
  ) {}

  static root(document: Document): Located {
    return new Located(document.value, document, document.lines, "");
  }

  get isGiven(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get at(): Place {
    const line = typeof this.lines === "number" ? this.lines : this.lines[0];
    const { changed = {}, file } = this.document;
    const override = Object.keys(changed).find((path) => `${this.path}/`.startsWith(`${path}/`));
    return override === undefined ? { file, line: line || undefined, path: this.path || undefined } : changed[override];
  }

  get spelling(): string | undefined {
    const { spellings = {} } = this.document;
    return typeof this.value === "number" && Object.hasOwn(spellings, this.path) ? spellings[this.path] : undefined;
  }

  get keys(): string[] {
    return isObject(this.value) ? [...new Set([...Object.keys(this.value), ...(this.beneath?.keys ?? [])])] : [];
  }

  get items(): Located[] {
    return Array.isArray(this.value) ? this.value.map((_, index) => this.child(String(index))) : [];
  }

  child(key: string): Located {
    const { value, lines } = this;
    const has = typeof value === "object" && value !== null && Object.hasOwn(value, key);
    const own = typeof lines === "number" ? lines : Object.hasOwn(lines[1], key) ? lines[1][key] : lines[0];
    const child = new Located(
      has ? (value as JsonObject)[key] : undefined,
      this.document,
      own,
      this.path ? `${this.path}/${key}` : key,
    );
    return this.beneath ? child.over(this.beneath.child(key)) : child;
  }

  /** Another value that stands in this one's place. */
  replacedBy(value: Json): Located {
    return new Located(value, this.document, typeof this.lines === "number" ? this.lines : this.lines[0], this.path);
  }

  /** This as an overlay: objects merge by key, and anything else replaces what is under it. */
  over(under: Located): Located {
    if (!this.isGiven) return under.isGiven ? under : this;
    if (!isObject(this.value) || !isObject(under.value)) return this;
    return new Located(
      this.value,
      this.document,
      this.lines,
      this.path,
      this.beneath ? this.beneath.over(under) : under,
    );
  }
}

/** JSON has no comments, so people repeat a dummy key in their place. */
export function isRemark(key: string): boolean {
  return /^\P{L}|__KP|comment|description|note|readme|source|^(also.)?(begin|end)$/iu.test(key);
}
