// Lines of a user's own files that reach outside what a trial is given. They are found whether or not they are run.
import type { Place } from "../base/errors.js";
import type { Code } from "./code.js";
import { HOSTED_NAMES } from "./host.js";
import { OwnLines } from "./lines.js";

const { Math: MATH, Date: DATE } = HOSTED_NAMES;

const PATTERNS = {
  mathRandom: new RegExp(String.raw`\b(${MATH}|Math)\.random\b`),
  clock: new RegExp(String.raw`${DATE}\.now\b|new ${DATE}(?!\([^)])|\bperformance\.now\b|\bprocess\.hrtime\b`),
  environment: /\bprocess\.(env|argv)\b/,
  files: /\b(readFileSync|readFile|createReadStream|fetch)\d*\(/,
};

export type Suspects = Record<keyof typeof PATTERNS, Place | undefined>;

export function suspectsIn(code: Code): Suspects {
  const lines = new OwnLines(code);
  return Object.fromEntries(Object.entries(PATTERNS).map(([name, pattern]) => [name, lines.find(pattern)])) as Suspects;
}
