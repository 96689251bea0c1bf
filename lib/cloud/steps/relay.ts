// Joins the results of a run's jobs over as many invocations as that takes.
import { crc32 } from "node:zlib";
import { createSHA256 } from "hash-wasm";
import { CsvFiles, type Sink } from "../../run/format/csv.js";
import { type Bookmarks, Folds } from "../../run/open/folds.js";
import { Joiner } from "../../run/joiner.js";
import type { FileDigest } from "../../run/format/record.js";
import type { Run } from "../../run/open/run.js";
import type { Job, Stage } from "../../run/open/stages.js";
import { batchOf, type RowBatch } from "../../run/format/stored-table.js";
import { AlteredFileError } from "../../run/format/verify.js";
import type { Store } from "../../store/store.js";
import { getValue, type ResultKeys } from "./results.js";

// A result may come to 20 MB.
const READS_AT_ONCE = 8;

/** Some whole rows of a file, which can be read back and checked alone. */
interface Chunk {
  offset: number;
  bytes: number;
  check: number;
}

/** All that one invocation hands to the next. */
export interface Baton {
  bookmarks: Bookmarks;
  /** The files that are half written. */
  open: { path: string; upload: unknown; hash: Uint8Array }[];
  /** By file. */
  chunks: Map<string, Chunk[]>;
}

type OpenFile = Baton["open"][number];

export class Relay extends Joiner {
  private constructor(
    run: Run,
    files: CsvFiles,
    folds: Folds,
    private readonly sinks: ReadonlyMap<string, SavableSink>,
    private readonly chunks: Baton["chunks"],
    private readonly keys: ResultKeys,
    private readonly stored: ReadonlySet<string>,
  ) {
    super(run, files, folds);
  }

  /** `stored` has the keys of the results that maps have left. */
  static async take(
    run: Run,
    keys: ResultKeys,
    stored: ReadonlySet<string>,
    isTimeUp: () => boolean,
    { bookmarks, open, chunks }: Baton = { bookmarks: {}, open: [], chunks: new Map() },
  ): Promise<Relay> {
    const sinks = new Map<string, SavableSink>();
    const sinkFor = async (path: string, saved?: OpenFile): Promise<Sink> => {
      if (!saved) chunks.set(path, []);
      sinks.set(path, await savableSink(run.store, path, chunks.get(path)!, saved));
      return sinks.get(path)!;
    };
    for (const saved of open) await sinkFor(saved.path, saved);
    return new Relay(run, new CsvFiles(sinkFor, sinks), new Folds(bookmarks, isTimeUp), sinks, chunks, keys, stored);
  }

  /** For after a pause. */
  async handOver(): Promise<Baton> {
    const { files } = this;
    for (const path of files.paths) await files.flush(path);
    const open = files.paths.map((path) => this.sinks.get(path)!.save());
    return { bookmarks: this.folds.bookmarks, open, chunks: this.chunks };
  }

  override async scan<State>(
    file: FileDigest,
    start: State,
    add: (state: State, batch: RowBatch) => void,
  ): Promise<State> {
    const { inner } = await this.folds.over(file.path, {
      items: this.chunks.get(file.path)!,
      atOnce: READS_AT_ONCE,
      start: { inner: start, columns: undefined as string[] | undefined },
      load: (chunk) => this.textOf(file.path, chunk),
      add(state, text) {
        const batch = batchOf(text, state.columns)!;
        state.columns = batch.columns;
        add(state.inner, batch);
      },
    });
    return inner;
  }

  protected override async resultOf<Result>(stage: Stage<Result>, job: Job, folds: Folds): Promise<Result> {
    const key = this.keys.ofJob(stage.name, job);
    return (
      (this.stored.has(key) ? await getValue<Result>(this.run.store, key) : undefined) ?? stage.perform(job, folds)
    );
  }

  /** A job that has to be done here may need most of the memory. */
  protected override jobsAtOnce(stage: Stage): number {
    return stage.jobs().every((job) => this.stored.has(this.keys.ofJob(stage.name, job))) ? READS_AT_ONCE : 1;
  }

  private async textOf(path: string, { offset, bytes, check }: Chunk): Promise<string> {
    const { store } = this.run;
    const buffer = Buffer.alloc(bytes);
    // A second try tells damage in transit from damage in the store.
    for (let attempt = 0; attempt < 2; attempt++)
      if ((await store.readInto(path, offset, buffer)) === bytes && crc32(buffer) === check) return buffer.toString();
    throw new AlteredFileError(store, path);
  }
}

interface SavableSink extends Sink {
  save(): OpenFile;
}

/** Node's own SHA-256 cannot be saved halfway. */
async function savableSink(store: Store, path: string, chunks: Chunk[], saved?: OpenFile): Promise<SavableSink> {
  const writer = await store.writer(path, saved?.upload);
  const hasher = (await createSHA256()).init();
  if (saved) hasher.load(saved.hash);
  const size = (): number => (chunks.at(-1)?.offset ?? 0) + (chunks.at(-1)?.bytes ?? 0);
  return {
    write(bytes) {
      hasher.update(bytes);
      chunks.push({ offset: size(), bytes: bytes.length, check: crc32(bytes) });
      return writer.write(bytes);
    },
    close: () => writer.close().then(() => ({ path, bytes: size(), sha256: hasher.digest("hex") })),
    abort: () => writer.abort(),
    save: () => ({ path, upload: writer.save!(), hash: hasher.save() }),
  };
}
