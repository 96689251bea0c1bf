import { existsSync } from "node:fs";
import { join } from "node:path";
import type { AwsOptions, SharedLinks } from "../cloud/client/types.js";
import { RUN_ID } from "../cloud/protocol.js";
import { InputError } from "../base/errors.js";
import { copyRun } from "../run/copy.js";
import { findRecord, readRecord, requireComplete } from "../run/format/record.js";
import { folderForCopy, locateFolder, runsFolder } from "./locate.js";
import { withAws } from "./places.js";
import type { RunResult } from "./run.js";

export interface PullOptions extends AwsOptions {
  /** The folder to copy it to. By default one under `runs/`. */
  out?: string;
  /** Only the record, summary, tables and report, which is all that another account may read. */
  resultsOnly?: boolean;
}

/** Copies a run from S3, and checks every file against its hash. */
export function pull(run: string, options: PullOptions = {}): Promise<RunResult> {
  return withAws(options, async ({ account }) => {
    const store = await account.storeOf(run);
    const found = await readRecord(store);
    const folder = await folderForCopy(
      options.out ?? join(runsFolder(), RUN_ID.test(found.id) ? found.id : "pulled"),
      found,
    );
    const { record, bytesLeft } = await copyRun(store, folder, options);
    return { location: folder.location, record, cloud: { location: store.location, bytesLeft } };
  });
}

export interface PushOptions extends AwsOptions {
  /** An `s3://` address. By default the run goes under its id in the stack's bucket. */
  to?: string;
}

/** Copies a local run to S3, from where it can be shared or, if unfinished, resumed. */
export async function push(run: string, options: PushOptions = {}): Promise<RunResult> {
  const folder = await locateFolder(run);
  const { id } = await readRecord(folder);
  return withAws(options, async ({ account }) => {
    const store = await account.storeOf(options.to ?? id);
    return { location: store.location, record: (await copyRun(folder, store)).record };
  });
}

export interface ShareOptions extends AwsOptions {
  /** At most, and by default, seven days. */
  expiresInSeconds?: number;
}

/** Links to a complete cloud run's report and tables, which work without an AWS account until they expire. */
export async function share(run: string, options: ShareOptions = {}): Promise<SharedLinks> {
  const local = existsSync(run) ? await readRecord(await locateFolder(run)) : undefined;
  return withAws(options, async ({ account, signLinks, LONGEST_LINK_SECONDS }) => {
    const { expiresInSeconds = LONGEST_LINK_SECONDS } = options;
    if (!(Number.isInteger(expiresInSeconds) && expiresInSeconds >= 1 && expiresInSeconds <= LONGEST_LINK_SECONDS)) {
      throw new InputError({
        at: { option: "--expires" },
        problem: "S3 does not allow a link of that lifetime.",
        remedy: "Give from one second to seven days.",
      });
    }
    const store = await account.storeOf(local?.id ?? run);
    const record = await findRecord(store);
    if (!record)
      throw new InputError({
        at: { file: store.location },
        problem: "This run is not in S3.",
        remedy: "Copy it there first with `carecast push`.",
      });
    return signLinks(store, requireComplete(store, record), expiresInSeconds);
  });
}
