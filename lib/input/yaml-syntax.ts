import { Composer, type CST, Lexer, LineCounter, type ParsedNode, Parser } from "yaml";
import { InputError } from "../base/errors.js";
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
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const composer = new Composer({
    // A scenario called 1.10 or 007 keeps its name.
    stringKeys: true,
    // The caller compares the values, and the parser's own check takes quadratic time.
    uniqueKeys: false,
    resolveKnownTags: false,
    logLevel: "error",
  });
  keepFirstFaults(composer);
  const [{ contents, errors, warnings }, second] = [
    ...composer.compose(tokensOf(text, file, lineCounter), true, text.length),
  ];
  const another = second && { code: "MULTIPLE_DOCS", pos: second.range, message: "it holds more than one document" };
  const fault = errors.at(0) ?? another ?? warnings.at(0);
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

type FaultHandler = (source: unknown, code: string, message: string, isWarning?: boolean) => void;

/** The library makes an `Error` of every fault, and has no option for fewer. This keeps one error and one warning. */
function keepFirstFaults(composer: Composer): void {
  const inner = composer as unknown as { onError: FaultHandler };
  const { onError } = inner;
  const kept = new Set<boolean>();
  inner.onError = (source, code, message, isWarning = false) => {
    if (!kept.has(isWarning)) onError(source, code, message, isWarning);
    kept.add(isWarning);
  };
}

/** Stops at a stray token, a second document or a limit, before the rest has taken any time or memory. */
function* tokensOf(text: string, file: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let [lexemes, documents] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error" || (token.type === "document" && ++documents > 1)) return;
    }
    // The stack also holds the document, and the value being read.
    if (parser.stack.length > DEEPEST_NESTING + 2) throw tooDeep(file);
    if (++lexemes > MOST_TOKENS)
      throw new InputError({
        at: { file },
        problem: `It holds more than the limit of about ${MOST_TOKENS / 4} keys and values.`,
        remedy: USE_CSV,
      });
  }
  yield* parser.end();
}
