import validator from "asl-validator";
import { App, Stack } from "aws-cdk-lib";
import { Match, Template } from "aws-cdk-lib/assertions";
import { Queue } from "aws-cdk-lib/aws-sqs";
import { describe, expect, it } from "vitest";
import { Carecast } from "../../infra/index.js";
import { carecastStack } from "../../infra/stack.js";
import { bundleOf } from "../support/bundles.js";
import { scratch } from "../support/files.js";

const weekly = {
  name: "weekly",
  cron: "0 6 ? * MON *",
  timeZone: "Africa/Lusaka",
  input: "inputs/model.xlsx",
  trials: 500,
};
const settings = { schedules: [weekly], alertEmails: ["planner@example.org"], readerAccounts: ["111122223333"] };
const anApp = () => new App({ outdir: scratch(), context: { carecast: settings } });

// Synthesis fails if cdk-nag has a finding that is not acknowledged.
const template = Template.fromStack(carecastStack(anApp()));
const resources = (type: string) =>
  Object.entries(template.findResources(type)).map(([id, resource]) => ({ id, ...resource.Properties }));

/** A value with CloudFormation's references replaced by likely text. */
function flatten(value: any): string {
  if (typeof value === "string") return value;
  if (value["Fn::Join"]) return value["Fn::Join"][1].map(flatten).join("");
  if (value.Ref?.includes("CurrentVersion"))
    return `arn:aws:lambda:us-east-1:123456789012:function:${value.Ref.slice(0, 60)}:1`;
  if (value.Ref) return value.Ref === "AWS::Partition" ? "aws" : value.Ref;
  const [id] = value["Fn::GetAtt"];
  return id.includes("Bucket") ? "BUCKET" : `arn:aws:lambda:us-east-1:123456789012:function:${id}`;
}

const definition = JSON.parse(flatten(resources("AWS::StepFunctions::StateMachine")[0].DefinitionString));
const maps = Object.values<any>(definition.States).filter((state) => state.Type === "Map");
const tasks = [
  ...Object.values<any>(definition.States),
  ...maps.flatMap((map) => Object.values<any>(map.ItemProcessor.States)),
].filter((state) => state.Type === "Task");

function allowed(role: string, action: string) {
  return resources("AWS::IAM::Policy")
    .filter(({ id }) => id.includes(role))
    .flatMap((policy) => policy.PolicyDocument.Statement)
    .filter((statement) => [statement.Action].flat().includes(action))
    .flatMap((statement) => [statement.Resource].flat().map(flatten))
    .toSorted();
}

