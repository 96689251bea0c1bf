// The public library. Whatever is exported here keeps working in every later release.
export type { Comparison } from "./analysis/compare.js";
export { compare, type CompareOptions } from "./api/compare.js";
export { exportRun, type ExportOptions } from "./api/export.js";
export { init, type InitOptions, type Starter } from "./api/init.js";
export { report, type ReportOptions } from "./api/report.js";
export { score, type Score, type ScoreOptions } from "./api/score.js";
export { serve, type ServeOptions, type Serving } from "./serve/serve.js";
export { pull, type PullOptions, push, type PushOptions, share, type ShareOptions } from "./api/sharing.js";
export type { SharedLinks } from "./cloud/client/types.js";
export type { Estimate } from "./cloud/estimate.js";
export { estimateRun, resume, type ResumeOptions, run, type RunOptions, type RunResult, validate } from "./api/run.js";
export { cancel, type ListOptions, listRuns, type RunStatus, status } from "./api/status.js";
export { trial, type TrialOptions } from "./api/trial.js";
export { type TrialInputs, type TrialInputsOptions, writeTrialInputs } from "./api/trial-inputs.js";
export { type Value, value, type ValueOptions } from "./api/value.js";
export { defineModel, type ModelDefinition, type Random, type RandomStream, type TrialContext } from "./code/define.js";
export { CarecastError, InputError, type Place, type Problem } from "./base/errors.js";
export type { WorkforceTrial } from "./models/workforce/engine/result.js";
export type { Progress } from "./run/progress.js";
export { RunStoppedError } from "./run/local.js";
export type { RunRecord } from "./run/format/record.js";
export { VERSION } from "./base/version.js";
export type { InsetChart } from "./models/campaign/output/inset-chart.js";
export {
  and,
  hasIntervention,
  hasIP,
  isCircumcised,
  isHivPositive,
  isOnART,
  isPostDebut,
  isPregnant,
  not,
  or,
  type Targeting,
  type TargetingJson,
  type TestHistory,
} from "./targeting/builder.js";
export { parseTargeting } from "./targeting/notation.js";
