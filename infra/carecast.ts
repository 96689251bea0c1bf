import { Annotations, CfnOutput, Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { AccountPrincipal, Effect, type IPrincipal, PolicyStatement } from "aws-cdk-lib/aws-iam";
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket, ObjectOwnership } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IStateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import {
  codeMark,
  NEW_ACCOUNT_MEMORY_MB,
  OUTPUT,
  PREFIX,
  PROTOCOL,
  type StackSettings,
} from "../lib/cloud/protocol.js";
import { MODELS } from "../lib/registry/registry.js";
import { VERSION } from "../lib/base/version.js";
import { NAMED_BY_USERS, RESULTS } from "./access.js";
import { alertTopic } from "./alerts.js";
import { bundleModels } from "./models.js";
import { type CarecastProps, checkProps } from "./props.js";
import { addRefreshes } from "./refreshes.js";
import { carecastStateMachine } from "./state-machine.js";

/**
 * Everything that `carecast run --cloud` needs: a bucket, a state machine, four Lambdas, alerts and schedules.
 *
 * @example
 * new Carecast(stack, "Forecasts", {
 *   schedules: [{ name: "weekly", cron: "0 6 ? * MON *", timeZone: "Africa/Lusaka", input: "inputs/model.xlsx" }],
 * });
 */
export class Carecast extends Construct {
  readonly bucket: IBucket;
  readonly stateMachine: IStateMachine;
  /** Hears of failed runs and failed deliveries. */
  readonly alerts: ITopic;

  constructor(scope: Construct, id: string, props: CarecastProps = {}) {
    super(scope, id);
    const {
      maxConcurrency,
      trialMemoryMb,
      workRetentionDays,
      models: files,
      schedules,
      alertEmails,
      readerAccounts,
    } = checkProps(props);
    const models = bundleModels(files);
    const settings: StackSettings = {
      protocol: PROTOCOL,
      productVersion: VERSION,
      resultsVersions: Object.fromEntries(MODELS.map(({ name, resultsVersion }) => [name, resultsVersion])),
      maxConcurrency,
      trialMemoryMb,
      fitsQuota: true,
      ...(models.length > 0 && { codes: models.map(([, code]) => codeMark(code)) }),
    };
    if (trialMemoryMb > NEW_ACCOUNT_MEMORY_MB) {
      Annotations.of(this).addWarningV2(
        "carecast:trialMemoryMb",
        `trialMemoryMb is ${trialMemoryMb}, and a new AWS account allows ${NEW_ACCOUNT_MEMORY_MB} MB at most. If the deployment fails on MemorySize, lower it or ask AWS Support for more.`,
      );
    }

    this.bucket = runsBucket(this, workRetentionDays);
    this.stateMachine = carecastStateMachine(this, this.bucket, settings, models);
    this.alerts = alertTopic(this, this.stateMachine, alertEmails);
    addRefreshes(this, this.stateMachine, this.alerts, schedules);
    for (const account of readerAccounts) this.grantReadResults(new AccountPrincipal(account));

    const outputs = {
      [OUTPUT.bucket]: this.bucket.bucketName,
      [OUTPUT.stateMachine]: this.stateMachine.stateMachineArn,
      [OUTPUT.alerts]: this.alerts.topicArn,
      [OUTPUT.settings]: JSON.stringify(settings),
    };
    Object.entries(outputs).forEach(([name, value]) => new CfnOutput(this, name, { value }));
  }

  /** Lets a principal in another account read records, summaries, tables and reports, but no inputs or trials. */
  grantReadResults(principal: IPrincipal): void {
    const statement = (effect: Effect, keys: readonly string[]): PolicyStatement =>
      new PolicyStatement({
        effect,
        principals: [principal],
        actions: ["s3:GetObject"],
        resources: keys.map((key) => this.bucket.arnForObjects(key)),
      });
    this.bucket.addToResourcePolicy(statement(Effect.ALLOW, RESULTS));
    // A wildcard crosses slashes, so an input or a scenario that is named like a result would otherwise match.
    const denial = statement(Effect.DENY, NAMED_BY_USERS);
    denial.addCondition("StringNotEquals", { "aws:PrincipalAccount": this.bucket.env.account });
    this.bucket.addToResourcePolicy(denial);
  }
}

function runsBucket(scope: Construct, workRetentionDays: number): Bucket {
  const bucket = new Bucket(scope, "Bucket", {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    objectOwnership: ObjectOwnership.BUCKET_OWNER_ENFORCED,
    encryption: BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    versioned: true,
    removalPolicy: RemovalPolicy.RETAIN,
    lifecycleRules: [
      {
        id: "work",
        prefix: PREFIX.work,
        expiration: Duration.days(workRetentionDays),
        noncurrentVersionExpiration: Duration.days(1),
      },
      {
        id: "leftovers",
        abortIncompleteMultipartUploadAfter: Duration.days(2),
        noncurrentVersionExpiration: Duration.days(90),
        expiredObjectDeleteMarker: true,
      },
    ],
  });
  Validations.of(bucket).acknowledge({
    id: "AwsSolutions-S1",
    reason: "A large run makes millions of requests. To audit reads of results, use CloudTrail data events.",
  });
  return bucket;
}
