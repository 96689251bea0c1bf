// What a calibration is asked, and what it finds. All of it is plain data, and is stored with the run.
import type { Place } from "../base/errors.js";

/** One observation that the model is to match. It has either `sd` or `sample`. */
export interface Target {
  measure: string;
  group: string;
  year: number;
  month?: number;
  value: number;
  sd?: number;
  /** For a share that was found in a survey: its effective sample size. */
  sample?: number;
  /** Its variance is divided by this. With 0 it does not count. */
  weight: number;
  /** `held out` only tests the fit. `earlier` is already in the ensemble that the fit starts from. */
  use: "fitted" | "held out" | "earlier";
  /** The parts of `group`, where they are known. `age` is such as 15-49. */
  place?: string;
  sex?: string;
  age?: string;
  at: Place;
}

/** A parameter to fit. Before any data it is uniform between its bounds, or its logarithm is. */
export interface Range {
  name: string;
  low: number;
  high: number;
  isLog?: boolean;
  isWhole?: boolean;
  at: Place;
}

export interface FitQuestion {
  ranges: Range[];
  targets: Target[];
  /** How many times the members are moved. They are then run once more. */
  waves: number;
  /** A factor on every target's standard deviation. */
  widen: number;
  /** Whether the observations hold as much chance as one run of the model, beside their own errors. */
  holdsChance?: boolean;
}

/** A member's place in the ranges, by parameter. Before any data, each number is standard normal. */
export type Position = number[];

/** What a member's run gave for each target, or why it gave nothing. */
export type Outcome = { values: number[] } | { failure: string };

/** A wave that has been run. Both lists are by member. */
export interface Wave {
  positions: Position[];
  outcomes: Outcome[];
}

export interface WaveSummary {
  /** From 1. The last is the run of the final members. */
  wave: number;
  members: number;
  failed: number;
  diedOut: number;
  /** The mean squared standardised error of the fitted targets, as the median over members. About 1 is good. */
  misfit?: number;
  heldOutMisfit?: number;
  /** The labs' score, as the median over members, where the targets are a form's. */
  score?: number;
}

export interface Spread {
  p05: number;
  p25: number;
  p50: number;
  p75: number;
  p95: number;
}

export interface TargetFit {
  /** The observation's own 95 % interval. */
  low: number;
  high: number;
  /** Absent if no member of the first wave ran. */
  before?: Spread;
  after: Spread;
  /** The ensemble's median less the observation, in units of the observation's error and the ensemble's together. */
  error: number;
  /** Whether the observation lies within the 90 % interval that those two errors together give. */
  isCovered: boolean;
}

export interface ParameterFit {
  before: Spread;
  after: Spread;
  /** Members in each of 20 equal parts of the range, on its own scale. */
  countsBefore: number[];
  countsAfter: number[];
  /** The spread of positions after, as a share of that before. */
  narrowing: number;
  verdict: "learnt" | "uninformed" | "at lower bound" | "at upper bound" | "collapsed";
}

/** Something that a reader must know before believing the fit. */
export interface Finding {
  kind: "poor fit" | "noisy" | "poor forecast" | "at bound" | "uninformed" | "collapsed" | "lost members" | "unsettled";
  level: "warning" | "note";
  /** The parameters or targets that it is about. */
  names: string[];
  problem: string;
  remedy: string;
}

/** `targets` and `parameters` are in the question's order. */
export interface Diagnosis {
  targets: TargetFit[];
  parameters: ParameterFit[];
  findings: Finding[];
}

/** The contents of calibration/fit.json. */
export interface FitAccount {
  question: FitQuestion;
  waves: WaveSummary[];
  /** How many members the final ensemble has, after those that failed or died out are left out. */
  members: number;
  diagnosis: Diagnosis;
}
