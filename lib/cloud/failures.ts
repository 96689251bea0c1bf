import pMap from "p-map";
import { messageOf } from "../errors.js";
import { type Batch, trialsIn } from "../run/batches.js";
import { parseJson, type RunRecord, WORK } from "../run/record.js";
import type { Store } from "../store/store.js";
import type { ItemEvent } from "./protocol.js";

const ERRORS = `${WORK}errors/`;
export const MAP_RESULTS = `${WORK}maps/`;
const MOST_NAMED = 20;
const MOST_READ = 200;

interface Failure {
  batch: Batch;
  error: string;
}

/** An entry in a map's result files. */
interface Child {
  Input: string;
  Error?: string;
  Status?: string;
}

export async function recordFailure(store: Store, batch: Batch, error: unknown): Promise<void> {
  const failure: Failure = { batch, error: messageOf(error).slice(0, 500) };
  await store.put(`${ERRORS}${batch.case}-${batch.first}.json`, JSON.stringify(failure));
}

/** Trials that a run lacks, and why if that is known. */
export interface MissingTrials {
  point: number;
  scenario: string;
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
  const failures = missing.length > 0 ? [...(await ownFailures(store)), ...(await childFailures(store))] : [];
  const explained = missing.map((gap) => ({
    point: Math.floor(gap.case / record.scenarios.length),
    scenario: record.scenarios[gap.case % record.scenarios.length],
    first: gap.first,
    last: gap.first + gap.count - 1,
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
  const named = (await explainMissing(store, record, missing)).map((gap) => describeMissing(gap, record));
  const count = trialsIn(missing);
  return `${count === 1 ? "1 trial is" : `${count} trials are`} missing: ${named.join("; ")}${missing.length > named.length ? "; and more" : ""}.`;
}

async function ownFailures(store: Store): Promise<Failure[]> {
  const objects = (await store.list(ERRORS)).slice(0, MOST_READ);
  const stored = await pMap(objects, ({ key }) => store.get(key), { concurrency: store.concurrency });
  return stored.flatMap((bytes) => ifReadable(() => [parseJson<Failure>(bytes!)]));
}

/** A Lambda that runs out of time or memory records nothing itself, but the map's result files have its error. */
async function childFailures(store: Store): Promise<Failure[]> {
  const files = (await store.list(MAP_RESULTS)).filter(
    ({ key, bytes }) => /\/FAILED_\d+\.json$/.test(key) && bytes < 20e6,
  );
  const failures: Failure[] = [];
  for (const { key } of files.slice(-MOST_NAMED)) {
    const bytes = await store.get(key);
    const children = ifReadable(() => parseJson<Child[]>(bytes!).slice(0, MOST_READ));
    failures.push(...children.flatMap((child) => ifReadable(() => failuresOf(child))));
  }
  return failures;
}

function failuresOf({ Input, Error: error, Status }: Child): Failure[] {
  const { item }: ItemEvent = JSON.parse(Input);
  return "trials" in item ? item.trials.map((batch) => ({ batch, error: error ?? Status ?? "failed" })) : [];
}

/** These files only explain. One that has expired, is damaged or has another shape must not hide the run's status. */
function ifReadable<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}
