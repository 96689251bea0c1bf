import { createHash } from "node:crypto";
import { csvLine, type CsvValue } from "../input/csv-line.js";
import type { Store, Writer } from "../store/store.js";
import type { FileDigest } from "./record.js";

const FLUSH_CHARACTERS = 1_000_000;

/** Streams a CSV file into a store, and hashes it on the way. */
export class CsvFile {
  private readonly hash = createHash("sha256");
  private pending = "";
  private bytes = 0;

  private constructor(
    private readonly key: string,
    private readonly writer: Writer,
  ) {}

  static async create(store: Store, key: string, columns?: readonly string[]): Promise<CsvFile> {
    const file = new CsvFile(key, await store.writer(key));
    if (columns) await file.add([columns]);
    return file;
  }

  async add(rows: Iterable<readonly CsvValue[]>): Promise<void> {
    for (const row of rows) {
      this.pending += csvLine(row);
      if (this.pending.length >= FLUSH_CHARACTERS) await this.flush();
    }
  }

  async close(): Promise<FileDigest> {
    await this.flush();
    await this.writer.close();
    return { path: this.key, bytes: this.bytes, sha256: this.hash.digest("hex") };
  }

  abort(): Promise<void> {
    return this.writer.abort();
  }

  private async flush(): Promise<void> {
    const bytes = Buffer.from(this.pending);
    this.pending = "";
    this.hash.update(bytes);
    this.bytes += bytes.length;
    await this.writer.write(bytes);
  }
}
