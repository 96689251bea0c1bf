import type { Batch } from "../format/batches.js";
import type { Checkpoint } from "./checkpoints.js";

/** The same trials of one case or more, which are run together so that what they share is run once. */
export interface Bundle extends Batch {
  others?: number[];
  /** Where these trials may be taken up. */
  saved?: Checkpoint[];
  /** It was split from its kin so as to run beside them, and must not be packed with them again. */
  isApart?: true;
}

export function casesIn(bundle: Bundle): number[] {
  return [bundle.case, ...(bundle.others ?? [])];
}

export function batchesIn(bundle: Bundle): Batch[] {
  return casesIn(bundle).map((index) => ({ case: index, first: bundle.first, count: bundle.count }));
}

/** Some of its trials. */
export function partOf({ saved, ...bundle }: Bundle, first: number, count: number): Bundle {
  const own = saved?.filter(({ trial }) => trial >= first && trial < first + count);
  return { ...bundle, first, count, ...(own?.length && { saved: own }) };
}

/** Cuts bundles into smaller ones. `size` is asked anew for each, so it can follow the measured speed. */
export function* cut(bundles: readonly Bundle[], size: () => number): Generator<Bundle> {
  for (const bundle of bundles) {
    for (let done = 0; done < bundle.count;) {
      const count = Math.min(size(), bundle.count - done);
      yield partOf(bundle, bundle.first + done, count);
      done += count;
    }
  }
}
