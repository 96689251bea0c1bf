import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { describeProblem } from "../../lib/base/errors.js";
import { run, type RunOptions, validate } from "../../lib/index.js";
import { readCsv, scratch } from "../support/files.js";

/** A model's text, in which `trial` starts on line 3 and `above` is on line 1. */
export function aModel(trial: string, keys = "", above = "") {
  return `import { defineModel } from "carecast"; ${above}
export default defineModel({ name: "test", ${keys && `${keys},`} trial({ trial, parameters, data, random, record }) {
${trial}
} });
`;
}

/** Writes files into a new folder, and gives the path of the first. An object is written as YAML. */
export function saved(files: Record<string, string | Uint8Array | object>) {
  const folder = scratch();
  for (const [name, held] of Object.entries(files))
    writeFileSync(join(folder, name), typeof held === "string" || held instanceof Uint8Array ? held : stringify(held));
  return join(folder, Object.keys(files)[0]);
}

export async function ran(input: string, options: RunOptions = {}) {
  const result = await run(input, { out: scratch(), workers: 1, trials: 10, ...options });
  const rows = readCsv(result.location, "summary.csv");
  return { ...result, rows, means: rows.map(({ mean }) => Number(mean)) };
}

export async function said(input: string, options: RunOptions = {}) {
  return (await validate(input, options)).map((problem) => `${problem.level}: ${describeProblem(problem)}`);
}
