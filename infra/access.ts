import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { PREFIX } from "../lib/cloud/protocol.js";
import { BLOCKS, INPUTS, MODEL, OUTPUTS, RECORD, REPORTS, WHOLE_RESULTS } from "../lib/run/format/record.js";
import { WAVES } from "../lib/run/format/waves.js";
import type { FunctionName } from "./definition.js";

const inRun = (...names: string[]): string[] =>
  names.map((name) => `${PREFIX.runs}*/${name}${name.endsWith("/") ? "*" : ""}`);
const inWork = (...names: string[]): string[] =>
  names.map((name) => `${PREFIX.work}*/${name}${name.endsWith("/") ? "*" : ""}`);
/** What a repair reads besides the trials. */
const CHECKED = [INPUTS, WHOLE_RESULTS, REPORTS, ...OUTPUTS];
const POINTERS = `${PREFIX.schedules}*/latest.json`;

export interface Access {
  read: string[];
  write: string[];
  delete?: string[];
  /** Also makes a missing key answer 404 and not 403, which it only does for the whole bucket. */
  lists?: boolean;
}

/** The keys that each part of the stack may touch. */
export const ACCESS: Record<FunctionName | "stateMachine", Access> = {
  plan: {
    read: [`${PREFIX.inputs}*`, ...inRun(RECORD, MODEL, WAVES), ...inWork("claim", "attempt.json"), POINTERS],
    write: [...inRun(RECORD, MODEL, INPUTS, WAVES), ...inWork("claim", "attempt.json", "items/")],
    lists: true,
  },
  trial: {
    read: [...inRun(RECORD, MODEL, WAVES), ...inWork("checkpoints/")],
    write: [
      ...inRun(BLOCKS, WHOLE_RESULTS, REPORTS),
      ...inWork("parts/", "errors/", "columns/", "failed/", "checkpoints/", "waves/", "wave-errors/", "times/"),
    ],
    delete: inWork("checkpoints/"),
  },
  reduce: {
    read: [...inRun(RECORD, MODEL, BLOCKS, ...CHECKED), ...inWork("results/", "parts/", "columns/")],
    write: [...inRun(BLOCKS), ...inWork("results/")],
    lists: true,
  },
  aggregate: {
    read: [
      ...inRun(RECORD, MODEL, BLOCKS, ...CHECKED),
      ...inWork("parts/", "results/", "errors/", "maps/", "columns/", "failed/", "waves/", "wave-errors/"),
      POINTERS,
    ],
    write: [
      ...inRun(RECORD, BLOCKS, ...OUTPUTS),
      ...inWork("attempt.json", "results/", "items/", "columns/"),
      POINTERS,
    ],
    delete: [...inRun(BLOCKS, REPORTS), ...inWork("parts/", "checkpoints/", "waves/")],
    lists: true,
  },
  stateMachine: { read: inWork("items/", "maps/"), write: inWork("maps/") },
};

/** What exists only once a run is finished, and the records that say which runs are. */
export const RESULTS: readonly string[] = [...inRun(RECORD, ...OUTPUTS), POINTERS];
/** Where users choose the names. */
export const NAMED_BY_USERS: readonly string[] = inRun(INPUTS, REPORTS);

export function statementsFor(bucket: IBucket, access: Access): PolicyStatement[] {
  const allow = (actions: string[], keys: readonly string[] = []): PolicyStatement[] =>
    keys.length === 0
      ? []
      : [new PolicyStatement({ actions, resources: keys.map((key) => bucket.arnForObjects(key)) })];
  return [
    ...allow(["s3:GetObject"], access.read),
    ...allow(["s3:PutObject", "s3:AbortMultipartUpload", "s3:ListMultipartUploadParts"], access.write),
    ...allow(["s3:DeleteObject"], access.delete),
    ...(access.lists ? [new PolicyStatement({ actions: ["s3:ListBucket"], resources: [bucket.bucketArn] })] : []),
  ];
}
