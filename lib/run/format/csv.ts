import { createHash } from "node:crypto";
import { csvLine, type CsvValue } from "../../input/csv-line.js";
import type { Store, Writer } from "../../store/store.js";
import type { FileDigest } from "./record.js";

const FLUSH_CHARACTERS = 1_000_000;

/** Some whole rows of a file. */
export interface CsvPiece {
  path: string;
  columns: readonly string[];
  text: string;
}

export function csvPiece(path: string, columns: readonly string[], rows: Iterable<readonly CsvValue[]>): CsvPiece {
  return { path, columns, text: Array.from(rows, (row) => csvLine(row)).join("") };
}

/** A writer that hashes what it is given. */
export interface Sink extends Omit<Writer, "close"> {
  close(): Promise<FileDigest>;
}

async function sinkIn(store: Store, path: string): Promise<Sink> {
  const writer = await store.writer(path);
  const hash = createHash("sha256");
  let size = 0;
  return {
    write(bytes) {
      hash.update(bytes);
      size += bytes.length;
      return writer.write(bytes);
    },
    close: () => writer.close().then(() => ({ path, bytes: size, sha256: hash.digest("hex") })),
    abort: () => writer.abort(),
  };
}

/** Streams CSV files into a store, side by side. A sink is only ever given whole rows. */
export class CsvFiles {
  private readonly open = new Map<string, { sink: Sink; pending: string }>();

  /** `begun` has the files that an earlier process started, in the order in which it did. */
  constructor(
    private readonly sinkFor: (path: string) => Promise<Sink>,
    begun: Iterable<[path: string, sink: Sink]> = [],
  ) {
    for (const [path, sink] of begun) this.open.set(path, { sink, pending: "" });
  }

  static in(store: Store): CsvFiles {
    return new CsvFiles((path) => sinkIn(store, path));
  }

  /** Of the files that are open, in the order in which they were begun. */
  get paths(): string[] {
    return [...this.open.keys()];
  }

  async add({ path, columns, text }: CsvPiece): Promise<void> {
    if (!this.open.has(path)) this.open.set(path, { sink: await this.sinkFor(path), pending: csvLine(columns) });
    const file = this.open.get(path)!;
    file.pending += text;
    if (file.pending.length >= FLUSH_CHARACTERS) await this.flush(path);
  }

  async flush(path: string): Promise<void> {
    const file = this.open.get(path)!;
    const bytes = Buffer.from(file.pending);
    file.pending = "";
    if (bytes.length > 0) await file.sink.write(bytes);
  }

  async close(path: string): Promise<FileDigest> {
    await this.flush(path);
    const digest = await this.open.get(path)!.sink.close();
    this.open.delete(path);
    return digest;
  }

  async abort(): Promise<void> {
    await Promise.allSettled([...this.open.values()].map(({ sink }) => sink.abort()));
    this.open.clear();
  }
}
