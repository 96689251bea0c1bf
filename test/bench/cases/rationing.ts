import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { inScratch, measureRun, ROOT } from "../measure.js";
import { type BenchCase, times } from "../table.js";

const MOST = 1.2;
const TRIALS = 3;

/** The example's first scenario with ten times its people, so that the trials outweigh the start. */
function measureExample(changes: object) {
  const example = parse(readFileSync(join(ROOT, "examples/studies/short-of-nurses.yaml"), "utf8"));
  const study = {
    ...example,
    workforce: { ...example.workforce, workbook: join(ROOT, "examples/workforce") },
    campaign: { config: join(ROOT, "examples/country") },
    set: { ...example.set, "config/x_Base_Population": 10 },
    scenarios: undefined,
    economics: undefined,
    ...changes,
  };
  return inScratch((folder) => {
    writeFileSync(join(folder, "study.yaml"), JSON.stringify(study));
    return measureRun(join(folder, "study.yaml"), TRIALS, 1);
  });
}

function againstLinked(name: string, changes: object): BenchCase {
  return {
    name,
    async measure() {
      const linked = await measureExample({ ...changes, rationing: undefined });
      const row = await measureExample(changes);
      const ratio = row.cpuSeconds / linked.cpuSeconds;
      const text = `${times(ratio)} the processor time of the linked run, at most ${MOST}`;
      return { ...row, targets: [{ text, isMet: ratio <= MOST }] };
    },
  };
}

export const RATIONING: BenchCase[] = [
  againstLinked("rationing-short", {}),
  againstLinked("rationing-ample", { staff: { CHW: 1000, Midwife: 1000, Nurse: 1000 } }),
];
