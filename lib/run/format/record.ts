// run.json, and the names of a run's other files. docs/run-format.md describes them.
import { createHash } from "node:crypto";
import type { CodeIdentity } from "../../code/code.js";
import { CarecastError, InputError, type Problem } from "../../base/errors.js";
import type { WaveSummary } from "../../fit/terms.js";
import type { InputValue, MeasureChoice } from "../../models/model.js";
import type { EveryOption } from "../../registry/registry.js";
import type { Store } from "../../store/store.js";

export const FORMAT_VERSION = 1;

export const RECORD = "run.json";
export const MODEL = "model.json";
export const SUMMARY = "summary.csv";
export const REPORT = "report.html";
export const POINTS = "points.csv";
export const LAYOUT = "layout.json";
export const ANALYSIS = "analysis/";
export const CALIBRATION = "calibration/";
export const FIT_ACCOUNT = `${CALIBRATION}fit.json`;
/** What the `kind` of each warning about a finished fit begins with. */
export const FIT_KIND = "fit: ";
/** Likewise, of the warnings that come from applying prices. */
export const DECISION_KIND = "decision: ";
export const INPUTS = "inputs/";
export const TABLES = "tables/";
export const BLOCKS = "trials/";
export const WHOLE_RESULTS = "full/";
export const REPORTS = "reports/";
/** What a run needs only until it is complete. */
export const WORK = "work/";
/** What aggregation writes. The stack's permissions follow from this list. */
export const OUTPUTS: readonly string[] = [SUMMARY, REPORT, POINTS, LAYOUT, ANALYSIS, TABLES, CALIBRATION];
export const RUN_ENTRIES: readonly string[] = [RECORD, MODEL, ...OUTPUTS, INPUTS, BLOCKS, WHOLE_RESULTS, WORK];

export interface FileDigest {
  /** From the run's folder. */
  path: string;
  bytes: number;
  sha256: string;
}

export interface Changes {
  /** The id of the earlier run. */
  since: string;
  /** Its results version, if that is another. The headline may then have moved though the input did not. */
  resultsVersionBefore?: number;
  /** Input files that were added, removed or altered. */
  files: string[];
  /** The first 200 input values that differ, by PATH. null means blank or absent. */
  values: { path: string; before: InputValue | null; after: InputValue | null }[];
  valuesChanged: number;
  /** The headline's mean in each scenario and year that both runs have. */
  headline: { scenario: string; year: number; before: number; after: number }[];
}

export interface HeadlineRow {
  scenario: string;
  year: number;
  mean: number;
  p05: number;
  p95: number;
}

/** What each stored column holds, for a model that does not declare its measures. */
export interface Columns {
  id: string;
  width: number;
  /** `years` is such as `2020..2040,2050`. */
  series: { measure: string; group: string; years: string }[];
}

/** The contents of run.json. */
export interface RunRecord {
  formatVersion: number;
  id: string;
  status: "incomplete" | "complete";
  productVersion: string;
  createdAt: string;
  completedAt?: string;
  model: string;
  resultsVersion: number;
  /** The results version that the run was begun with, if `resume` had to start its trials again. */
  redoneFrom?: number;
  /** The file or folder that was run, under `inputs/`. */
  input: string;
  seed: number;
  /** For each scenario and sweep point. */
  trials: number;
  scenarios: string[];
  /** The number of sweep points. 1 without a sweep. */
  points: number;
  /** The measure that a stopping rule and a sensitivity analysis go by. */
  focus?: { measure: string; group: string; year: number };
  /** A stopping rule. `trials` grows from `firstRound` until the target is met or `maxTrials` is reached. */
  precision?: { target: number; firstRound: number; maxTrials: number };
  /**
   * A calibration, which comes before the trials. `waves` counts the run of the final members too. `takenFrom` is the
   * id of the earlier refresh that ran them, if this one had the same fit and so ran none.
   */
  calibration?: { members: number; waves: number; done: WaveSummary[]; files: FileDigest[]; takenFrom?: string };
  /** Once complete: the widest 95 % margin of the focus's mean in any case, as a share of that mean. */
  margin?: number;
  settings: Omit<EveryOption, "set"> & { keep: "summary" | "full"; set: Record<string, InputValue> };
  /** How many trials share a file under `trials/`. */
  blockTrials: number;
  /** For a user's own model: which code made the run, and all that its trials have recorded so far. */
  code?: CodeIdentity;
  columns?: Columns;
  /** What `focus` is to become, once a trial has recorded it. */
  awaited?: MeasureChoice;
  /** Whether trials in which that code failed are left out. Otherwise they keep the run from completing. */
  skipsFailed?: boolean;
  preparedModel: FileDigest;
  inputs: FileDigest[];
  warnings: Problem[];
  /** What was made up for want of input. */
  assumptions?: string[];
  /** The summary, tables and report. Empty until the run is complete. */
  outputs: FileDigest[];
  /** The main result at the first sweep point, or with `isTotal` over all places, once the run is complete. */
  headline?: {
    title: string;
    measure: string;
    group: string;
    isShare?: boolean;
    isTotal?: boolean;
    rows: HeadlineRow[];
  };
  /** For a run that a schedule started. The first of a schedule has no `changes`. */
  refresh?: { schedule: string; scheduledTime: string; changes?: Changes };
}

