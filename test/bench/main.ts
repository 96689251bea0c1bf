// `npm run bench` runs every case, and `npm run bench -- 10k demo` those whose names hold one of these words.
// `--no-emod` leaves out EMOD's own runs, which take minutes.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../lib/errors.js";
import { BUILT_IN_EVENTS } from "../../lib/models/campaign/world/event-names.js";
import { declaring, writeInputs } from "../../scripts/emod/inputs.js";
import { type Emod, installEmod } from "../../scripts/emod/install.js";
import type { BenchCase } from "./case.js";
import { CASES } from "./cases/index.js";
import { measureEmod } from "./emod.js";
import { measure, ROOT } from "./measure.js";
import { notesOn, type Result, tableOf } from "./table.js";

const { values: flags, positionals: words } = parseArgs({
  options: { "no-emod": { type: "boolean" } },
  allowPositionals: true,
});
const chosen = CASES.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (chosen.length === 0) {
  console.error(`No case has such a name. The cases are ${CASES.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}

const results: Result[] = [];
const skipped: string[] = [];

function emodFor({ name, isBesideEmod }: BenchCase): Emod | undefined {
  if (!isBesideEmod || flags["no-emod"]) return undefined;
  try {
    return installEmod();
  } catch (error) {
    skipped.push(`${name} has no comparison, since EMOD is absent. ${messageOf(error)}`);
    return undefined;
  }
}

async function resultOf(benchCase: BenchCase): Promise<Result> {
  console.error(`Running ${benchCase.name}…`);
  if (typeof benchCase.input === "string") return { benchCase, ...measure(benchCase, benchCase.input) };
  const folder = mkdtempSync(join(tmpdir(), "carecast-bench-"));
  try {
    const inputs = benchCase.input();
    writeInputs(folder, declaring(inputs, BUILT_IN_EVENTS));
    const ours = { benchCase, ...measure(benchCase, folder) };
    const emod = emodFor(benchCase);
    if (!emod) return ours;
    console.error(`That took ${ours.seconds.toFixed(2)} s. Running it on EMOD…`);
    return { ...ours, emod: await measureEmod(emod, inputs, folder) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const benchCase of chosen) {
  const { name, input } = benchCase;
  if (typeof input !== "string" || existsSync(resolve(ROOT, input))) results.push(await resultOf(benchCase));
  else skipped.push(`${name} was skipped, since ${input} is absent.`);
}

const machine = `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? process.arch}.`;
const method = "Times are for the whole process, from start to exit.";
console.log([tableOf(results), "", ...notesOn(results), ...skipped, `${method} ${machine}`].join("\n"));
