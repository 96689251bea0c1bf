// What a model adds to the `score` command: how well a trial, or a report of one, fits its own kind of form.
import type { Place } from "../../base/errors.js";
import type { InputFiles } from "../../input/files.js";
import type { Json } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";

export interface AnalyzerScore {
  channel: string;
  distribution: string;
  provinciality: string;
  /** Absent if it takes every bin. */
  ageBins?: string[];
  weight: number;
  /** How many observations it takes, and how many of them have the lowest score that there is. */
  rows: number;
  floored: number;
  /** Its weight, times the weighted mean of its rows' scores. */
  score: number;
}

/** One observation under one analyzer. */
export interface RowScore {
  /** The analyzer's place in the form, from 1. */
  analyzer: number;
  channel: string;
  /** These four are as the form has them. */
  year: number;
  province: string;
  gender: string;
  ageBin: string;
  observed: number;
  model: number;
  score: number;
  isFloored: boolean;
  at: Place;
}

export interface TrialScore {
  total: number;
  /** In the form's order. */
  analyzers: AnalyzerScore[];
  rows: RowScore[];
}

export interface ReportFile {
  file: string;
  bytes: AsyncIterable<Uint8Array>;
}

/** A form that has been read. Faults go to the `problems` that it was read with. */
export interface Scorer<Own> {
  /** The model's value for each of the form's targets. Throws an `InputError` if the report lacks one. */
  valuesIn(report: ReportFile): Promise<number[]>;
  /** What `Fitting.observer` needs to give those values. */
  rulesFor(inputs: Own): Json;
  scoreOf(values: readonly number[]): TrialScore;
}

export interface Scoring<Own> {
  /** Of the command, and of its two arguments. */
  help: { command: string; form: string; report: string };
  /** What to do about floored rows. */
  whenFloored: string;
  read(files: InputFiles, path: string, problems: Problems): Promise<Scorer<Own>>;
}
