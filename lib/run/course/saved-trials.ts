// What a user is told of checkpoints. It all comes from the names of files.
import type { Store } from "../../store/store.js";
import { survey } from "../format/batches.js";
import type { RunRecord } from "../format/record.js";
import { type Checkpoint, listCheckpoints, listDiscarded } from "./checkpoints.js";
import type { SavedTrial } from "./saved-trial.js";

type Place = Pick<Checkpoint, "trial" | "case" | "step">;

function named({ scenarios }: RunRecord, places: readonly Place[]): SavedTrial[] {
  return places
    .toSorted((a, b) => a.case - b.case || a.trial - b.trial || a.step - b.step)
    .map(({ trial, case: index, step }) => ({
      point: Math.floor(index / scenarios.length),
      scenario: scenarios[index % scenarios.length],
      trial,
      step,
    }));
}

/** The latest checkpoint of each unfinished trial. Whether it is sound is found out when it is used. */
export async function savedTrials(store: Store, record: RunRecord): Promise<SavedTrial[]> {
  const checkpoints = (await listCheckpoints({ store })).toSorted((a, b) => a.step - b.step);
  if (checkpoints.length === 0) return [];
  const { missing } = await survey(store, record);
  const latest = new Map(checkpoints.map((one) => [`${one.case}/${one.trial}`, one]));
  const isMissing = ({ case: index, trial }: Place): boolean =>
    missing.some((gap) => gap.case === index && trial >= gap.first && trial < gap.first + gap.count);
  return named(record, [...latest.values()].filter(isMissing));
}

export async function tellSaved(
  store: Store,
  record: RunRecord,
  listener: ((saved: SavedTrial[], record: RunRecord) => void) | undefined,
): Promise<void> {
  const saved = listener ? await savedTrials(store, record) : [];
  if (saved.length > 0) listener?.(saved, record);
}

export async function discardedTrials(store: Store, record: RunRecord): Promise<SavedTrial[]> {
  return named(record, await listDiscarded(store));
}

export function describeSaved({ point, scenario, trial, step }: SavedTrial, { points }: RunRecord): string {
  return `trial ${trial} of ${scenario}${points > 1 ? ` at point ${point}` : ""}, at step ${step}`;
}

/** Gives a function that warns, once each, of the checkpoints that are discarded from now on. It never fails. */
export async function watchForDiscarded(
  store: Store,
  record: RunRecord,
  onWarning: ((warning: string) => void) | undefined,
): Promise<() => Promise<void>> {
  const list = async (): Promise<string[]> =>
    (onWarning ? await discardedTrials(store, record).catch(() => []) : []).map((one) => describeSaved(one, record));
  const told = new Set(await list());
  return async () => {
    for (const place of await list()) {
      if (told.has(place)) continue;
      told.add(place);
      onWarning?.(
        `The checkpoint of ${place}, was damaged or of another version. The trial started again, or from an earlier checkpoint, and its results are the same.`,
      );
    }
  };
}
