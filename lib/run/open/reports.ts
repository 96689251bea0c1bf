// The files that each trial writes under reports/. Readers of those folders take every file in them, so the list of
// a trial's files, with their hashes, is kept apart.
import { createHash } from "node:crypto";
import type { TrialReport } from "../../models/model.js";
import { BLOCKS, type FileDigest, inVersion, REPORTS, type RunRecord } from "../format/record.js";
import type { Run } from "./run.js";

const LONGEST_FOLDER = 60;
const LIST_ENDING = ".reports.json";

export function reportListKey(record: RunRecord, caseIndex: number, trial: number): string {
  return `${inVersion(record, BLOCKS)}${caseIndex}/${trial}${LIST_ENDING}`;
}

export function isReportList(key: string): boolean {
  return key.endsWith(LIST_ENDING);
}

function safeName(name: string): string {
  const plain = name.normalize("NFC").replaceAll(/[^\p{L}\p{M}\p{N} ._+=,()-]/gu, "_");
  // Windows drops a last dot or space, and takes some names for devices. A first dot would hide the folder.
  const short = Array.from(plain).slice(0, LONGEST_FOLDER).join("");
  const safe = short.replaceAll(/^[. ]|[. ]$/g, "_") || "_";
  return /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i.test(safe) ? `_${safe}` : safe;
}

/** A folder for each scenario: its own name where that is safe, and distinct even on a disk that ignores case. */
export function scenarioFolders(scenarios: readonly string[]): string[] {
  const folders = scenarios.map(safeName);
  const taken = new Set<string>();
  const folded = (name: string): string => name.normalize("NFKC").toUpperCase().toLowerCase();
  const isChanged = (index: number): number => Number(folders[index] !== scenarios[index]);
  const wished = new Set(folders.map(folded));
  for (const index of [...folders.keys()].toSorted((a, b) => isChanged(a) - isChanged(b))) {
    const name = folders[index];
    for (let number = 2; taken.has(folded(folders[index])); number++)
      if (!wished.has(folded(`${name}-${number}`))) folders[index] = `${name}-${number}`;
    taken.add(folded(folders[index]));
  }
  return folders;
}

export async function writeReports(
  run: Run,
  caseIndex: number,
  trial: number,
  reports: readonly TrialReport[],
): Promise<void> {
  const { store, record } = run;
  const { point, scenario } = run.caseAt(caseIndex);
  const folder = scenarioFolders(record.scenarios)[record.scenarios.indexOf(scenario)];
  const { id, replicate } = run.simulation(caseIndex).identify?.(trial) ?? { id: trial, replicate: 1 };
  const ending = `_TPI${String(id).padStart(4, "0")}_REP${String(replicate).padStart(4, "0")}.csv`;
  const files: FileDigest[] = [];
  for (const { name, pieces } of reports) {
    const path = `${REPORTS}${record.points > 1 ? `point-${point}/` : ""}${folder}/${name}/${name}${ending}`;
    const hash = createHash("sha256");
    let bytes = 0;
    const writer = await store.writer(path);
    try {
      for (const chunk of inChunks(pieces)) {
        hash.update(chunk);
        bytes += chunk.length;
        await writer.write(chunk);
      }
      await writer.close();
    } catch (error) {
      await writer.abort().catch(() => undefined);
      throw error;
    }
    files.push({ path, bytes, sha256: hash.digest("hex") });
  }
  await store.put(reportListKey(record, caseIndex, trial), JSON.stringify(files));
}

/** A piece may be a single line, and a write for each would be slow. */
function* inChunks(pieces: readonly string[]): Generator<Buffer> {
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < 1_000_000) continue;
    yield Buffer.from(pending);
    pending = "";
  }
  yield Buffer.from(pending);
}
