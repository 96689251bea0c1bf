import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { PlaceOptions } from "../cloud/client/types.js";
import { verifiedChunks } from "../run/format/verify.js";
import { readRecord, REPORT, requireComplete } from "../run/format/record.js";
import { withRun } from "./places.js";

export interface ReportOptions extends PlaceOptions {
  /** A file to copy the report to. For a cloud run it is `<id>.html` by default. */
  out?: string;
}

/** Gives the path of a complete run's report on this computer, fetching it if need be. */
export function report(run: string, options: ReportOptions = {}): Promise<string> {
  return withRun(run, options, async ({ store, aws }) => {
    const record = requireComplete(store, await readRecord(store));
    if (!aws && options.out === undefined) return join(store.location, REPORT);
    const chunks: Uint8Array[] = [];
    for await (const chunk of verifiedChunks(
      store,
      record.outputs.find(({ path }) => path === REPORT)!,
    ))
      chunks.push(chunk);
    const file = resolve(options.out ?? `${record.id.replaceAll(/[^\w-]/g, "-")}.html`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, chunks);
    return file;
  });
}