describe("the state machine", () => {
  it("is valid States Language", () => {
    expect(validator(definition).errorsText()).toBe("");
  });

  it("calls its functions by version, and may still call those of an earlier deployment", () => {
    expect(tasks.filter(({ Resource }) => !/CurrentVersion.*:1$/.test(Resource))).toEqual([]);
    const versions = Object.values(template.findResources("AWS::Lambda::Version"));
    expect(versions.map(({ UpdateReplacePolicy, DeletionPolicy }) => [UpdateReplacePolicy, DeletionPolicy])).toEqual(
      Array.from({ length: 4 }, () => ["Retain", "Retain"]),
    );
    expect(allowed("Runner", "lambda:InvokeFunction").filter((arn) => arn.endsWith(":*"))).toHaveLength(4);
  });

  it("reads items from S3 and writes results there, so that no payload grows with the trials", () => {
    for (const map of maps) {
      expect(map).toMatchObject({ ItemReader: { Resource: "arn:aws:states:::s3:getObject" }, ResultPath: null });
      expect(map.ResultWriter.Resource).toBe("arn:aws:states:::s3:putObject");
    }
  });

  it("has each map at the stack's concurrency, and at the one that Plan found room for", () => {
    expect(
      maps.map((map) => [
        map.Label,
        map.ItemProcessor.ProcessorConfig.ExecutionType,
        map.MaxConcurrency,
        map.MaxConcurrencyPath,
      ]),
    ).toEqual([
      ["ShortTrials", "EXPRESS", 50, undefined],
      ["ShortTrialsInQuota", "EXPRESS", undefined, "$.sizing.concurrency"],
      ["LongTrials", "STANDARD", 50, undefined],
      ["LongTrialsInQuota", "STANDARD", undefined, "$.sizing.concurrency"],
      ["Reduce", "STANDARD", 50, undefined],
      ["ReduceInQuota", "STANDARD", undefined, "$.sizing.concurrency"],
    ]);
    const choices: any[] = definition.States["What next"].Choices;
    for (const [index, { Next, ...rule }] of [...choices.entries()].filter(
      ([, one]) => one.StringEquals && definition.States[one.Next].Type === "Map",
    )) {
      expect(choices[index - 1]).toEqual({
        And: [rule, { Variable: "$.sizing.concurrency", IsPresent: true }],
        Next: `${Next}InQuota`,
      });
    }
    expect(allowed("Plan", "lambda:GetAccountSettings")).toEqual(["*"]);
  });

  const retrier = (task: any, error: string) => task.Retry.find(({ ErrorEquals }: any) => ErrorEquals.includes(error));
  const longestWait = ({ IntervalSeconds, BackoffRate, MaxDelaySeconds, MaxAttempts }: any) =>
    Array.from({ length: MaxAttempts }, (_, n) => Math.min(MaxDelaySeconds, IntervalSeconds * BackoffRate ** n)).reduce(
      (sum, wait) => sum + wait,
      0,
    );
  const expressTasks = maps.slice(0, 2).map((map) => Object.values<any>(map.ItemProcessor.States)[0]);

  it("retries throttling and SlowDown in every task, with jitter, and bad input or too little memory never", () => {
    expect(tasks).toHaveLength(8);
    for (const task of tasks) {
      for (const error of ["InputError", "MissingTrialsError", "FitError", "Runtime.OutOfMemory"])
        expect(retrier(task, error).MaxAttempts).toBe(0);
      for (const error of ["Lambda.TooManyRequestsException", "SlowDown"]) {
        expect(retrier(task, error).MaxAttempts).toBeGreaterThan(1);
        expect(retrier(task, error).JitterStrategy).toBe("FULL");
      }
    }
  });

  it("waits half a day for a Lambda wherever it may, within an execution's history", () => {
    for (const task of tasks.filter((one) => !expressTasks.includes(one))) {
      const throttling = retrier(task, "Lambda.TooManyRequestsException");
      // Full jitter halves the waits.
      expect(longestWait(throttling) / 2).toBeGreaterThan(12 * 3600);
      expect(3 * throttling.MaxAttempts).toBeLessThan(25_000 / 5);
      expect(longestWait(retrier(task, "SlowDown")) / 2).toBeGreaterThan(600);
    }
  });

  it("keeps an Express child's longest wait for throttling, and its work, within five minutes", () => {
    for (const task of expressTasks)
      expect(longestWait(retrier(task, "Lambda.TooManyRequestsException")) + 30).toBeLessThan(300);
  });

  it("goes on to Aggregate whatever a map's children or its writer did, and repeats a map only for its reader", () => {
    for (const map of maps) {
      expect(map).toMatchObject({
        ToleratedFailureCount: 20,
        Retry: [{ ErrorEquals: ["States.ItemReaderFailed"], JitterStrategy: "FULL" }],
        Catch: [
          {
            ErrorEquals: ["States.ExceedToleratedFailureThreshold", "States.ResultWriterFailed"],
            ResultPath: null,
            Next: "Aggregate",
          },
        ],
      });
    }
  });

  it("can be redriven: no task's failure is caught, and the role may redrive its children", () => {
    expect(tasks.filter((task) => task.Catch)).toEqual([]);
    expect(allowed("Children", "states:RedriveExecution")).toEqual([expect.stringMatching(/:execution:.*\/\*$/)]);
  });

  it("logs under the prefix that adds nothing to the account's log policy", () => {
    expect(resources("AWS::Logs::LogGroup").find(({ id }) => id.includes("Runner")).LogGroupName).toMatch(
      /^\/aws\/vendedlogs\/states\/Carecast-\w{8}$/,
    );
  });
});

