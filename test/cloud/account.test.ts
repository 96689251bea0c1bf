// The client against scripted answers from CloudFormation and Lambda.
import { CloudFormationClient } from "@aws-sdk/client-cloudformation";
import { LambdaClient } from "@aws-sdk/client-lambda";
import { S3Client } from "@aws-sdk/client-s3";
import { SFNClient } from "@aws-sdk/client-sfn";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Account, latestAttempt, progressOf } from "../../lib/cloud/client/index.js";
import { carecastOutputs } from "../../lib/cloud/client/outputs.js";
import { PROTOCOL, STACK_DEFAULTS } from "../../lib/cloud/protocol.js";
import { estimateRun, run } from "../../lib/index.js";
import { MODELS } from "../../lib/registry/registry.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, scratch } from "../support/files.js";
import { MemoryStore } from "../support/toy.js";

const SETTINGS = {
  protocol: PROTOCOL,
  resultsVersions: Object.fromEntries(MODELS.map(({ name, resultsVersion }) => [name, resultsVersion])),
  fitsQuota: true,
  ...STACK_DEFAULTS,
};
const OPTIONS = { region: "us-east-1", trials: 20_000, scenarios: ["ScaleUp"] };

const asOutputs = (values: Record<string, string>) =>
  Object.entries(values).map(([OutputKey, OutputValue]) => ({ OutputKey, OutputValue }));
const outputsOf = (path: string, hash: string, settings: object = SETTINGS) =>
  asOutputs({
    [`${path}CarecastBucket${hash}`]: `bucket-${path}`,
    [`${path}CarecastStateMachine${hash}`]: `machine-${path}`,
    [`${path}CarecastSettings${hash}`]: JSON.stringify(settings),
  });

function anAccount(quota: number | "denied", settings: object | null = SETTINGS) {
  vi.spyOn(CloudFormationClient.prototype, "send").mockImplementation(async () => {
    if (!settings) throw new Error("Stack with id Carecast does not exist");
    return { Stacks: [{ Outputs: outputsOf("Forecasts", "0A1B2C3D", settings) }] };
  });
  vi.spyOn(LambdaClient.prototype, "send").mockImplementation(async () => {
    if (quota === "denied") throw Object.assign(new Error("No"), { name: "AccessDeniedException" });
    return { AccountLimit: { ConcurrentExecutions: 1000, UnreservedConcurrentExecutions: quota } };
  });
  return { s3: vi.spyOn(S3Client.prototype, "send").mockRejectedValue(new Error("Nothing may be uploaded.")) };
}

afterEach(() => void vi.restoreAllMocks());

describe("a stack's outputs", () => {
  const USERS_OWN = asOutputs({
    CarecastBucketName: "theirs",
    MyCarecastBucket: "theirs",
    CarecastBucket: "theirs",
    ForecastsCarecastBucket: "theirs",
    AuditCarecastStateMachine99AABBCC: "theirs",
    AuditCarecastBucket99AABBCC: "theirs",
    AuditCarecastSettings99AABBCC: "not JSON",
  });

  it("are told from a user's own, in any order", () => {
    const all = [...USERS_OWN, ...outputsOf("Forecasts", "0A1B2C3D"), ...outputsOf("Second", "11223344")];
    for (const outputs of [all, all.toReversed()]) {
      expect(carecastOutputs(outputs)).toEqual({
        bucket: "bucket-Forecasts",
        stateMachineArn: "machine-Forecasts",
        settings: SETTINGS,
      });
    }
    expect(carecastOutputs(USERS_OWN)).toBeUndefined();
  });

  it("are found for a construct named Default, whose keys have no path or hash", () => {
    expect(carecastOutputs(outputsOf("", ""))?.bucket).toBe("bucket-");
  });
});

