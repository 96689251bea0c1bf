import { gzipSync } from "node:zlib";
import { wholeResultKey } from "../format/record.js";
import type { Run } from "./run.js";

export async function writeWhole(
  { store, record }: Run,
  caseIndex: number,
  trial: number,
  whole: unknown,
): Promise<void> {
  const bytes = gzipSync(JSON.stringify(whole), { level: 1 });
  await store.put(wholeResultKey(record, caseIndex, trial), bytes, { remakeable: true });
}
