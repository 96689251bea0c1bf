import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  type ListObjectsV2CommandOutput,
  PutObjectCommand,
  type S3Client,
} from "@aws-sdk/client-s3";
import { CarecastError, messageOf } from "../base/errors.js";
import { httpStatusOf, wasRetried } from "./s3-client.js";
import { S3Writer, type Upload } from "./s3-writer.js";
import { isSafeKey, type PutOptions, type Store, type StoredObject, type Writer } from "./store.js";

const NOT_FOUND = 404;
const CONFLICT = 409;
const PRECONDITION_FAILED = 412;
const RANGE_BEYOND_END = 416;
const ATTEMPTS = 4;

const CONTENT_TYPES: Partial<Record<string, string>> = {
  html: "text/html; charset=utf-8",
  csv: "text/csv; charset=utf-8",
  json: "application/json",
};

/** The objects under one prefix of a bucket. */
export class S3Store implements Store {
  readonly location: string;
  readonly concurrency = 32;

  /** `prefix` is empty or ends in a slash. `elsewhere` moves the keys under one folder to another prefix. */
  constructor(
    readonly client: S3Client,
    readonly bucket: string,
    private readonly prefix: string,
    private readonly elsewhere?: { folder: string; prefix: string },
  ) {
    this.location = `s3://${bucket}/${prefix}`.slice(0, -1);
  }

  address(key: string): { Bucket: string; Key: string } {
    if (!isSafeKey(key)) throw new CarecastError(`"${key}" cannot be the name of a file in ${this.location}.`);
    return { Bucket: this.bucket, Key: this.fullKey(key) };
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    return (await this.getTagged(key))?.bytes;
  }

  /** Also gives the tag that `replace` needs. */
  getTagged(key: string): Promise<{ bytes: Uint8Array; tag: string } | undefined> {
    return this.download(key, undefined, async (body, tag) => ({ bytes: Buffer.concat(await body.toArray()), tag }));
  }

  readInto(key: string, offset: number, target: Uint8Array): Promise<number | undefined> {
    const copy = async (body: AsyncIterable<Uint8Array>): Promise<number> => {
      let filled = 0;
      for await (const chunk of body) {
        target.set(chunk, filled);
        filled += chunk.length;
      }
      return filled;
    };
    return this.download(key, `bytes=${offset}-${offset + target.length - 1}`, copy).catch((error: unknown) => {
      if (httpStatusOf(error) === RANGE_BEYOND_END) return 0;
      throw error;
    });
  }

  put(key: string, bytes: Uint8Array | string, { ifAbsent }: PutOptions = {}): Promise<boolean> {
    return this.upload(key, bytes, ifAbsent ? { IfNoneMatch: "*" } : {});
  }

  /** Writes only if the object is still the one that had this tag. */
  replace(key: string, bytes: string, tag: string): Promise<boolean> {
    return this.upload(key, bytes, { IfMatch: tag });
  }

  async writer(key: string, saved?: unknown): Promise<Writer> {
    return new S3Writer(this.client, this.address(key), contentTypeOf(key), saved as Upload | undefined);
  }

  async list(prefix: string): Promise<StoredObject[]> {
    const found: StoredObject[] = [];
    const start = this.fullKey(prefix).length;
    for await (const { Contents = [] } of this.pages(prefix)) {
      for (const { Key = "", Size = 0 } of Contents) found.push({ key: prefix + Key.slice(start), bytes: Size });
    }
    return found;
  }

  /** The files and folders directly under a prefix, without looking inside the folders. */
  async children(prefix: string, atMost = Infinity): Promise<{ files: string[]; folders: string[] }> {
    const found = { files: [] as string[], folders: [] as string[] };
    const start = this.fullKey(prefix).length;
    for await (const { Contents = [], CommonPrefixes = [] } of this.pages(prefix, "/")) {
      found.files.push(...Contents.map(({ Key = "" }) => Key.slice(start)).filter(Boolean));
      found.folders.push(...CommonPrefixes.map(({ Prefix = "" }) => Prefix.slice(start, -1)));
      if (found.files.length + found.folders.length >= atMost) break;
    }
    return found;
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (const key of keys) await this.client.send(new DeleteObjectCommand(this.address(key)));
  }

  private fullKey(key: string): string {
    const { elsewhere } = this;
    return elsewhere && key.startsWith(elsewhere.folder)
      ? elsewhere.prefix + key.slice(elsewhere.folder.length)
      : this.prefix + key;
  }

  private async *pages(prefix: string, Delimiter?: string): AsyncGenerator<ListObjectsV2CommandOutput> {
    let ContinuationToken: string | undefined;
    do {
      const page: ListObjectsV2CommandOutput = await this.client.send(
        new ListObjectsV2Command({ Bucket: this.bucket, Prefix: this.fullKey(prefix), Delimiter, ContinuationToken }),
      );
      yield page;
      ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (ContinuationToken);
  }

  /** The SDK retries a request, but not a body that breaks off after the headers. */
  private async download<T>(
    key: string,
    Range: string | undefined,
    read: (body: Readable, tag: string) => Promise<T>,
  ): Promise<T | undefined> {
    for (let attempt = 1; ; attempt++) {
      const response = await this.client
        .send(new GetObjectCommand({ ...this.address(key), Range }))
        .catch((error: unknown) => {
          if (httpStatusOf(error) === NOT_FOUND && (error as Error).name !== "NoSuchBucket") return undefined;
          throw error;
        });
      try {
        return response && (await read(response.Body as Readable, response.ETag ?? ""));
      } catch (error) {
        if (attempt < ATTEMPTS) continue;
        if (!messageOf(error).startsWith("Checksum mismatch")) throw error;
        throw new CarecastError(
          `${this.location}/${key} arrived damaged ${ATTEMPTS} times. Check the connection, and try again.`,
          { cause: error },
        );
      }
    }
  }

  private async upload(
    key: string,
    bytes: Uint8Array | string,
    condition: { IfNoneMatch?: string; IfMatch?: string },
  ): Promise<boolean> {
    const Body =
      typeof bytes === "string" ? Buffer.from(bytes) : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let attempt = 1; ; attempt++) {
      try {
        await this.client.send(
          new PutObjectCommand({
            ...this.address(key),
            Body,
            ContentType: contentTypeOf(key),
            ...condition,
          }),
        );
        return true;
      } catch (error) {
        const status = httpStatusOf(error);
        if (status === NOT_FOUND && condition.IfMatch) return false;
        // If a reply is lost, the SDK sends the write again, and it then meets its own first try.
        if (status === PRECONDITION_FAILED)
          return wasRetried(error) && Body.equals((await this.get(key)) ?? Buffer.of());
        // Two conditional writes met, and neither is known to have won.
        if (status !== CONFLICT || attempt === ATTEMPTS) throw error;
        await sleep(200 * attempt * Math.random());
      }
    }
  }
}

function contentTypeOf(key: string): string {
  return CONTENT_TYPES[key.slice(key.lastIndexOf(".") + 1)] ?? "application/octet-stream";
}
