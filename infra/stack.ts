import { type App, Stack, type StackProps, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { DEFAULT_STACK } from "../lib/cloud/protocol.js";
import { Carecast } from "./carecast.js";

/** The stack that the `carecast` key of cdk.json describes. cdk-nag checks it at every synthesis. */
export function carecastStack(app: App, stackProps?: StackProps): Stack {
  const context: unknown = app.node.tryGetContext("carecast") ?? {};
  // Context from the command line arrives as text.
  const { stackName = DEFAULT_STACK, ...props } = typeof context === "string" ? JSON.parse(context) : context;
  const stack = new Stack(app, stackName, {
    description: "Carecast: distributed trials and their results",
    ...stackProps,
  });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  return Stack.of(new Carecast(stack, "Carecast", props));
}
