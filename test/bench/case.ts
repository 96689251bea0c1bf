/** The program that a case is compared with. */
export interface Peer {
  /** What the reader should know about the comparison. */
  note: string;
  secondsPerTrial: number;
}

/** One run of the command line, timed from start to exit. */
export interface BenchCase {
  name: string;
  /** From the project's root. The case is skipped if this is absent. */
  input: string;
  options?: string[];
  /** For each scenario. */
  trials: number;
  workers: number;
  peer?: Peer;
  /** An earlier case that this one's time is set against. */
  comparedWith?: string;
}
