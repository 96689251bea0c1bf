// What the command line, the stack and its functions agree on.
import type { CodeIdentity } from "../code/code.js";
import type { Finding } from "../base/errors.js";
import type { Batch } from "../run/format/batches.js";
import type { Bundle } from "../run/course/bundle.js";
import type { MemberBatch } from "../run/format/waves.js";
import type { Job } from "../run/open/stages.js";

/** Raised when a command line and a stack of different releases could no longer work together. */
export const PROTOCOL = 1;
export const DEFAULT_STACK = "Carecast";
export const DEFAULT_MAX_COST = 5;

/** The top of the bucket. `work` is apart from `runs` because a lifecycle rule can only match the start of a key. */
export const PREFIX = { inputs: "inputs/", runs: "runs/", work: "work/", schedules: "schedules/" } as const;

export const OUTPUT = {
  bucket: "CarecastBucket",
  stateMachine: "CarecastStateMachine",
  settings: "CarecastSettings",
  alerts: "CarecastAlerts",
} as const;

export const LAMBDA_SECONDS = 900;
/** After this long, Reduce and Aggregate store how far they have come. The rest is for the step that is under way. */
export const WORK_SECONDS = 300;
/** When a trial is saved. The rest of a Lambda's 15 minutes, or an Express child's five, is for a step and for storing it. */
export const CHECKPOINT_SECONDS = { standard: 600, express: 100 } as const;
/** The most that AWS lets a new account give a Lambda. */
export const NEW_ACCOUNT_MEMORY_MB = 3008;
export const REDUCE_MEMORY_MB = NEW_ACCOUNT_MEMORY_MB;
/** What the construct has unless it is given otherwise. */
export const STACK_DEFAULTS = { maxConcurrency: 50, trialMemoryMb: 1769 } as const;

export interface StackSettings {
  protocol: number;
  productVersion: string;
  /** By model. */
  resultsVersions: Record<string, number>;
  maxConcurrency: number;
  trialMemoryMb: number;
  /** Absent from an older stack, which runs at `maxConcurrency` whatever the account's quota. */
  fitsQuota?: true;
  /** The `codeMark` of each model of its owner's. */
  codes?: string[];
}

/** The file, beside a function's own, that holds the code of those models. */
export const DEPLOYED_MODELS = "models.json";

/** Short, since the settings travel in a stack's output and a function's environment. */
export function codeMark({ fingerprint }: CodeIdentity): string {
  return fingerprint.slice(0, 16);
}

export function notDeployed({ file }: CodeIdentity): Finding {
  return {
    at: { file },
    problem:
      "This code is not what the stack has: it was never deployed, or it or something that it imports has changed.",
    remedy: `See that \`models\` in the stack's settings names ${file}, and run \`npx cdk deploy\`.`,
  };
}

/** Short enough to leave room for a suffix within an execution's 80 characters. */
export const RUN_ID = /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/;
export const SCHEDULE_NAME = /^[A-Za-z0-9][A-Za-z0-9_-]{0,39}$/;

/** How a run's work is shared out. None of it changes a result. */
export interface Sizing {
  trialsPerInvocation: number;
  /** On a trial Lambda. */
  secondsPerTrial: number;
  /** The memory, and so the speed, of the Lambda that `secondsPerTrial` is for. */
  memoryMb?: number;
  /** The size of one trial's reports, if it writes any. */
  reportBytes?: number;
  /** `staged` sends all work that follows the trials to maps, however little there is. */
  reduce: "auto" | "staged";
  /** Lambdas at once. Plan sets it only where the account's quota has no room for the stack's `maxConcurrency`. */
  concurrency?: number;
  /** For a model whose trials go by step. `trialsPerInvocation` then counts trial numbers, each of one case or more. */
  bundling?: Bundling;
  /** How long a Lambda runs such trials before it saves them, if not as long as it safely can. */
  checkpointSeconds?: number;
  /** For a calibration that has waves left. */
  memberTiming?: MemberTiming;
}

