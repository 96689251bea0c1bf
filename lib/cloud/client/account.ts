import { CloudFormationClient, DescribeStacksCommand } from "@aws-sdk/client-cloudformation";
import type { S3Client } from "@aws-sdk/client-s3";
import { SFNClient } from "@aws-sdk/client-sfn";
import type { AwsOptions } from "./types.js";
import { InputError } from "../../base/errors.js";
import type { Model } from "../../models/model.js";
import { NETWORK_SETTINGS, newS3Client } from "../../store/s3-client.js";
import { S3Store } from "../../store/s3-store.js";
import { isSafeKey } from "../../store/store.js";
import { VERSION } from "../../base/version.js";
import { Bucket } from "../bucket.js";
import { DEFAULT_STACK, PREFIX, PROTOCOL, RUN_ID, type StackSettings } from "../protocol.js";
import { readQuota } from "../read-quota.js";
import { CloudSetupError } from "./explain.js";
import { carecastOutputs } from "./outputs.js";

export interface Stack {
  name: string;
  bucket: Bucket;
  stateMachineArn: string;
  settings: StackSettings;
}

/** The user's way in to AWS. The stack is looked up only when needed, since an `s3://` address can be read without one. */
export class Account {
  readonly s3: S3Client;
  readonly sfn: SFNClient;
  private readonly cloudFormation: CloudFormationClient;
  private readonly config: { region?: string; profile?: string };
  private readonly stackName: string;
  private found: Promise<Stack> | undefined;

  constructor({ stack, region, profile }: AwsOptions) {
    const config = {
      ...NETWORK_SETTINGS,
      region: region ?? (process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || undefined),
      profile,
    };
    // The SDK's notice that it will leave Node 20 is for this project to act on, and would only puzzle its users.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
    this.config = config;
    this.s3 = newS3Client(config);
    this.sfn = new SFNClient(config);
    this.cloudFormation = new CloudFormationClient(config);
    this.stackName = stack ?? (process.env.CARECAST_STACK || DEFAULT_STACK);
  }

  stack(): Promise<Stack> {
    return (this.found ??= this.describeStack());
  }

  /** The stack, if it gives the same numbers for this model as this version would. */
  async stackFor({ name, resultsVersion }: Model): Promise<Stack> {
    const stack = await this.stack();
    if (stack.settings.resultsVersions[name] !== resultsVersion) throw incompatible(stack.name, stack.settings);
    return stack;
  }

  /** How many Lambdas the account may run at once, if this user may ask. */
  quota(): Promise<number | undefined> {
    return readQuota(this.config);
  }

  /** A run by its `s3://` address, by its id in the stack's bucket, or as `latest/SCHEDULE`. */
  async storeOf(run: string): Promise<S3Store> {
    if (!run.startsWith("s3://")) {
      const { bucket } = await this.stack();
      return bucket.run(run.startsWith("latest/") ? await bucket.latestRunId(run.slice("latest/".length)) : run);
    }
    const [, name, path = ""] = /^s3:\/\/([a-z0-9][a-z0-9.-]+)\/(.*?)\/?(?:run\.json)?$/.exec(run) ?? [];
    if (!isSafeKey(path)) {
      throw new InputError({
        at: { file: run },
        problem: "This is not the address of a run.",
        remedy: "Give one such as s3://BUCKET/runs/ID.",
      });
    }
    const id = path.slice(PREFIX.runs.length);
    return path.startsWith(PREFIX.runs) && RUN_ID.test(id)
      ? new Bucket(this.s3, name).run(id)
      : new S3Store(this.s3, name, `${path}/`);
  }

  close(): void {
    for (const client of [this.s3, this.sfn, this.cloudFormation]) client.destroy();
  }

  private async describeStack(): Promise<Stack> {
    const name = this.stackName;
    const region = await this.cloudFormation.config.region();
    const described = await this.cloudFormation
      .send(new DescribeStacksCommand({ StackName: name }))
      .catch((error: Error) => {
        if (!error.message.includes("does not exist")) throw error;
        throw new CloudSetupError(
          `There is no stack ${name} in ${region}: deploy it with \`npx cdk deploy\`, or give --stack or --region.`,
        );
      });
    const outputs = carecastOutputs(described.Stacks?.[0]?.Outputs ?? []);
    if (!outputs) {
      throw new CloudSetupError(
        `The stack ${name} has no Carecast in it, or is not fully deployed: run \`npx cdk deploy\`, or give --stack.`,
      );
    }
    const { bucket, stateMachineArn, settings } = outputs;
    if (settings.protocol !== PROTOCOL) throw incompatible(name, settings);
    return { name, bucket: new Bucket(this.s3, bucket), stateMachineArn, settings };
  }
}

function incompatible(stack: string, { productVersion }: StackSettings): CloudSetupError {
  return new CloudSetupError(
    `The stack ${stack} runs Carecast ${productVersion}, which does not match this one (${VERSION}): run \`npx cdk deploy\` from this version, or use that one.`,
  );
}
