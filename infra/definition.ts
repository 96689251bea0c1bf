// The state machine, in plain States Language. CDK's own map construct would grant it the whole bucket.
import { LAMBDA_SECONDS, LASTING_ERRORS } from "../lib/cloud/protocol.js";

export type FunctionName = "plan" | "trial" | "reduce" | "aggregate";

export interface DefinitionInputs {
  functionArns: Record<FunctionName, string>;
  bucketName: string;
  partition: string;
  maxConcurrency: number;
}

type Json = Record<string, unknown>;

// A few failed items leave the other trials to finish. More suggest a common fault, and stop the spending.
const TOLERATED_FAILURES = 20;

const EXPRESS_THROTTLING = { IntervalSeconds: 1, BackoffRate: 1.5, MaxDelaySeconds: 8, MaxAttempts: 30 };
const STANDARD_THROTTLING = { IntervalSeconds: 2, BackoffRate: 2, MaxDelaySeconds: 120, MaxAttempts: 100 };

export function stateMachineDefinition({
  functionArns,
  bucketName,
  partition,
  maxConcurrency,
}: DefinitionInputs): Json {
  const invoke = (name: FunctionName, throttling: Json, rest: Json): Json => ({
    Type: "Task",
    Resource: functionArns[name],
    TimeoutSeconds: LAMBDA_SECONDS + 30,
    Retry: [
      { ErrorEquals: LASTING_ERRORS, MaxAttempts: 0 },
      { ErrorEquals: ["Lambda.TooManyRequestsException"], ...throttling, JitterStrategy: "FULL" },
      // A timeout is paid for in full, and will most likely happen again.
      { ErrorEquals: ["Sandbox.Timedout", "States.Timeout"], MaxAttempts: 1, JitterStrategy: "FULL" },
      { ErrorEquals: ["States.ALL"], IntervalSeconds: 2, BackoffRate: 2, MaxAttempts: 3, JitterStrategy: "FULL" },
    ],
    ...rest,
  });

  // Maps have no Retry, which would repeat every child, and no Catch, which would defeat redrive.
  const map = (label: string, name: FunctionName, type: "EXPRESS" | "STANDARD"): Json => ({
    Type: "Map",
    Label: label,
    ItemReader: {
      Resource: `arn:${partition}:states:::s3:getObject`,
      ReaderConfig: { InputType: "JSON" },
      Parameters: { Bucket: bucketName, "Key.$": "$.items" },
    },
    ItemSelector: { "runId.$": "$.runId", "execution.$": "$$.Execution.Name", "item.$": "$$.Map.Item.Value" },
    ItemProcessor: {
      ProcessorConfig: { Mode: "DISTRIBUTED", ExecutionType: type },
      StartAt: `${label} item`,
      States: {
        [`${label} item`]: invoke(name, type === "EXPRESS" ? EXPRESS_THROTTLING : STANDARD_THROTTLING, { End: true }),
      },
    },
    MaxConcurrency: maxConcurrency,
    ...(name === "trial" && { ToleratedFailureCount: TOLERATED_FAILURES }),
    // Without a writer the map would return every child's output, and overflow on a large run.
    ResultWriter: {
      Resource: `arn:${partition}:states:::s3:putObject`,
      Parameters: { Bucket: bucketName, "Prefix.$": "$.results" },
    },
    ResultPath: null,
    Next: "Aggregate",
  });

  const routes = {
    express: "ShortTrials",
    standard: "LongTrials",
    gather: "Reduce",
    summarise: "Reduce",
    refused: "Refused",
  };
  return {
    Comment: "Runs Carecast trials and aggregates their intervals.",
    StartAt: "Plan",
    States: {
      Plan: invoke("plan", STANDARD_THROTTLING, {
        Parameters: { "request.$": "$", "execution.$": "$$.Execution" },
        Next: "What next",
      }),
      "What next": {
        Type: "Choice",
        Choices: Object.entries(routes).map(([next, Next]) => ({ Variable: "$.next", StringEquals: next, Next })),
        Default: "Done",
      },
      ShortTrials: map("ShortTrials", "trial", "EXPRESS"),
      LongTrials: map("LongTrials", "trial", "STANDARD"),
      Reduce: map("Reduce", "reduce", "STANDARD"),
      Aggregate: invoke("aggregate", STANDARD_THROTTLING, {
        Parameters: { "state.$": "$", "execution.$": "$$.Execution" },
        Next: "What next",
      }),
      Refused: { Type: "Fail", Error: "InputError", CausePath: "$.cause" },
      Done: { Type: "Succeed" },
    },
  };
}
