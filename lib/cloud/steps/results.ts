// What one Lambda leaves for another: the results of jobs, and bookmarks in work that it had no time to finish.
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { WORK } from "../../run/format/record.js";
import type { Job } from "../../run/open/stages.js";
import type { Store } from "../../store/store.js";
import { VERSION } from "../../base/version.js";

const CHECK_BYTES = 4;

/** Unlike JSON, V8's format keeps NaN, undefined, maps and typed arrays as they are. */
export async function putValue(store: Store, key: string, value: unknown): Promise<void> {
  const bytes = Buffer.concat([serialize(value), Buffer.alloc(CHECK_BYTES)]);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -CHECK_BYTES), crc32(key)), bytes.length - CHECK_BYTES);
  await store.put(key, bytes);
}

/** Undefined if it is missing or damaged. */
export async function getValue<T>(store: Store, key: string): Promise<T | undefined> {
  const stored = await store.get(key);
  if (!stored || stored.length <= CHECK_BYTES) return undefined;
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  const value = bytes.subarray(0, -CHECK_BYTES);
  return crc32(value, crc32(key)) === bytes.readUInt32LE(value.length) ? deserialize(value) : undefined;
}

/** The keys of one round of one execution. A release that is deployed meanwhile has keys of its own. */
export class ResultKeys {
  readonly prefix: string;

  constructor(readonly round: string) {
    this.prefix = `${WORK}results/${round}/${VERSION}/`;
  }

  ofStage(stage: string): string {
    return `${this.prefix}${stage}/`;
  }

  ofJob(stage: string, job: Job): string {
    return this.ofStage(stage) + job.join("-");
  }

  /** Each pause has a key of its own, so that a second delivery starts from the same place as the first. */
  ofPause(stage: string, job: Job, pause: number): string {
    return `${this.ofJob(stage, job)}.pause-${pause}`;
  }
}
