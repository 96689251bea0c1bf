import pMap from "p-map";
import { messageOf } from "../base/errors.js";
import { type Batch, trialsIn } from "../run/format/batches.js";
import { batchesIn } from "../run/course/bundle.js";
import { parseJson, type RunRecord, WORK } from "../run/format/record.js";
import type { MemberBatch } from "../run/format/waves.js";
import type { Store } from "../store/store.js";
import { isOutOfMemory, isRefusedMemory, MORE_TRIAL_MEMORY } from "./memory.js";
import { type ItemEvent, type State, THROTTLED } from "./protocol.js";

const ERRORS = `${WORK}errors/`;
export const MAP_RESULTS = `${WORK}maps/`;
const MOST_NAMED = 20;
const MOST_READ = 200;
const NO_MEMORY = "out of memory";
// An Express round ends after some two minutes of throttling, so these last hours, in a sixth of an execution's history.
const MOST_THROTTLED_ROUNDS = 200;

interface Failure {
  batch: Batch;
  /** If the batch is of a calibration's members. */
  wave?: number;
  error: string;
}

/** An entry in a map's result files. */
interface Child {
  Input: string;
  Error?: string;
  Cause?: string;
  Status?: string;
}

function errorsOf(wave: number | undefined): string {
  return wave === undefined ? ERRORS : `${WORK}wave-errors/${wave}/`;
}

export async function recordFailure(store: Store, batch: Batch, error: unknown, wave?: number): Promise<void> {
  const failure: Failure = { batch, wave, error: isRefusedMemory(error) ? NO_MEMORY : messageOf(error).slice(0, 500) };
  await store.put(`${errorsOf(wave)}${batch.case}-${batch.first}.json`, JSON.stringify(failure));
}

/**
 * What the children of the map that has just ended say about sending its missing trials again, whatever progress it
 * made. `never`: one ran out of memory, and would again. `always`: some found no Lambda free, which is no fault of theirs.
 */
export async function verdictOnMap(store: Store, state: State): Promise<"never" | "always" | undefined> {
  if (state.results === undefined) return undefined;
  const failures = await childFailures(store, `${MAP_RESULTS}${state.results.split("/").at(-1)}/`);
  if (failures.some(({ error }) => error === NO_MEMORY)) return "never";
  const mayWait = (state.throttledRounds ?? 0) < MOST_THROTTLED_ROUNDS;
  return mayWait && failures.some(({ error }) => error === THROTTLED) ? "always" : undefined;
}

/** Trials that a run lacks, and why if that is known. */
export interface MissingTrials {
  point: number;
  scenario: string;
  first: number;
  last: number;
  error?: string;
}

/** Likewise for members of a wave. */
export interface MissingMembers {
  first: number;
  last: number;
  error?: string;
}

/** Names the first few stretches of missing trials, those that failed first. */
export async function explainMissing(
  store: Store,
  record: RunRecord,
  missing: readonly Batch[],
): Promise<MissingTrials[]> {
  return (await withErrors(store, missing)).map(({ gap, error }) => ({
    point: Math.floor(gap.case / record.scenarios.length),
    scenario: record.scenarios[gap.case % record.scenarios.length],
    first: gap.first,
    last: gap.first + gap.count - 1,
    error,
  }));
}

export async function explainMissingMembers(store: Store, missing: readonly MemberBatch[]): Promise<MissingMembers[]> {
  const gaps = missing.map(({ first, count }) => ({ case: 0, first, count }));
  return (await withErrors(store, gaps, missing[0]?.wave)).map(({ gap: { first, count }, error }) => ({
    first,
    last: first + count - 1,
    error,
  }));
}