describe("the bucket", () => {
  it("is private, encrypted, versioned and kept", () => {
    template.hasResource("AWS::S3::Bucket", {
      DeletionPolicy: "Retain",
      Properties: {
        VersioningConfiguration: { Status: "Enabled" },
        BucketEncryption: Match.anyValue(),
        PublicAccessBlockConfiguration: {
          BlockPublicAcls: true,
          BlockPublicPolicy: true,
          IgnorePublicAcls: true,
          RestrictPublicBuckets: true,
        },
      },
    });
    expect(resources("AWS::S3::BucketPolicy")[0].PolicyDocument.Statement[0]).toMatchObject({
      Effect: "Deny",
      Condition: { Bool: { "aws:SecureTransport": "false" } },
    });
  });

  it("expires per-trial objects and nothing else", () => {
    const rules = resources("AWS::S3::Bucket")[0].LifecycleConfiguration.Rules.filter(
      (rule: any) => rule.ExpirationInDays,
    );
    expect(rules).toMatchObject([{ Prefix: "work/", ExpirationInDays: 14 }]);
  });

  it("lets another account read results, and no inputs or trials", () => {
    const [, allow, deny] = resources("AWS::S3::BucketPolicy")[0].PolicyDocument.Statement;
    expect([flatten(allow.Principal.AWS), allow.Action]).toEqual(["arn:aws:iam::111122223333:root", "s3:GetObject"]);
    expect(allow.Resource.map(flatten).join()).not.toMatch(/inputs|trials|model|work/);
    expect([deny.Effect, deny.Resource.map(flatten).toSorted()]).toEqual([
      "Deny",
      ["BUCKET/runs/*/inputs/*", "BUCKET/runs/*/reports/*"],
    ]);
  });
});

describe("the functions", () => {
  it("run Node 24 on arm64, reserve no concurrency, and log JSON to groups that expire", () => {
    const functions = resources("AWS::Lambda::Function");
    expect(functions).toHaveLength(4);
    for (const lambda of functions) {
      expect(lambda).toMatchObject({
        Runtime: "nodejs24.x",
        Architectures: ["arm64"],
        LoggingConfig: { LogFormat: "JSON" },
      });
      expect(lambda.MemorySize).toBeLessThanOrEqual(3008);
      expect(lambda).not.toHaveProperty("ReservedConcurrentExecutions");
    }
    expect(resources("AWS::Logs::LogGroup").map((group) => group.RetentionInDays)).toEqual([30, 30, 30, 30, 30]);
  });

  it("each touch only their own prefixes", () => {
    expect(allowed("Trial", "s3:GetObject")).toEqual([
      "BUCKET/runs/*/calibration/waves/*",
      "BUCKET/runs/*/model.json",
      "BUCKET/runs/*/run.json",
      "BUCKET/work/*/checkpoints/*",
    ]);
    expect(allowed("Trial", "s3:DeleteObject")).toEqual(["BUCKET/work/*/checkpoints/*"]);
    expect(allowed("Trial", "s3:PutObject")).toEqual([
      "BUCKET/runs/*/full/*",
      "BUCKET/runs/*/reports/*",
      "BUCKET/runs/*/trials/*",
      "BUCKET/work/*/checkpoints/*",
      "BUCKET/work/*/columns/*",
      "BUCKET/work/*/errors/*",
      "BUCKET/work/*/failed/*",
      "BUCKET/work/*/parts/*",
      "BUCKET/work/*/times/*",
      "BUCKET/work/*/wave-errors/*",
      "BUCKET/work/*/waves/*",
    ]);
    expect(allowed("Runner", "s3:PutObject")).toEqual(["BUCKET/work/*/maps/*"]);
    expect(allowed("", "s3:PutObject").filter((key) => /^BUCKET\/(\*|inputs)/.test(key))).toEqual([]);
    expect(allowed("", "s3:GetObject")).not.toContain("BUCKET/*");
  });

  it("keep spreadsheet and command-line code out of the trial's bundle", () => {
    const markers = ["SheetJS", "MissingQuotes", "commander.unknownOption"];
    expect(markers.filter((marker) => bundleOf("trial").includes(marker))).toEqual([]);
  });

  it("keep the smoother's matrices and the parser of formulas out of both bundles for trials", () => {
    const markers = ["Matrix must be square", "Unclosed quote after"];
    const foundIn = (name: string) => {
      const bundle = bundleOf(name);
      return markers.filter((marker) => bundle.includes(marker));
    };
    expect(["aggregate", "trial", "trial-with-models"].map(foundIn)).toEqual([markers, [], []]);
  });

  it("have a trial load under 500 KB at its start, and the campaign engine only when a run needs it", () => {
    const atStart = bundleOf("trial", { atStart: true });
    expect(Buffer.byteLength(atStart)).toBeLessThan(500_000);
    expect([atStart, bundleOf("trial")].map((code) => code.includes("HIVMuxer"))).toEqual([false, true]);
  });

  it("keep the models' checks in the plan's bundle, and only those of values in the trial's", () => {
    const markers = ["None of these years is simulated", "Nothing raises the event", "Use_Defaults is 0"];
    const foundIn = (name: string) => {
      const bundle = bundleOf(name);
      return markers.filter((marker) => bundle.includes(marker));
    };
    expect(foundIn("plan")).toEqual(markers);
    expect(foundIn("trial")).toEqual(["Use_Defaults is 0"]);
  });

  it.each(["plan", "trial", "reduce", "aggregate"])("keep only the S3 commands in use in the bundle of %s", (name) => {
    const bundle = bundleOf(name);
    const markers = ["GetObjectRequest", "NoSuchBucket", "PutBucketWebsiteRequest", "SelectObjectContentRequest"];
    expect(markers.filter((marker) => bundle.includes(marker))).toEqual(["GetObjectRequest", "NoSuchBucket"]);
  });
});