/** The part of a folder that holds a run's own trials. Those of a redone run are kept apart from the earlier ones. */
export function inVersion({ redoneFrom, resultsVersion }: RunRecord, prefix: string): string {
  return redoneFrom === undefined ? prefix : `${prefix}v${resultsVersion}/`;
}

export function wholeResultKey(record: RunRecord, caseIndex: number, trial: number): string {
  return `${inVersion(record, WHOLE_RESULTS)}${caseIndex}/${trial}.json.gz`;
}

export function digestOf(path: string, contents: Uint8Array | string): FileDigest {
  return { path, bytes: Buffer.byteLength(contents), sha256: createHash("sha256").update(contents).digest("hex") };
}

export function parseJson<T>(bytes: Uint8Array): T {
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** A second try tells damage in transit from damage in the store. */
export async function getSound<T>(
  store: Store,
  key: string,
  read: (bytes: Uint8Array) => T | undefined,
): Promise<T | undefined> {
  for (let attempt = 0; attempt < 2; attempt++) {
    const bytes = await store.get(key);
    if (!bytes) return undefined;
    const sound = read(bytes);
    if (sound !== undefined) return sound;
  }
  throw lostFile(store, key, "damaged");
}

/** For the files that nothing can make again. */
export function lostFile(store: Store, key: string, state: "damaged" | "missing"): CarecastError {
  return new CarecastError(
    `${key} in ${store.location} is ${state}. Restore it from a copy, or run the files in ${INPUTS} again.`,
  );
}

export function findRecord(store: Store): Promise<RunRecord | undefined> {
  return getSound(store, RECORD, (bytes) => {
    const { checksum, ...record } = fieldsOf(bytes);
    if (record.formatVersion! > FORMAT_VERSION) {
      throw new InputError({
        at: { file: store.location },
        problem: `This run has format version ${record.formatVersion}, from a newer Carecast. This one reads up to version ${FORMAT_VERSION}.`,
        remedy: "Update Carecast.",
      });
    }
    return checksum === checksumOf(record) && isWellFormed(record) ? record : undefined;
  });
}

function fieldsOf(bytes: Uint8Array): Partial<RunRecord> & { checksum?: string } {
  try {
    return parseJson(bytes) ?? {};
  } catch {
    return {};
  }
}

/** Of the values and not the text, so that other line ends or indentation do no harm. */
function checksumOf(record: Partial<RunRecord>): string {
  return digestOf(RECORD, JSON.stringify(record)).sha256;
}

function isWellFormed(record: Partial<RunRecord>): record is RunRecord {
  const counts = [record.formatVersion, record.trials, record.points, record.blockTrials];
  const lists = [record.scenarios, record.inputs, record.outputs, record.warnings];
  return (
    counts.every((count) => Number.isSafeInteger(count) && count! > 0) &&
    lists.every((list) => Array.isArray(list)) &&
    [record.id, record.model, record.createdAt, record.preparedModel?.sha256, record.settings?.keep].every(
      (text) => typeof text === "string",
    )
  );
}

export async function readRecord(store: Store): Promise<RunRecord> {
  const record = await findRecord(store);
  if (record) return record;
  const wasBegun = await store.readInto(MODEL, 0, new Uint8Array(1)).catch(() => undefined);
  throw new InputError({
    at: { file: store.location },
    problem: `There is no run here: ${RECORD} is missing.`,
    remedy: wasBegun
      ? "If the run was stopped before its first trial, run its input again into another folder."
      : "Give a run's folder or id. `carecast list` shows them.",
  });
}

export function requireComplete(store: Store, record: RunRecord): RunRecord {
  if (record.status === "complete") return record;
  throw new InputError({
    at: { file: store.location },
    problem: "This run is not complete.",
    remedy: "Wait for it, or finish it with `carecast resume`.",
  });
}

export async function writeRecord(store: Store, record: RunRecord): Promise<void> {
  await store.put(RECORD, `${JSON.stringify({ ...record, checksum: checksumOf(record) }, null, 2)}\n`);
}

/** A case is one scenario at one sweep point. Cases count from 0, by point and then scenario. */
export function caseCount(record: RunRecord): number {
  return record.points * record.scenarios.length;
}

export function totalTrials(record: RunRecord): number {
  return caseCount(record) * record.trials;
}

/** The most that a run can come to, which is more than it has planned if it has a stopping rule. */
export function mostTrials(record: RunRecord): number {
  return caseCount(record) * (record.precision?.maxTrials ?? record.trials);
}

export function mayGrow({ precision, trials }: RunRecord): boolean {
  return precision !== undefined && trials < precision.maxTrials;
}
