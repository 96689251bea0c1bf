// From a position in a bundle to the line that its author wrote.
import { SourceMap } from "node:module";
import type { Place } from "../base/errors.js";
import type { Code } from "./code.js";

export class OwnLines {
  private map: SourceMap | undefined;

  constructor(private readonly code: Code) {}

  /** Both count from 0. Undefined within a package. */
  at(line: number, column: number): Place | undefined {
    this.map ??= new SourceMap(JSON.parse(this.code.sourceMap));
    const entry = this.map.findEntry(line, column);
    if (!("originalSource" in entry) || /(^|\/)node_modules\//.test(entry.originalSource)) return undefined;
    return { file: entry.originalSource, line: entry.originalLine + 1 };
  }

  /** The first place where the user's own code matches. Comments are not in a bundle. */
  find(pattern: RegExp): Place | undefined {
    for (const [line, text] of this.code.text.split("\n").entries()) {
      for (const { index } of text.matchAll(new RegExp(pattern, "g"))) {
        const place = this.at(line, index);
        if (place) return place;
      }
    }
    return undefined;
  }
}
