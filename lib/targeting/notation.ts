import { InputError } from "../base/errors.js";
import { suggest } from "../input/problems.js";
import {
  hasIntervention,
  hasIP,
  isCircumcised,
  isHivPositive,
  isOnART,
  isPostDebut,
  isPregnant,
  type Targeting,
} from "./builder.js";

const TOKEN = /\s*(?:"[^"]*"|'[^']*'|<<|>>|&&|\|\||[\w.]+|\S)/gy;
const MOST_TOKENS = 2000;
const UNSUPPORTED = new Map([
  ["^", "XOR (^) is not supported"],
  ["<<", "Left shift (<<) is not supported"],
  [">>", "Right shift (>>) is not supported"],
]);

/** emodpy's names for each class's arguments, in their order. */
const CLASSES = new Map<string, { keywords: string[]; build(values: (string | undefined)[]): Targeting }>([
  ["HasIP", { keywords: ["ip_key_value"], build: ([keyValue = ""]) => hasIP(keyValue) }],
  ["HasIntervention", { keywords: ["intervention_name"], build: ([name = ""]) => hasIntervention(name) }],
  ["IsPregnant", { keywords: [], build: isPregnant }],
  ["IsCircumcised", { keywords: [], build: isCircumcised }],
  ["IsPostDebut", { keywords: [], build: isPostDebut }],
  ["IsOnART", { keywords: [], build: isOnART }],
  [
    "IsHivPositive",
    {
      keywords: ["and_has_ever_been_tested", "and_has_ever_tested_positive", "and_has_received_positive_results"],
      build(values) {
        const [everTested, everTestedPositive, receivedPositiveResults] = values.map(answerOf);
        return isHivPositive({ everTested, everTestedPositive, receivedPositiveResults });
      },
    },
  ],
]);

function answerOf(value: string | undefined): boolean | undefined {
  const answer = value?.replace(/^YesNoNa\./, "") ?? "NA";
  if (!["YES", "NO", "NA"].includes(answer))
    throw new InputError({ at: {}, problem: `IsHivPositive cannot take ${value}.`, remedy: "Give YES, NO or NA." });
  return answer === "NA" ? undefined : answer === "YES";
}

/**
 * Reads emodpy's notation. Brackets bind first, then `~`, then `&`, then `|`.
 *
 * @example
 * parseTargeting('~HasIntervention(intervention_name="MyVaccine") | HasIP(ip_key_value="Risk:HIGH")');
 */
export function parseTargeting(notation: string): Targeting {
  const parser = new Parser(notation);
  const parsed = parser.anyOf();
  parser.expect(undefined);
  return parsed;
}

class Parser {
  private readonly tokens: { text: string; position: number }[];
  private index = 0;

  constructor(notation: string) {
    this.tokens = [...notation.matchAll(TOKEN)].map(({ 0: text, index }) => ({
      text: text.trim(),
      position: index + text.length - text.trim().length + 1,
    }));
    if (this.tokens.length > MOST_TOKENS) this.fail("The targeting is too long", "Split it between events.");
    const unsupported = this.tokens.findIndex(({ text }) => UNSUPPORTED.has(text));
    if (unsupported < 0) return;
    this.index = unsupported;
    this.fail(UNSUPPORTED.get(this.tokens[unsupported].text)!, "Use ~ for not, & for and, and | for or.");
  }

  anyOf(): Targeting {
    let result = this.allOf();
    while (this.accept("|")) result = result.or(this.allOf());
    return result;
  }

  expect(text: string | undefined): void {
    if (!this.accept(text))
      this.fail(
        `${text === undefined ? "The end" : `"${text}"`} is expected`,
        "Join tests with ~, & and |, and close every bracket.",
      );
  }

  private allOf(): Targeting {
    let result = this.single();
    while (this.accept("&")) result = result.and(this.single());
    return result;
  }

  private single(): Targeting {
    if (this.accept("~")) return this.single().not();
    if (!this.accept("(")) return this.call();
    const inner = this.anyOf();
    this.expect(")");
    return inner;
  }

  private call(): Targeting {
    const name = this.peek() ?? "";
    const known =
      CLASSES.get(name) ??
      this.fail(
        `"${name}" is not a targeting class`,
        `${suggest(name, [...CLASSES.keys()])}Other classes can be given as JSON.`,
      );
    this.index++;
    this.expect("(");
    const values: (string | undefined)[] = [];
    for (let position = 0; !this.accept(")"); position++) {
      const isNamed = this.peek(1) === "=";
      const slot = isNamed ? known.keywords.indexOf(this.peek()!) : position;
      if (slot < 0 || slot >= known.keywords.length || values[slot] !== undefined || this.peek() === undefined) {
        this.fail(
          `${name} cannot take this`,
          `It takes ${known.keywords.join(", ") || "nothing"}, and then a closing bracket.`,
        );
      }
      if (isNamed) this.index += 2;
      const quoted = /^(["'])(.*)\1$/s.exec(this.peek() ?? "")?.[2];
      // In Python a bare word would be a variable, and only IsHivPositive's answers are known here.
      if (quoted === undefined && name !== "IsHivPositive")
        this.fail(`${name} needs text in quotes`, `Write it as ${known.keywords[slot]}="…".`);
      values[slot] = quoted ?? this.peek();
      this.index++;
      if (this.peek() !== ")") this.expect(",");
    }
    return known.build(Array.from(values));
  }

  private peek(ahead = 0): string | undefined {
    return this.tokens[this.index + ahead]?.text;
  }

  private accept(text: string | undefined): boolean {
    if (this.peek() !== text) return false;
    this.index++;
    return true;
  }

  private fail(problem: string, remedy: string): never {
    const position = this.tokens[this.index]?.position;
    throw new InputError({
      at: {},
      problem: `${problem}, at ${position === undefined ? "the end" : `character ${position}`} of the targeting.`,
      remedy,
    });
  }
}
