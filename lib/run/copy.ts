import pMap from "p-map";
import { InputError } from "../base/errors.js";
import type { Store, StoredObject } from "../store/store.js";
import { batchNamed, PARTS } from "./format/batches.js";
import {
  BLOCKS,
  type FileDigest,
  findRecord,
  inVersion,
  readRecord,
  REPORTS,
  type RunRecord,
  WHOLE_RESULTS,
  writeRecord,
} from "./format/record.js";
import { currentWave, partKey, partsOfWave, readPart, writePart } from "./format/waves.js";
import { clearEarlierReports, hasReports, readReportList, reportListsIn } from "./open/report-lists.js";
import { isReportList } from "./open/reports.js";
import { isSoundFile } from "./open/trial-file.js";
import { AlteredFileError, inflates, verifiedChunks } from "./format/verify.js";

const FILES_AT_ONCE = 8;

export interface CopyOptions {
  /** Only the record, summary, tables and report. */
  resultsOnly?: boolean;
  /** Leave the stored trials behind if they come to more than this. */
  mostTrialBytes?: number;
  /** Likewise for the files under reports/. */
  mostReportBytes?: number;
}

export interface Copied {
  record: RunRecord;
  /** The size of stored trials that were left behind. */
  bytesLeft: number;
  /** Likewise for reports, if there were any to leave. */
  reportBytesLeft?: number;
}

/** Copies a run, checking every file against its hash or checksums. It is marked complete only if all is sound. */
export async function copyRun(
  from: Store,
  to: Store,
  { resultsOnly, mostTrialBytes = Infinity, mostReportBytes = Infinity }: CopyOptions = {},
): Promise<Copied> {
  const record = await readRecord(from);
  const existing = await findRecord(to);
  // A run may have been completed in each place, by versions that give other numbers.
  const hasOtherResults =
    existing?.status === "complete" &&
    record.status === "complete" &&
    existing.resultsVersion !== record.resultsVersion;
  if (existing && (existing.id !== record.id || existing.createdAt !== record.createdAt || hasOtherResults)) {
    throw new InputError({
      at: { file: to.location },
      problem: "Another run is here, and it will not be overwritten.",
      remedy: "Choose another place.",
    });
  }
  const isAhead =
    existing &&
    (existing.status === "complete" ||
      existing.resultsVersion > record.resultsVersion ||
      (existing.resultsVersion === record.resultsVersion && wavesDone(existing) > wavesDone(record)));
  if (isAhead && record.status !== "complete") return { record: existing, bytesLeft: 0 };

  // An incomplete record holds the place, so that a copy which breaks off can be made again.
  if (existing?.resultsVersion !== record.resultsVersion)
    await writeRecord(to, { ...record, status: "incomplete", outputs: [] });
  const hashed = [
    ...record.outputs,
    ...(resultsOnly ? [] : [record.preparedModel, ...record.inputs, ...(record.calibration?.files ?? [])]),
  ];
  await pMap(hashed, (file) => copyHashed(from, to, file), { concurrency: FILES_AT_ONCE });

  if (!resultsOnly) await copyMembers(from, to, record);

  // Before the trials, so that one which counts as done has its reports.
  const reportBytesLeft = hasReports(record) && !resultsOnly ? await copyReports(from, to, record, mostReportBytes) : 0;
  const prefixes = resultsOnly ? [] : [WHOLE_RESULTS, BLOCKS, ...(record.status === "complete" ? [] : [PARTS])];
  const listed = async (store: Store): Promise<StoredObject[]> =>
    (await Promise.all(prefixes.map((prefix) => store.list(inVersion(record, prefix))))).flat();
  const present = new Map((await listed(to)).map(({ key, bytes }) => [key, bytes]));
  const trials = (await listed(from)).filter(({ key, bytes }) => present.get(key) !== bytes && !isReportList(key));
  const bytes = trials.reduce((sum, file) => sum + file.bytes, 0);
  if (bytes <= mostTrialBytes)
    await pMap(trials, ({ key }) => copyTrials(from, to, record, key), { concurrency: FILES_AT_ONCE });

  await writeRecord(to, record);
  return { record, bytesLeft: bytes <= mostTrialBytes ? 0 : bytes, reportBytesLeft: reportBytesLeft || undefined };
}

function wavesDone({ calibration }: RunRecord): number {
  return calibration?.done.length ?? 0;
}

/** Those of the wave that is under way. */
async function copyMembers(from: Store, to: Store, record: RunRecord): Promise<void> {
  const wave = currentWave(record);
  await pMap(
    wave === undefined ? [] : await partsOfWave(from, record, wave),
    async (part) => {
      const outcomes = await readPart(from, record, part);
      if (!outcomes) throw new AlteredFileError(from, partKey(record, part));
      await writePart(to, record, part, outcomes);
    },
    { concurrency: FILES_AT_ONCE },
  );
}

/** Gives the size of the reports that were left behind. */
async function copyReports(from: Store, to: Store, record: RunRecord, mostBytes: number): Promise<number> {
  const present = new Map((await to.list(REPORTS)).map(({ key, bytes }) => [key, bytes]));
  const isAbsent = ({ key, bytes }: StoredObject): boolean => present.get(key) !== bytes;
  const bytes = (await from.list(REPORTS)).filter(isAbsent).reduce((sum, file) => sum + file.bytes, 0);
  if (bytes > mostBytes) return bytes;

  const copied = new Set(await reportListsIn(to, record));
  const copyTrial = async (key: string): Promise<void> => {
    const files = await readReportList(from, key);
    if (!files) throw new AlteredFileError(from, key);
    // Without its list, a file of the right size may still be an earlier version's.
    const due = files.filter((file) => !copied.has(key) || present.get(file.path) !== file.bytes);
    for (const file of due) await copyHashed(from, to, file);
    if (!copied.has(key)) await to.put(key, JSON.stringify(files));
  };
  await pMap(await reportListsIn(from, record), copyTrial, { concurrency: FILES_AT_ONCE });
  if (record.status === "complete") await clearEarlierReports(to, record);
  return 0;
}

async function copyHashed(from: Store, to: Store, file: FileDigest): Promise<void> {
  const writer = await to.writer(file.path);
  try {
    for await (const chunk of verifiedChunks(from, file)) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    await writer.abort().catch(() => undefined);
    throw error;
  }
}

async function copyTrials(from: Store, to: Store, record: RunRecord, key: string): Promise<void> {
  const batch = batchNamed(record, key);
  if (!batch && !key.endsWith(".json.gz")) return;
  const bytes = await from.get(key);
  if (!bytes || !(batch ? isSoundFile(record, batch, bytes) : inflates(bytes))) throw new AlteredFileError(from, key);
  await to.put(key, bytes, { remakeable: true });
}
