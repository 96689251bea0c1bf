// The arithmetic of a study's `parameters`. A formula is parsed and walked, and never run as code.
import jsep from "jsep";
import { InputError, messageOf } from "../../base/errors.js";
import type { Json } from "../../input/located.js";
import { suggest } from "../../input/problems.js";
import { exp, log } from "../../random/portable-math.js";

const MOST_CHARACTERS = 1000;

/** `numberIn` gives a column's value in the row at hand. */
type Evaluate = (numberIn: (column: string) => number) => Json;

export interface Formula {
  columns: string[];
  evaluate: Evaluate;
}

function raised(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return exp(exponent * log(base));
  let product = 1;
  for (let done = 0; done < Math.abs(exponent); done++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
]);

const FUNCTIONS = new Map<string, [arity: number | undefined, (...values: number[]) => number]>([
  ["exp", [1, exp]],
  ["log", [1, log]],
  ["pow", [2, raised]],
  ["sqrt", [1, Math.sqrt]],
  ["abs", [1, Math.abs]],
  ["round", [1, Math.round]],
  ["min", [undefined, Math.min]],
  ["max", [undefined, Math.max]],
]);

function refuse(problem: string, lead = ""): never {
  throw new InputError({
    at: {},
    problem,
    remedy: `${lead}A formula may have value, column('Name'), numbers, + - * /, [lists] and ${[...FUNCTIONS.keys()].join(", ")}.`,
  });
}

/** `value` stands for the column `own`. Throws an `InputError` that has no place. */
export function formulaOf(written: Json, own: string, names: readonly string[]): Formula {
  const columns = new Set<string>();
  const column = (name: string): Evaluate => {
    if (!names.includes(name)) refuse(`The parameter sets have no column "${name}".`, suggest(name, names));
    columns.add(name);
    return (numberIn) => numberIn(name);
  };
  const listOf =
    (items: readonly Evaluate[]): Evaluate =>
    (numberIn) =>
      items.map((item) => item(numberIn));
  const applied = (operation: (...values: number[]) => number, operands: readonly jsep.Expression[]): Evaluate => {
    const parts = operands.map((operand) => walk(operand, true));
    return (numberIn) => operation(...parts.map((part) => part(numberIn) as number));
  };
  const walk = (expression: jsep.Expression | null, needsNumber = false): Evaluate => {
    const node = expression as jsep.CoreExpression | null;
    if (node?.type === "Identifier") return column(node.name === "value" ? own : node.name);
    if (node?.type === "Literal" && (typeof node.value === "number" || !needsNumber)) return () => node.value as Json;
    if (node?.type === "ArrayExpression" && !needsNumber) return listOf(node.elements.map((item) => walk(item)));
    if (node?.type === "UnaryExpression" && node.operator === "-") return applied((a) => -a, [node.argument]);
    if (node?.type === "BinaryExpression")
      return applied(OPERATORS.get(node.operator) ?? refuse(`The sign ${node.operator} cannot be used.`), [
        node.left,
        node.right,
      ]);
    if (node?.type !== "CallExpression") refuse("This is not a formula that can be worked out.");
    const name = (node.callee as jsep.Identifier).name;
    const [only, ...more] = node.arguments;
    if (name === "column" && typeof only?.value === "string" && more.length === 0) return column(only.value);
    const [arity, operation] = FUNCTIONS.get(name) ?? refuse(`There is no function "${name ?? "of this kind"}".`);
    if (!only || (arity ?? node.arguments.length) !== node.arguments.length)
      refuse(`${name} has the wrong number of values.`);
    return applied(operation, node.arguments);
  };
  const read = (part: Json): Evaluate => {
    if (Array.isArray(part)) return listOf(part.map(read));
    return typeof part === "string" ? walk(parsed(part)) : () => part;
  };
  const evaluate = read(written);
  return { columns: [...columns], evaluate };
}

function parsed(text: string): jsep.Expression {
  if (text.length > MOST_CHARACTERS) refuse(`This formula has more than ${MOST_CHARACTERS} characters.`);
  try {
    return jsep(text);
  } catch (error) {
    return refuse(`"${text}" is not a formula: ${messageOf(error)}.`, "Put quotes round a formula that has a comma. ");
  }
}
