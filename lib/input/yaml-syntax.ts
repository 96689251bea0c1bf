import { Lexer, LineCounter, type ParsedNode, parseDocument, Parser } from "yaml";
import { InputError } from "../errors.js";
import { DEEPEST_NESTING } from "./located.js";

// The parser makes several objects for each word, sign and gap. A key or a value takes about four.
const MOST_TOKENS = 400_000;
export const USE_CSV = "Put long lists of points in a CSV file.";
const REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BAD_DQ_ESCAPE: "Write a Windows path without double quotes, or with / for each backslash.",
  MULTIPLE_DOCS: "Keep one study in a file.",
  NON_STRING_KEY: "Put quotes round a name that begins with a bracket or *.",
};

export interface YamlTree {
  contents: ParsedNode | null;
  lineAt: (offset: number) => number;
}

export function parseYaml(text: string, file: string): YamlTree {
  checkSize(text, file);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const { contents, errors, warnings } = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    // A scenario called 1.10 or 007 keeps its name.
    stringKeys: true,
    // The caller compares the values, and the parser's own check takes quadratic time.
    uniqueKeys: false,
    resolveKnownTags: false,
    logLevel: "error",
  });
  const fault = errors.at(0) ?? warnings.at(0);
  if (!fault) return { contents, lineAt };
  const isAtEnd = text.slice(fault.pos[0]).trim() === "";
  throw new InputError({
    at: { file, line: lineAt(fault.pos[0]) },
    problem: `This is not valid YAML: ${fault.message}.`,
    remedy:
      REMEDIES[fault.code] ??
      (isAtEnd
        ? "Close the bracket or quote, or copy the file again if it was cut off."
        : "Check the indentation, colons and quotes there."),
  });
}

export function tooDeep(file: string): InputError {
  return new InputError({
    at: { file },
    problem: `It is nested more than ${DEEPEST_NESTING} deep.`,
    remedy: "Check its brackets and indentation.",
  });
}

/** Stops at the token that passes a limit, before the rest has taken any memory. */
function checkSize(text: string, file: string): void {
  const parser = new Parser();
  let tokens = 0;
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    // The stack also holds the document, and the value being read.
    if (parser.stack.length > DEEPEST_NESTING + 2) throw tooDeep(file);
    if (++tokens > MOST_TOKENS)
      throw new InputError({
        at: { file },
        problem: `It holds more than the limit of about ${MOST_TOKENS / 4} keys and values.`,
        remedy: USE_CSV,
      });
  }
}