describe("the account's quota", () => {
  const estimateWith = (...account: Parameters<typeof anAccount>) => {
    anAccount(...account);
    return estimateRun(EXAMPLE, OPTIONS);
  };

  it("of 10 lengthens the estimate, which says why", async () => {
    const [roomy, tight] = [await estimateWith(1000), await estimateWith(10)];
    expect(roomy.notes).toEqual([]);
    expect(tight.notes).toEqual([
      expect.stringMatching(/may run 10 Lambdas at once, so the run will use 8 and not 50/),
    ]);
    // An invocation takes at least its one write, of 0.1 s.
    expect(tight.stages[1].seconds).toBeGreaterThan((20_000 / 8) * 0.1);
    expect(roomy.stages[1].seconds).toBeLessThan(tight.stages[1].seconds / 3);
  });

  it.each([
    ["denied", SETTINGS, /could not be read.*lambda:GetAccountSettings.*will use fewer/],
    ["denied", { ...SETTINGS, fitsQuota: undefined }, /could not be read.*may fail. Deploy it again/],
    [10, { ...SETTINGS, fitsQuota: undefined }, /this stack starts 50.*may fail. Deploy it again/],
    [1, SETTINGS, /will use 1 and not 50/],
  ] as const)("%s is explained (%#)", async (quota, settings, note) => {
    expect((await estimateWith(quota, settings)).notes).toEqual([expect.stringMatching(note)]);
  });

  it("is told before anything is uploaded, and stops a run if it is 0", async () => {
    const start = (more: object) => run(EXAMPLE, { ...OPTIONS, cloud: true, out: scratch(), ...more });
    const onEstimate = vi.fn<() => void>();
    const { s3 } = anAccount(10);
    await expect(start({ onEstimate, maxCost: 0 })).rejects.toThrow(/would cost/);
    expect(onEstimate).toHaveBeenCalledWith(expect.objectContaining({ notes: [expect.stringMatching(/use 8/)] }));
    anAccount(0);
    await expect(start({})).rejects.toThrow(/may run no Lambdas.*Service Quotas/);
    expect(s3).not.toHaveBeenCalled();
  });

  it("counts in an estimate made before deploying", async () => {
    expect((await estimateWith(10, null)).notes).toEqual([
      expect.stringMatching(/default settings.*There is no stack Carecast/),
      expect.stringMatching(/use 8 and not 50/),
    ]);
  });
});

it.each([
  ["no Region", {}, /No AWS Region is set/],
  ["no credentials", { AWS_REGION: "us-east-1", AWS_ACCESS_KEY_ID: "", AWS_SECRET_ACCESS_KEY: "" }, /No AWS credent/],
])("--dry-run works with %s, on the defaults, and says so", async (_, env, reason) => {
  const args = ["run", EXAMPLE, "--cloud", "--dry-run", "--scenario", "ScaleUp"];
  const { code, stdout } = await carecast(args, { cwd: scratch(), env });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^This estimate is for a stack with the default settings: 50 Lambdas at once, of 1769 MB/);
  expect(stdout).toMatch(reason);
  expect(stdout).toMatch(/Estimate: about [\d.]+ USD .* 100 trials/);
});

it("says what to do when a Lambda that plans or summarises ran out of memory", async () => {
  vi.spyOn(SFNClient.prototype, "send").mockImplementation(async () => ({
    status: "FAILED",
    error: "Runtime.OutOfMemory",
    cause: '{"errorMessage":"Runtime exited with error: signal: killed"}',
  }));
  const store = new MemoryStore();
  await store.put("work/attempt.json", "{}");
  const { outcome } = (await latestAttempt(new Account(OPTIONS), store))!;
  expect(outcome.cause).toMatch(/ran out of memory.*3008 MB.*trialMemoryMb/);
});

it("counts the trials of earlier maps while lost ones are sent again", async () => {
  vi.spyOn(SFNClient.prototype, "send").mockImplementation(async () => ({
    mapRuns: [{ mapRunArn: "machine/ShortTrialsInQuota:1" }],
    itemCounts: { total: 3, succeeded: 1 },
  }));
  const record: any = { trials: 100, points: 1, scenarios: ["one"] };
  const attempt: any = { trialsDoneBefore: 0, sizing: { trialsPerInvocation: 10 } };
  expect(await progressOf(new Account(OPTIONS), new MemoryStore(), record, attempt)).toEqual({
    stage: "trials",
    done: 80,
    total: 100,
  });
});