/** On a trial Lambda. */
export interface MemberTiming {
  secondsPerMember: number;
  /** In the waves that have overrides of their own. */
  secondsPerEarlyMember?: number;
}

/** How an execution stands in a calibration's waves. */
export interface Fitting {
  /** The version of Carecast that planned the execution. */
  release: string;
  /** In dollars: what it may cost, what its waves have cost so far, and what follows the last of them should. */
  limit: number;
  spent: number;
  afterwards: number;
  /** How many maps of members it has sent, and the latest. */
  maps: number;
  sent?: { wave: number; map: string; members: number };
}

export interface Bundling {
  /** The most cases of a trial that a Lambda has the memory for, and the most copies of it at once. */
  mostCases: number;
  mostCopies: number;
  /** How many Lambdas are to be kept busy. */
  lambdas: number;
  /** The most that a checkpoint should come to. */
  savedBytes: number;
  /** In an average item: the trials of all its cases, and how many whole trials they cost. */
  trials: number;
  work: number;
  /** The same cost for the largest item. */
  mostWork: number;
}

/** All that passes between states. Lists of work are in S3, so its size is the same for any run. */
export interface State {
  runId: string;
  next: "express" | "standard" | "gather" | "summarise" | "aggregate" | "done" | "duplicate" | "refused";
  /** The key of the next map's items. */
  items?: string;
  /** Where the next map writes its children's results. */
  results?: string;
  /** Why the run was refused. */
  cause?: string;
  sizing?: Sizing;
  /** Until the last wave of a calibration is closed. */
  fit?: Fitting;
  /** How often damaged trials have been run again. */
  repairs?: number;
  /** How often trials have been sent again because no Lambda was free. */
  throttledRounds?: number;
  /** The execution's redrive count when its trials were last listed. */
  redrives?: number;
  /** The trials that were stored then. */
  trialsDone?: number;
  /** The steps of all checkpoints then, and how many rounds have ended with fewer than they began with. */
  stepsSaved?: number;
  setbacks?: number;
  /** What a repair has still to do: check every file, run damaged trials again, or write the results as well. */
  repair?: "check" | "trials" | "results";
  /** Since the last map of trials: every block is stored, the stopping rule is content, or no map is left to send. */
  reached?: "blocks" | "last round" | "join";
  /** By kind of work, how much was done when it last went to a map. */
  sent?: Record<string, number>;
  /** Whether any map may have stored the results of jobs. */
  hasResults?: true;
  /** The name of what Aggregate stored when its time was up. */
  baton?: string;
}

export interface StagedJob {
  stage: string;
  job: Job;
  /** How often it has run out of time. */
  pauses?: number;
}

export type Item = (
  | { trials: Bundle[]; checkpointSeconds?: number; mostCopies?: number }
  | { members: MemberBatch }
  | { gather: Batch[] }
  | { jobs: StagedJob[]; round: string; isSliced: boolean }
) & {
  /** The same for all the items of one map of Reduce or of members. */
  map?: string;
  /** Its share of what S3 allows. */
  readsPerSecond?: number;
  /** The run's trials so far, if it has a stopping rule. A warm function then knows that its record is out of date. */
  planned?: number;
};

export interface ItemEvent {
  runId: string;
  execution: string;
  item: Item;
}

/** `$$.Execution`, from the context object of Step Functions. */
export interface Execution {
  Id: string;
  Name: string;
  StartTime: string;
  RedriveCount?: number;
}

/** Errors that another try cannot mend. */
export const LASTING_ERRORS: readonly string[] = ["InputError", "MissingTrialsError", "FailedTrialsError", "FitError"];
/** What Lambda calls an invocation that it killed for its memory. */
export const OUT_OF_MEMORY = "Runtime.OutOfMemory";
/** What it calls one whose process died, as Node's does when its heap is full. */
export const PROCESS_DIED = "Runtime.ExitError";
/** What Step Functions calls an invocation for which the account had no Lambda free. */
export const THROTTLED = "Lambda.TooManyRequestsException";
/** What a function calls every plea of S3's for fewer requests. */
export const SLOW_DOWN = "SlowDown";