describe("schedules and alerts", () => {
  it("start the machine with the due time, in the given zone, with a dead-letter queue", () => {
    const [schedule] = resources("AWS::Scheduler::Schedule");
    expect(schedule).toMatchObject({
      ScheduleExpression: "cron(0 6 ? * MON *)",
      ScheduleExpressionTimezone: "Africa/Lusaka",
    });
    expect(schedule.Target.DeadLetterConfig).toBeDefined();
    expect(JSON.parse(schedule.Target.Input)).toEqual({
      input: "inputs/model.xlsx",
      trials: 500,
      refresh: { schedule: "weekly", scheduledTime: "<aws.scheduler.scheduled-time>" },
    });
  });

  it("send failed runs and failed deliveries to a topic that both may publish to", () => {
    const topic = { Ref: resources("AWS::SNS::Topic")[0].id };
    expect(resources("AWS::Events::Rule")[0]).toMatchObject({
      EventPattern: { detail: { status: ["FAILED", "TIMED_OUT"] } },
      Targets: [{ Arn: topic }],
    });
    expect(resources("AWS::CloudWatch::Alarm")[0].AlarmActions).toEqual([topic]);
    const publishers = resources("AWS::SNS::TopicPolicy")[0].PolicyDocument.Statement.map(
      (statement: any) => statement.Principal.Service,
    );
    expect(publishers).toEqual(expect.arrayContaining(["events.amazonaws.com", "cloudwatch.amazonaws.com"]));
  });
});

it("would fail cdk-nag with a careless resource", () => {
  const app = anApp();
  expect(new Queue(carecastStack(app), "Careless").queueArn).toBeTruthy();
  expect(() => app.synth()).toThrow(/[Vv]alidation/);
});

it.each([
  [{ maxConcurrency: 0 }, /maxConcurrency/],
  [{ schedules: [{ ...weekly, cron: "0 6 * * 1" }] }, /six fields/],
  [{ schedules: [{ ...weekly, rate: "1 day" }] }, /either cron or rate/],
  [{ schedules: [{ ...weekly, timeZone: "Lusaka" }] }, /IANA/],
  [{ schedules: [{ ...weekly, input: "../x" }] }, /under inputs/],
  [{ schedules: [weekly, weekly] }, /its own name/],
  [{ readerAccounts: ["*"] }, /12 digits/],
])("refuses the settings %j by name", (props, message) => {
  expect(() => new Carecast(new Stack(), "Carecast", props)).toThrow(message);
});
