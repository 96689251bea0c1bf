// What `run` and `resume` take and give, wherever the trials are run.
import type { CloudOptions, PlaceOptions } from "../cloud/client/types.js";
import type { SavedTrial } from "../run/course/saved-trial.js";
import type { LocalOptions } from "../run/local.js";
import type { PlanOptions } from "../run/prepare.js";
import type { RunRecord } from "../run/format/record.js";

export interface RunResult {
  /** The run's folder, or its `s3://` address if it has not been fetched. */
  location: string;
  record: RunRecord;
  /** For a run fetched from AWS: its address there, and the size of the stored trials and reports that were not fetched. */
  cloud?: { location: string; bytesLeft: number; reportBytesLeft?: number };
}

export interface ExecutionOptions extends LocalOptions, CloudOptions, PlaceOptions {
  /** The folder for the run, or for the copy of a cloud run. By default one under `runs/`. */
  out?: string;
}

export interface ResumeOptions extends ExecutionOptions, Pick<PlanOptions, "skipFailed"> {
  /** The file of the model of your own that made the run. It is needed unless you made the run here. */
  model?: string;
  /** Check every file of a run, even a complete one, and make again what is missing, damaged or edited. */
  repair?: boolean;
  /** Told before any trial is run, if some are to go on from checkpoints. */
  onCheckpoints?: (saved: SavedTrial[], record: RunRecord) => void;
}

export interface RunOptions extends PlanOptions, ExecutionOptions {
  /** Run on AWS, and fetch the result. */
  cloud?: boolean;
  /**
   * Called once the input has passed its checks and the run exists, before any trial. `sharing` says in sentences which
   * steps a local run's cases share. For a cloud run they are among the estimate's `notes`.
   */
  onPlanned?: (planned: RunResult & { sharing?: string[] }) => void;
}
