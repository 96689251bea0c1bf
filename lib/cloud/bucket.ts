import type { S3Client } from "@aws-sdk/client-s3";
import { InputError } from "../base/errors.js";
import { parseJson, WORK } from "../run/format/record.js";
import { S3Store } from "../store/s3-store.js";
import type { Store } from "../store/store.js";
import { PREFIX, RUN_ID, SCHEDULE_NAME, type Sizing } from "./protocol.js";

/** A stack's bucket. */
export class Bucket {
  readonly root: S3Store;

  constructor(client: S3Client, name: string) {
    this.root = new S3Store(client, name, "");
  }

  run(id: string): S3Store {
    if (!RUN_ID.test(id)) {
      throw new InputError({
        at: {},
        problem: `"${id}" cannot be the id of a run.`,
        remedy: "Use up to 64 letters, digits, - and _.",
      });
    }
    return new S3Store(this.root.client, this.root.bucket, `${PREFIX.runs}${id}/`, {
      folder: WORK,
      prefix: `${PREFIX.work}${id}/`,
    });
  }

  async latest(schedule: string): Promise<Latest | undefined> {
    const bytes = await this.root.get(latestKey(schedule));
    return bytes && parseJson(bytes);
  }

  async latestRunId(schedule: string): Promise<string> {
    const latest = SCHEDULE_NAME.test(schedule) ? await this.latest(schedule) : undefined;
    if (latest) return latest.runId;
    throw new InputError({
      at: {},
      problem: `No refresh of a schedule "${schedule}" has completed.`,
      remedy: "Check its name in cdk.json.",
    });
  }
}

/** Points to the newest complete run of a schedule. */
export interface Latest {
  runId: string;
  location: string;
  scheduledTime: string;
}

export function latestKey(schedule: string): string {
  return `${PREFIX.schedules}${schedule}/latest.json`;
}

const ATTEMPT = `${WORK}attempt.json`;

/** The latest execution that worked on a run. */
export interface Attempt {
  executionArn: string;
  sizing: Sizing;
  trialsDoneBefore: number;
}

export async function readAttempt(store: Store): Promise<Attempt | undefined> {
  const bytes = await store.get(ATTEMPT);
  return bytes && parseJson(bytes);
}

export async function writeAttempt(store: Store, attempt: Attempt): Promise<void> {
  await store.put(ATTEMPT, JSON.stringify(attempt));
}
