import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, LoggingFormat, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { LAMBDA_SECONDS, REDUCE_MEMORY_MB, type StackSettings } from "../lib/cloud/protocol.js";
import { ACCESS, statementsFor } from "./access.js";
import type { FunctionName } from "./definition.js";
import { folderOf, type Models } from "./models.js";

export function expiringLogs(scope: Construct, logGroupName?: string): LogGroup {
  return new LogGroup(scope, "Logs", {
    logGroupName,
    retention: RetentionDays.ONE_MONTH,
    removalPolicy: RemovalPolicy.DESTROY,
  });
}

/** One of the four Lambdas. None reserves concurrency, which an account with a quota of 10 would refuse. */
export function carecastFunction(
  parent: Construct,
  name: FunctionName,
  bucket: IBucket,
  settings: StackSettings,
  models: Models,
): LambdaFunction {
  const scope = new Construct(parent, name[0].toUpperCase() + name.slice(1));
  const logGroup = expiringLogs(scope);
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logGroup.grantWrite(role);
  for (const statement of statementsFor(bucket, ACCESS[name])) role.addToPolicy(statement);
  if (name === "plan")
    role.addToPolicy(new PolicyStatement({ actions: ["lambda:GetAccountSettings"], resources: ["*"] }));

  const lambda = new LambdaFunction(scope, "Function", {
    description: `Carecast: ${name}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: Code.fromAsset(folderOf(scope, name, models)),
    handler: "index.handler",
    memorySize:
      name === "trial"
        ? settings.trialMemoryMb
        : Math.max(REDUCE_MEMORY_MB, name === "plan" ? settings.trialMemoryMb : 0),
    timeout: Duration.seconds(LAMBDA_SECONDS),
    environment: {
      CARECAST_BUCKET: bucket.bucketName,
      CARECAST_SETTINGS: JSON.stringify(settings),
      // Names the function in each request's User-Agent, for audit logs.
      AWS_SDK_UA_APP_ID: `carecast-${name}`,
    },
    loggingFormat: LoggingFormat.JSON,
    logGroup,
    role,
    // An execution that began before a deployment goes on calling its version.
    currentVersionOptions: { removalPolicy: RemovalPolicy.RETAIN },
  });
  Validations.of(lambda).acknowledge({
    id: "AwsSolutions-L1",
    reason: "Node 24 is the newest runtime on which results are tested to be the same bytes.",
  });
  Validations.of(role).acknowledge({
    id: "AwsSolutions-IAM5",
    reason:
      "Wildcards stand for run ids and file numbers, under this function's own prefixes. The account's quota is no resource.",
  });
  return lambda;
}
