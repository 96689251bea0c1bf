// layout.json says what each stored column holds, so that a later engine, which may store others, can still read them.
import type { Period, Series, Simulation } from "../../models/model.js";
import type { Store } from "../../store/store.js";
import { digestOf, type FileDigest, LAYOUT, parseJson } from "./record.js";
import { verifiedChunks } from "./verify.js";

export interface StoredLayout {
  stored: Series[];
  /** Series that are in the summary or the tables, but whose trials are worked out when needed. */
  derived: Series[];
}

type Entry = [measure: string, group: string, periods: number, use: Series["use"]];

interface Contents {
  periods: (readonly Period[])[];
  layouts: Record<keyof StoredLayout, Entry[]>[];
  cases: number[];
}

/** Each different value's JSON has a number, since a sweep's thousands of cases mostly share one layout. */
export interface Layouts {
  periods: Map<string, number>;
  layouts: Map<string, number>;
  cases: number[];
}

export function noLayouts(): Layouts {
  return { periods: new Map(), layouts: new Map(), cases: [] };
}

export function layoutOf({ stored, derivations }: Simulation): StoredLayout {
  return { stored: [...stored], derived: derivations.flatMap(({ series }) => series) };
}

function numberOf(numbers: Map<string, number>, value: unknown): number {
  const text = JSON.stringify(value);
  if (!numbers.has(text)) numbers.set(text, numbers.size);
  return numbers.get(text)!;
}

/** Takes the cases in order. */
export function addLayout(all: Layouts, { stored, derived }: StoredLayout): void {
  const known = new Map<readonly Period[], number>();
  const entryOf = ({ measure, group, periods, use }: Series): Entry => {
    if (!known.has(periods)) known.set(periods, numberOf(all.periods, periods));
    return [measure, group, known.get(periods)!, use];
  };
  all.cases.push(numberOf(all.layouts, { stored: stored.map(entryOf), derived: derived.map(entryOf) }));
}

export async function writeLayouts(store: Store, all: Layouts): Promise<FileDigest> {
  const [periods, layouts] = [all.periods, all.layouts].map((numbers) =>
    [...numbers.keys()].map((text) => JSON.parse(text)),
  );
  const contents: Contents = { periods, layouts, cases: all.cases };
  const json = JSON.stringify(contents);
  await store.put(LAYOUT, json);
  return digestOf(LAYOUT, json);
}

/** By case. */
export async function readLayouts(store: Store, file: FileDigest): Promise<StoredLayout[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of verifiedChunks(store, file)) chunks.push(chunk);
  const { periods, layouts, cases } = parseJson<Contents>(Buffer.concat(chunks));
  const seriesOf = ([measure, group, at, use]: Entry): Series => ({ measure, group, periods: periods[at], use });
  const distinct = layouts.map(({ stored, derived }) => ({
    stored: stored.map(seriesOf),
    derived: derived.map(seriesOf),
  }));
  return cases.map((layout) => distinct[layout]);
}
