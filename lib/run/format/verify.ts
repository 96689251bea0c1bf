import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { CarecastError } from "../../base/errors.js";
import type { Store } from "../../store/store.js";
import type { FileDigest } from "./record.js";

const CHUNK_BYTES = 1024 * 1024;

export class AlteredFileError extends CarecastError {
  override name = "AlteredFileError";

  constructor(
    { location }: Store,
    readonly key: string,
  ) {
    const remedy = location.startsWith("s3://")
      ? "Restore an earlier version of it, or run the input again."
      : "Restore it from a copy, or make results and trials again with `carecast resume --repair`.";
    super(`${key} in ${location} is missing, or does not match its hash. ${remedy}`);
  }
}

/** Hands a file over in pieces, and fails at the end if it is not what the record says. */
export async function* verifiedChunks(store: Store, { path, bytes, sha256 }: FileDigest): AsyncGenerator<Uint8Array> {
  const hash = createHash("sha256");
  // One byte more than is due shows a file that has grown.
  for (let offset = 0, isWhole = true; isWhole && offset <= bytes; offset += CHUNK_BYTES) {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, bytes + 1 - offset));
    const read = await store.readInto(path, offset, buffer);
    if (read === undefined) throw new AlteredFileError(store, path);
    hash.update(buffer.subarray(0, read));
    yield buffer.subarray(0, read);
    isWhole = read === buffer.length;
  }
  if (hash.digest("hex") !== sha256) throw new AlteredFileError(store, path);
}

export async function isAsWritten(store: Store, file: FileDigest): Promise<boolean> {
  try {
    for await (const _ of verifiedChunks(store, file));
    return true;
  } catch (error) {
    if (error instanceof AlteredFileError) return false;
    throw error;
  }
}

export function inflates(bytes: Uint8Array): boolean {
  try {
    return gunzipSync(bytes).length > 0;
  } catch {
    return false;
  }
}
