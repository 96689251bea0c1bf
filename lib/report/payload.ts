// The data that a report carries: all that its script knows of the run.
import type { Finding, ParameterFit, Range, Target, WaveSummary } from "../fit/terms.js";
import type { EventFlow, Names, Section, WorkbookFacts } from "../models/kit/sections.js";
import type { Decision } from "../value/terms.js";

export type { EventFlow, Names, WorkbookFacts };

export type Cell = string | number | null;
export type Row = Record<string, Cell>;

export type TableName = "points" | "tornado" | "sobol" | "staffing" | "shortages" | "places";

/** Rows without their keys, which would take most of the room. */
export interface Table {
  columns: string[];
  rows: Cell[][];
}

/** A sweep point's number, `WHOLE`, or the label of a group of places. */
export type Point = number | string;

/** All places together. */
export const WHOLE = "all";

/** How many cases keep more than their main result. */
export const DETAILED_CASES = 12;

export const STATISTICS = ["mean", "p05", "p25", "p75", "p95"] as const;

/** One series of summary.csv. Its periods follow each other from the start of `firstYear`. */
export interface Curve extends Record<(typeof STATISTICS)[number], number[]> {
  measure: string;
  group: string;
  firstYear: number;
  /** Only where the years do not simply count up, as when a campaign's step is longer than a year. */
  years?: number[];
  isMonthly?: boolean;
}

/** One scenario at one sweep point, or its total over some places. */
export interface Case {
  point: Point;
  scenario: string;
  /** The mean, 5th and 95th percentile of the focus. */
  outcome?: [mean: number, p05: number, p95: number];
  curves: Curve[];
  /** Whether series were left out to keep the page small. */
  isAbridged: boolean;
}

export interface Difference {
  base: { point: number; scenario: string };
  other: Difference["base"];
  years: { year: number; difference: number; low: Cell; high: Cell; chanceHigher: number }[];
}

export interface Demography {
  scenario: string;
  /** Trial 1's people, in five-year age groups. */
  pyramids: { year: number; female: number[]; male: number[] }[];
  /** The measure is the kind of rate, and the group is its age band. */
  rates: Curve[];
  rateTrials: number;
}

export interface Remark {
  place: string;
  problem: string;
  remedy: string;
}

/** Warnings or notes of one kind. */
export interface RemarkGroup {
  gravity: "grave" | "minor" | "note";
  count: number;
  first: Remark[];
}

/** A target of a calibration. Each list is a middle, and the two ends of an interval. */
export interface Observation extends Pick<Target, "year" | "month"> {
  use: Target["use"] | "not counted";
  observed: number[];
  after: number[];
  before?: number[];
  error: number;
  isCovered: boolean;
}

export interface ObservedSeries extends Pick<Target, "measure" | "group" | "place" | "sex" | "age"> {
  isShare?: boolean;
  observations: Observation[];
}

export interface Fit {
  members: number;
  widen: number;
  /** Whether any target has a weight other than 0 or 1. */
  isWeighted: boolean;
  /** How many waves had overrides of their own. */
  earlyWaves: number;
  series: ObservedSeries[];
  parameters: (Omit<Range, "at"> & ParameterFit)[];
  waves: WaveSummary[];
  findings: Finding[];
}

export interface ShownDecision extends Decision {
  point: number;
  /** By strategy: some of its draws, against the first strategy's. */
  clouds: { extraCost: number[]; dalysAverted: number[] }[];
  warnings: Remark[];
}

/** A page with a decision alone. */
export interface DecisionPayload {
  title: string;
  decision: ShownDecision;
  facts: [label: string, value: string][];
}

export interface Payload {
  title: string;
  description?: string;
  trials: number;
  scenarios: string[];
  pointCount: number;
  headline: { title: string; measure: string; group: string; isShare?: boolean; isTotal?: boolean };
  focus: { measure: string; group: string; year: number };
  margin?: number;
  cases: Case[];
  sweepKind?: string;
  totals: Case[];
  differences: Difference[];
  /** Empty for a campaign alone. */
  workbooks: WorkbookFacts[];
  /** By scenario, its place among `workbooks`. */
  workbookOf: number[];
  /** For a user's own model, of which nothing is known but its measures. `isPartial`: not every trial has the focus. */
  own?: { isPartial: boolean };
  /** False if every draw was replaced by its centre. */
  isRandom: boolean;
  parameterSets?: { file: string; rows: number };
  fit?: Fit;
  /** For a study with `economics`: those of its first points. */
  decisions?: ShownDecision[];
  tables: Record<TableName, Table>;
  /** The tables above that lack some rows of their file, or all. */
  cutTables: { name: TableName; path: string }[];
  demography: Demography[];
  flows: EventFlow[];
  flowCount: number;
  /** The models' own. */
  sections: Section[][];
  /** By scenario, its place among `sections`. */
  sectionsOf: number[];
  refresh?: {
    since: string;
    resultsVersionBefore?: number;
    files: string[];
    valuesChanged: number;
    values: Row[];
    headline: { scenario: string; year: number; before: number; after: number }[];
  };
  /** Of cells that hold #N/A. */
  unavailable?: RemarkGroup;
  /** The gravest first. */
  remarks: RemarkGroup[];
  remarkKinds: number;
  assumptions: string[];
  facts: [label: string, value: string][];
  inputs: { path: string; bytes: number; sha256: string }[];
  command: string;
}

/** Five significant digits, or the nearest whole number if that has more. */
export function rounded(value: number): number {
  return Number.isInteger(value) || Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(5));
}
