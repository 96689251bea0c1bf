// `npm run bench` runs every case, and `npm run bench -- 10k demo` those whose names hold one of these words.
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { CASES } from "./cases/index.js";
import { measure, ROOT } from "./measure.js";
import { notesOn, type Result, tableOf } from "./table.js";

const words = process.argv.slice(2);
const chosen = CASES.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (chosen.length === 0) {
  console.error(`No case has such a name. The cases are ${CASES.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}

const results: Result[] = [];
const skipped: string[] = [];
for (const benchCase of chosen) {
  if (existsSync(resolve(ROOT, benchCase.input))) {
    console.error(`Running ${benchCase.name}…`);
    results.push({ benchCase, ...measure(benchCase) });
  } else skipped.push(`${benchCase.name} was skipped, since ${benchCase.input} is absent.`);
}

const machine = `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? process.arch}.`;
const method = "Times are for the whole process, from start to exit.";
console.log([tableOf(results), "", ...notesOn(results), ...skipped, `${method} ${machine}`].join("\n"));