async function withErrors(
  store: Store,
  missing: readonly Batch[],
  wave?: number,
): Promise<{ gap: Batch; error?: string }[]> {
  const all = missing.length > 0 ? [...(await ownFailures(store, wave)), ...(await childFailures(store))] : [];
  const failures = all.filter((failure) => failure.wave === wave);
  // Throttling may have hit the same trials in an earlier map, and must not hide why they failed in the end.
  failures.sort((a, b) => Number(a.error === THROTTLED) - Number(b.error === THROTTLED));
  const explained = missing.map((gap) => ({
    gap,
    error: failures.find(
      ({ batch }) =>
        batch.case === gap.case && batch.first < gap.first + gap.count && gap.first < batch.first + batch.count,
    )?.error,
  }));
  return explained
    .toSorted((a, b) => Number(a.error === undefined) - Number(b.error === undefined))
    .slice(0, MOST_NAMED);
}

export function describeMissing({ point, scenario, first, last, error }: MissingTrials, record: RunRecord): string {
  const trials = first === last ? `trial ${first}` : `trials ${first}-${last}`;
  return `${trials} of ${scenario}${record.points > 1 ? ` at point ${point}` : ""}${error === undefined ? "" : ` (${error})`}`;
}

export async function missingMessage(store: Store, record: RunRecord, missing: readonly Batch[]): Promise<string> {
  const explained = await explainMissing(store, record, missing);
  const named = explained.map((gap) => describeMissing(gap, record));
  const remedy = explained.some(({ error }) => error === NO_MEMORY) ? ` ${MORE_TRIAL_MEMORY}` : "";
  const count = trialsIn(missing);
  return `${count === 1 ? "1 trial is" : `${count} trials are`} missing: ${named.join("; ")}${missing.length > named.length ? "; and more" : ""}.${remedy}`;
}

export function describeMissingMembers({ first, last, error }: MissingMembers): string {
  return `${first === last ? `member ${first}` : `members ${first}-${last}`}${error === undefined ? "" : ` (${error})`}`;
}

export async function missingMembersMessage(store: Store, missing: readonly MemberBatch[]): Promise<string> {
  const explained = await explainMissingMembers(store, missing);
  const more = missing.length > explained.length ? "; and more" : "";
  const remedy = explained.some(({ error }) => error === NO_MEMORY) ? ` ${MORE_TRIAL_MEMORY}` : "";
  return `Wave ${missing[0].wave} of the calibration lacks ${explained.map(describeMissingMembers).join("; ")}${more}.${remedy}`;
}

async function ownFailures(store: Store, wave: number | undefined): Promise<Failure[]> {
  const objects = (await store.list(errorsOf(wave))).slice(0, MOST_READ);
  const stored = await pMap(objects, ({ key }) => store.get(key), { concurrency: store.concurrency });
  return stored.flatMap((bytes) => ifReadable(() => [parseJson<Failure>(bytes!)]));
}

/** A Lambda that runs out of time or memory records nothing itself, but the map's result files have its error. */
async function childFailures(store: Store, folder: string = MAP_RESULTS): Promise<Failure[]> {
  const files = (await store.list(folder)).filter(({ key, bytes }) => /\/FAILED_\d+\.json$/.test(key) && bytes < 20e6);
  const failures: Failure[] = [];
  for (const { key } of files.slice(-MOST_NAMED)) {
    const bytes = await store.get(key);
    const children = ifReadable(() => parseJson<Child[]>(bytes!).slice(0, MOST_READ));
    failures.push(...children.flatMap((child) => ifReadable(() => failuresOf(child))));
  }
  return failures;
}

function failuresOf({ Input, Error: name, Cause, Status }: Child): Failure[] {
  const { item }: ItemEvent = JSON.parse(Input);
  const error = isOutOfMemory(name, Cause) ? NO_MEMORY : (name ?? Status ?? "failed");
  if ("members" in item) return [{ batch: { ...item.members, case: 0 }, wave: item.members.wave, error }];
  return "trials" in item ? item.trials.flatMap(batchesIn).map((batch) => ({ batch, error })) : [];
}

/** These files only explain. One that has expired, is damaged or has another shape must not hide the run's status. */
function ifReadable<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}
