import { Stack, Validations } from "aws-cdk-lib";
import { EventField, Rule, RuleTargetInput } from "aws-cdk-lib/aws-events";
import { SnsTopic } from "aws-cdk-lib/aws-events-targets";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Topic } from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { IStateMachine } from "aws-cdk-lib/aws-stepfunctions";
import type { Construct } from "constructs";

/** A topic that hears of every failed run. A rule does this and not a Catch, so that failed runs can be redriven. */
export function alertTopic(scope: Construct, machine: IStateMachine, emails: readonly string[]): Topic {
  const topic = new Topic(scope, "Alerts", { enforceSSL: true });
  for (const email of emails) topic.addSubscription(new EmailSubscription(email));
  // A policy of our own replaces the default one, which is what would have let alarms publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
      actions: ["sns:Publish"],
      resources: [topic.topicArn],
      conditions: { StringEquals: { "aws:SourceAccount": Stack.of(scope).account } },
    }),
  );
  Validations.of(topic).acknowledge({
    id: "AwsSolutions-SNS2",
    reason: "Alerts hold only names, and rules and alarms cannot publish under SNS's own key.",
  });

  const detail = (field: string): string => EventField.fromPath(`$.detail.${field}`);
  new Rule(scope, "FailedRuns", {
    eventPattern: {
      source: ["aws.states"],
      detailType: ["Step Functions Execution Status Change"],
      detail: { stateMachineArn: [machine.stateMachineArn], status: ["FAILED", "TIMED_OUT"] },
    },
  }).addTarget(
    new SnsTopic(topic, {
      message: RuleTargetInput.fromText(
        `A Carecast run ended as ${detail("status")}. Its execution gives the cause: ${detail("executionArn")}`,
      ),
    }),
  );
  return topic;
}
