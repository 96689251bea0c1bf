import type { Inputs } from "../../scripts/emod/inputs.js";

/** The program that a case is compared with. */
export interface Peer {
  /** What the reader should know about the comparison. */
  note: string;
  secondsPerTrial: number;
}

/** One run of the command line, timed from start to exit. */
export interface BenchCase {
  name: string;
  /** A path from the project's root, without which the case is skipped, or a maker of EMOD's files. */
  input: string | (() => Inputs);
  options?: string[];
  /** For each scenario. */
  trials: number;
  workers: number;
  peer?: Peer;
  /** EMOD runs the same files, once. */
  isBesideEmod?: boolean;
  /** In one trial. */
  personSteps?: number;
  /** An earlier case that this one's time and memory are set against. */
  comparedWith?: string;
}
