import pMap from "p-map";
import { type Bundle, cut } from "./course/bundle.js";

// Long enough to dwarf the cost of a file, and short enough that little is lost to Ctrl-C.
const BATCH_SECONDS = 0.5;
const FASTEST_GROWTH = 30;
// A batch may be this many times longer if it then fills a block, which needs no gathering.
const WHOLE_BLOCK_STRETCH = 4;

/** Starts with single trials, and sizes later batches by the seconds that `perform` says earlier ones took. */
export async function inBatches(
  missing: readonly Bundle[],
  { most, atOnce }: { most: number; atOnce: number },
  perform: (batch: Bundle) => Promise<number>,
): Promise<void> {
  let size = 1;
  const runBatch = async (batch: Bundle): Promise<void> => {
    const seconds = await perform(batch);
    const fitting = Math.max(1, Math.floor(batch.count * Math.min(FASTEST_GROWTH, BATCH_SECONDS / seconds)));
    // A short batch at the end of a block says little about speed, unless it was slow.
    size = seconds > BATCH_SECONDS ? fitting : Math.max(size, fitting);
  };
  await pMap(
    cut(missing, () => (size > 1 && size * WHOLE_BLOCK_STRETCH >= most ? most : size)),
    runBatch,
    { concurrency: atOnce },
  );
}
