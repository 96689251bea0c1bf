import { existsSync } from "node:fs";
import type { AwsOptions, PlaceOptions } from "../cloud/client/types.js";
import type { Account } from "../cloud/client/account.js";
import type * as Client from "../cloud/client/index.js";
import { RUN_ID } from "../cloud/protocol.js";
import type { FolderStore } from "../store/folder-store.js";
import type { S3Store } from "../store/s3-store.js";
import { locateFolder } from "./locate.js";

export type Aws = typeof Client & { account: Account };

export type RunPlace = { store: FolderStore; aws?: undefined } | { store: S3Store; aws: Aws };

/** Loads the AWS SDK for a piece of work, and puts its errors in plain words. */
export async function withAws<T>(options: AwsOptions, work: (aws: Aws) => Promise<T>): Promise<T> {
  const client = await import("../cloud/client/index.js");
  const account = new client.Account(options);
  try {
    return await work({ ...client, account });
  } catch (error) {
    throw client.explain(error);
  } finally {
    account.close();
  }
}

/** Finds a run by its folder, its `s3://` address, or its id, which is looked for here first and then in the stack. */
export async function withRun<T>(
  run: string,
  options: PlaceOptions,
  work: (place: RunPlace) => Promise<T>,
): Promise<T> {
  const isAddress = run.startsWith("s3://");
  const folder = isAddress || options.cloud ? undefined : await locateFolder(run);
  if (folder && (existsSync(folder.location) || !RUN_ID.test(run.replace(/^latest\//, ""))))
    return work({ store: folder });
  return withAws(options, async (aws) => {
    const store = await aws.account.storeOf(run).catch((error: unknown) => {
      // Someone who has never set up AWS has only mistyped a local id.
      if (folder && aws.explain(error) instanceof aws.CloudSetupError) return undefined;
      throw error;
    });
    return work(store ? { store, aws } : { store: folder! });
  });
}
