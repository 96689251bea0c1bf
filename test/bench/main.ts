// `npm run bench` runs every case, and `npm run bench -- 10k demo` those whose names hold one of these words.
// `--no-peers` leaves out the runs of PACE-HRH and EMOD, which take minutes.
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { CAMPAIGN } from "./cases/campaign.js";
import { CLOUD } from "./cases/cloud.js";
import { OWN } from "./cases/own.js";
import { PROJECT } from "./cases/project.js";
import { RATIONING } from "./cases/rationing.js";
import { REFUSALS } from "./cases/refusals.js";
import { REPORT } from "./cases/report.js";
import { WORKFORCE } from "./cases/workforce.js";
import { type Row, tableOf } from "./table.js";

const CASES = [...WORKFORCE, ...REPORT, ...CAMPAIGN, ...PROJECT, ...RATIONING, ...OWN, ...REFUSALS, ...CLOUD];

const { values: flags, positionals: words } = parseArgs({
  options: { "no-peers": { type: "boolean" } },
  allowPositionals: true,
});
const chosen = CASES.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (chosen.length === 0) {
  console.error(`No case has such a name. The cases are ${CASES.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}

const earlier = new Map<string, Row>();
const notes = new Set<string>();
for (const { name, measure } of chosen) {
  console.error(`Running ${name}…`);
  const row = await measure({ earlier, withPeers: !flags["no-peers"] });
  if (typeof row === "string") notes.add(`${name} was skipped: ${row}`);
  else earlier.set(name, { name, ...row });
  for (const note of earlier.get(name)?.notes ?? []) notes.add(note);
}

const machine = `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? process.arch}.`;
console.log([tableOf([...earlier.values()]), "", ...notes, machine].join("\n"));
