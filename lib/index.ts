// The public library. Whatever is exported here keeps working in every later release.
export { init, type InitOptions, type Starter } from "./api/init.js";
export { resume, run, type RunOptions, type RunResult, validate } from "./api/run.js";
export { type ListOptions, listRuns, type RunStatus, status } from "./api/status.js";
export { trial, type TrialOptions } from "./api/trial.js";
export { CarecastError, InputError, type Place, type Problem } from "./errors.js";
export type { WorkforceTrial } from "./models/workforce/engine/result.js";
export type { Progress } from "./run/complete.js";
export { RunStoppedError } from "./run/local.js";
export type { RunRecord } from "./run/record.js";
export { VERSION } from "./version.js";
