// What is worked out before anything is spent on AWS.
import { bundlingNotes } from "../cloud/bundling.js";
import { type Estimate, estimate } from "../cloud/estimate.js";
import { PROTOCOL, type Sizing, STACK_DEFAULTS, type StackSettings } from "../cloud/protocol.js";
import { quotaNote, withinQuota } from "../cloud/quota.js";
import { ASSUMED, sizeRun, type Wishes } from "../cloud/sizing.js";
import { CarecastError } from "../base/errors.js";
import { describeSharing } from "../run/course/describe.js";
import { draftRun } from "../run/plan.js";
import type { Preparation } from "../run/prepare.js";
import type { Run } from "../run/open/run.js";
import { VERSION } from "../base/version.js";
import type { Aws } from "./places.js";

const DEFAULT_SETTINGS: StackSettings = {
  protocol: PROTOCOL,
  productVersion: VERSION,
  resultsVersions: {},
  fitsQuota: true,
  ...STACK_DEFAULTS,
};

interface Left {
  trials: number;
  /** Of a calibration's current wave. */
  membersDone: number;
}

interface Sized {
  sizing: Sizing;
  cost: Estimate;
}

/** Sizes a run, or what is `left` of it, for a stack and for the quota of its account. */
export async function sizeOnStack(
  aws: Aws,
  run: Run,
  settings: StackSettings,
  wishes: Wishes,
  left?: Left,
): Promise<Sized> {
  const quota = await aws.account.quota();
  if (quota === 0) {
    throw new aws.CloudSetupError(
      'This account may run no Lambdas in this Region: raise Lambda\'s "Concurrent executions" in Service Quotas, or free some reserved concurrency.',
    );
  }
  return sized(run, withinQuota(settings, quota), wishes, [quotaNote(settings, quota)], left);
}

/** Goes by the construct's defaults if the stack cannot be had, so that the cost is known before deploying. */
export async function estimateInCloud(aws: Aws, preparation: Preparation, wishes: Wishes): Promise<Estimate> {
  // A draft asks nothing of its store.
  const run = draftRun(preparation, new aws.Bucket(aws.account.s3, "none").run("estimate"), "estimate");
  const stack = await aws.account.stackFor(run.model).catch((error: unknown) => {
    const reason = aws.explain(error);
    if (reason instanceof CarecastError) return reason;
    throw error;
  });
  if (!(stack instanceof CarecastError)) return (await sizeOnStack(aws, run, stack.settings, wishes)).cost;

  const { maxConcurrency, trialMemoryMb } = STACK_DEFAULTS;
  const quota = (await aws.account.quota()) || undefined;
  return sized(run, withinQuota(DEFAULT_SETTINGS, quota), wishes, [
    `This estimate is for a stack with the default settings: ${maxConcurrency} Lambdas at once, of ${trialMemoryMb} MB. ${stack.message}`,
    quota === undefined
      ? "A new AWS account may run only 10 Lambdas at once, and a large run then takes longer."
      : quotaNote(DEFAULT_SETTINGS, quota),
  ]).cost;
}

function sized(
  run: Run,
  settings: StackSettings,
  wishes: Wishes,
  notes: readonly (string | undefined)[],
  left?: Left,
): Sized {
  const sizing = sizeRun(run, wishes, settings, ASSUMED.lambdaSlowdown);
  const cost = estimate(run, sizing, settings, left?.trials, left?.membersDone);
  const all = [...notes, ...describeSharing(run), ...bundlingNotes(run, sizing)];
  return { sizing, cost: { ...cost, notes: all.filter((note) => note !== undefined) } };
}
