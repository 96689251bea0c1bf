import { ArnFormat, Stack, Validations } from "aws-cdk-lib";
import { Policy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { DefinitionBody, LogLevel, StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import type { StackSettings } from "../lib/cloud/protocol.js";
import { ACCESS, statementsFor } from "./access.js";
import { type FunctionName, stateMachineDefinition } from "./definition.js";
import { carecastFunction, expiringLogs } from "./functions.js";
import type { Models } from "./models.js";

export function carecastStateMachine(
  parent: Construct,
  bucket: IBucket,
  settings: StackSettings,
  models: Models,
): StateMachine {
  const stack = Stack.of(parent);
  const scope = new Construct(parent, "Runner");
  const everyVersion: string[] = [];
  // An execution keeps the definition that it began with, so one that names versions never mixes two deployments.
  const arnOf = (name: FunctionName): string => {
    const lambda = carecastFunction(parent, name, bucket, settings, models);
    // The bare name is for an execution that a release without versions began.
    everyVersion.push(lambda.functionArn, `${lambda.functionArn}:*`);
    return lambda.currentVersion.functionArn;
  };
  const functionArns = {
    plan: arnOf("plan"),
    trial: arnOf("trial"),
    reduce: arnOf("reduce"),
    aggregate: arnOf("aggregate"),
  };
  const definition = stateMachineDefinition({
    functionArns,
    bucketName: bucket.bucketName,
    partition: stack.partition,
    maxConcurrency: settings.maxConcurrency,
  });

  // Under any other prefix, each group is added to a policy of the account's that holds only 5,120 characters.
  const logs = expiringLogs(scope, `/aws/vendedlogs/states/${stack.stackName}-${scope.node.addr.slice(-8)}`);
  const machine = new StateMachine(scope, "StateMachine", {
    definitionBody: DefinitionBody.fromString(JSON.stringify(definition)),
    logs: { destination: logs, level: LogLevel.ERROR },
  });
  machine.addToRolePolicy(new PolicyStatement({ actions: ["lambda:InvokeFunction"], resources: everyVersion }));
  for (const statement of statementsFor(bucket, ACCESS.stateMachine)) machine.addToRolePolicy(statement);

  // A policy of its own, because the machine waits for its role's default policy, and this one needs the machine's name.
  const executions = (suffix: string): string =>
    stack.formatArn({
      service: "states",
      resource: "execution",
      resourceName: machine.stateMachineName + suffix,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
  machine.role.attachInlinePolicy(
    new Policy(scope, "Children", {
      statements: [
        new PolicyStatement({ actions: ["states:StartExecution"], resources: [machine.stateMachineArn] }),
        new PolicyStatement({
          actions: ["states:DescribeExecution", "states:StopExecution"],
          resources: [executions(":*"), executions("/*")],
        }),
        new PolicyStatement({ actions: ["states:RedriveExecution"], resources: [executions("/*")] }),
      ],
    }),
  );

  Validations.of(scope).acknowledge(
    {
      id: "AwsSolutions-SF1",
      reason: "Only errors are logged. Logging every event of a million children would cost more than their trials.",
    },
    {
      id: "AwsSolutions-SF2",
      reason: "X-Ray does not trace the children of a distributed map, and each function logs its run id.",
    },
    {
      id: "AwsSolutions-IAM5",
      reason:
        "Wildcards stand for run ids, its functions' versions and the machine's own executions. Log delivery takes no resource.",
    },
  );
  return machine;
}
