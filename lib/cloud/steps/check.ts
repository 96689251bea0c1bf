// What `resume --repair` checks, as stages.
import { createSHA256 } from "hash-wasm";
import pMap from "p-map";
import { range, widthOf } from "../../models/layout.js";
import { type Batch, blockHolding, keyOf, partsOf } from "../../run/format/batches.js";
import type { Folds } from "../../run/open/folds.js";
import type { Joiner } from "../../run/joiner.js";
import { caseCount, type FileDigest, lostFile, type RunRecord } from "../../run/format/record.js";
import { damageIn } from "../../run/repair.js";
import type { Run } from "../../run/open/run.js";
import { casesAtOnce, type Need, spans, type Stage, totalNeed } from "../../run/open/stages.js";
import type { Store } from "../../store/store.js";
import { filesPerTrial } from "../sizing.js";

const MOST_IN_JOB = { bytes: 500e6, reads: 1000 };
const CHUNK = { bytes: 16e6, atOnce: 4 };

/** Gives the blocks that must be run again. A job is a span of the blocks of all cases. */
export function blocksStage(run: Run): Stage<Batch[]> {
  const { record } = run;
  const inCase = Math.ceil(record.trials / record.blockTrials);
  const trials = Math.min(record.trials, record.blockTrials);
  const width = widthOf(run.simulation(0).stored);
  const each = { cases: 1, reads: 1 + trials * filesPerTrial(run), bytes: 8 * width * trials } satisfies Need;
  const blockAt = (index: number): Batch =>
    blockHolding(record, Math.floor(index / inCase), (index % inCase) * record.blockTrials + 1);
  return {
    name: "blocks",
    jobs: () =>
      spans(caseCount(record) * inCase, Math.min(MOST_IN_JOB.bytes / each.bytes, MOST_IN_JOB.reads / each.reads)),
    needOf: ([from, to]) => totalNeed([each], to - from),
    perform: ([from, to], folds) =>
      folds.over("blocks", {
        items: range(to - from, from).map(blockAt),
        atOnce: each.reads > 1 ? 1 : casesAtOnce(run, width),
        start: [] as Batch[],
        load: (block, inner) => damageIn(run, block, inner),
        add: (damaged, key, block) => key !== undefined && damaged.push(block),
      }),
  };
}

/** The files that nothing can make again. */
function givenIn({ inputs, calibration }: RunRecord): FileDigest[] {
  return [...inputs, ...(calibration?.files ?? [])];
}

/** Gives whether a file is sound. A job is its place among those that are given, and then the outputs. */
export function filesStage({ store, record }: Run): Stage<boolean> {
  const files = [...givenIn(record), ...record.outputs];
  return {
    name: "files",
    jobs: () => files.map((_, place) => [place]),
    needOf: ([place]) => ({ bytes: files[place].bytes }),
    perform: ([place], folds) => hasItsHash(store, files[place], folds),
  };
}

async function hasItsHash(store: Store, { path, bytes, sha256 }: FileDigest, folds: Folds): Promise<boolean> {
  const hasher = await createSHA256();
  const { hash } = await folds.over("chunks", {
    // One byte more than is due shows a file that has grown.
    items: spans(bytes + 1, CHUNK.bytes),
    atOnce: CHUNK.atOnce,
    start: { hash: hasher.init().save() },
    async load([from, to]) {
      const chunk = Buffer.allocUnsafe(to - from);
      const read = await store.readInto(path, from, chunk);
      return read === undefined ? Buffer.from("missing") : chunk.subarray(0, read);
    },
    add: (state, chunk) => (state.hash = hasher.load(state.hash).update(chunk).save()),
  });
  return hasher.load(hash).digest("hex") === sha256;
}

/** Removes the trials that must be run again. Gives whether the results can stay as they are. */
export async function discardChecked(run: Run, joiner: Joiner): Promise<boolean> {
  const { store, record } = run;
  const unsound = await joiner.collect(
    filesStage(run),
    [] as number[],
    (all, isSound, [place]) => isSound || all.push(place),
  );
  const given = givenIn(record);
  if (unsound[0] < given.length) throw lostFile(store, given[unsound[0]].path, "damaged");
  const damaged = await joiner.collect(blocksStage(run), [] as Batch[], (all, more) => all.push(...more));
  await joiner.folds.inTurn("discard", damaged, async (block) => {
    // Parts that have not yet expired would make the block again, but not its trials' other files.
    const parts = await partsOf(store, record, block);
    await pMap(parts, (part) => store.delete([keyOf(record, part)]), { concurrency: store.concurrency });
    await store.delete([keyOf(record, block)]);
  });
  return record.status === "complete" && unsound.length === 0;
}
