// What the runner needs from a model, and all that it knows of one.
import type { CodeIdentity, RecordValue } from "../code/code.js";
import type { MeasureSettings } from "../code/define.js";
import type { Place } from "../base/errors.js";
import type { InputFiles } from "../input/files.js";
import type { Problems } from "../input/problems.js";
import type { Arena } from "../stats/arena.js";
import type { Statistics } from "../stats/statistics.js";

export interface Period {
  year: number;
  /** 1 to 12. Absent for a whole year. */
  month?: number;
}

/** One quantity over time. Each period is one column of values, with a value for each trial. */
export interface Series {
  measure: string;
  group: string;
  periods: readonly Period[];
  /** `summary` goes to summary.csv, `table` only to the model's tables, and `internal` only to derivations. */
  use: "summary" | "table" | "internal";
}

/** Receives one column. Each of `values` counts `repeats` times. The array is only good during the call. */
export type ColumnSink = (series: Series, period: number, values: Float64Array, repeats?: number) => void;

/** Series that cost less to work out again, from a few stored columns and their own random streams, than to store. */
export interface Derivation {
  /** Every trial gives the same values, whatever it reads, so that one can stand for all. */
  readonly isConstant?: boolean;
  /** The stored series that it starts from. */
  reads: Series | undefined;
  series: readonly Series[];
  /** `columns` holds trials `firstTrial` onward of `reads`, and may be overwritten. */
  derive(trials: { firstTrial: number; count: number }, columns: Float64Array[], arena: Arena, sink: ColumnSink): void;
}

export interface OutputTable {
  name: string;
  columns: readonly string[];
  rows: readonly (readonly (string | number)[])[];
}

/** Which form of a trial's result is wanted. Each model declares its own keys. */
export type TrialView = object;

/** A file that one trial writes. `name`, such as ReportHIVByAgeAndGender, has no ending. */
export interface TrialReport {
  name: string;
  /** CSV, in pieces that may each be large. */
  pieces: readonly string[];
}

/** Runs the trials of a model that names its measures as it goes. */
export interface Recorder {
  /** What is declared of some of them. The first that is recorded is the main result. */
  readonly measures: ReadonlyMap<string, MeasureSettings>;
  /** @throws {TrialFailure} */
  run(trial: number, record: RecordValue): void;
}

/** How much of a trial two simulations have in common. */
export interface Shared {
  steps: number;
  /** A sentence on what prevents more. */
  obstacle?: string;
}

export interface Starts {
  begin(trial: number): Underway;
  /** Takes what `save` gave in this same case, for a trial begun in the same way. Throws on bytes that it cannot use. */
  restore(trial: number, saved: Uint8Array): Underway;
}

/** Lets the runner stop a trial between steps, to copy it for another case or to save it. */
export interface Course extends Starts {
  /** For trials that keep their whole result too, as their copies then do. They may run for more than `steps`. */
  readonly describing: Starts;
  readonly steps: number;
  /** For messages, such as "2022". Takes 0 to `steps`. */
  nameOf(step: number): string;
  /** Roughly what share of a trial's time has passed by that step, if its steps are not all alike. */
  workBefore?(step: number): number;
  /** For how many steps this trial must be the same here and in `other`, which is another case of the same run. */
  sharedWith(other: Simulation, trial: number): Shared;
}

/** A trial between two steps. */
export interface Underway {
  /** How many steps have been run. */
  readonly step: number;
  /** Runs up to that step or the trial's end, or until `shouldPause`, which is asked between steps, gives true. */
  advance(toStep: number, shouldPause?: () => boolean): void;
  /** A copy that goes on as the same trial of `other`. Only at a step that the two share. */
  fork(other: Simulation): Underway;
  /** Leaves the trial able to go on. */
  save(): Uint8Array;
  /** Runs the rest, and gives exactly what `runTrial`, or `runReporting` if there is one, would have. */
  finish(values: Float64Array): TrialReport[] | undefined;
  /** After `finish`, for a trial of `describing`: exactly what `describeTrial` gives for an empty view. */
  whole(): unknown;
}

export interface Footprint {
  bytes: number;
  seconds: number;
}

export interface Variants {
  /** Among so many trials, one for each input. The largest is likely to be among the `extreme`. */
  among(trials: number): { extreme: number[]; others: number[] };
  footprintOf(trial: number): Footprint;
}

/** One scenario of a model, made ready for a seed. A trial is a pure function of its number, which starts at 1. */
export interface Simulation {
  /** What is stored for each trial, in the order in which `runTrial` writes it. */
  readonly stored: readonly Series[];
  readonly derivations: readonly Derivation[];
  /** The series that answers the user's question, and its title in plain words. */
  readonly headline: { title: string; series: Series; isShare?: boolean };
  /** Roughly what one trial needs on one core. Absent if trials are always small. */
  readonly footprint?: Footprint;
  /** Present if trials have inputs of their own, and so may differ in size. `footprint` is then the first's. */
  readonly variants?: Variants;
  /** With this, the runner works out `stored`, `headline`, `runTrial` and `describeTrial` from what trials record. */
  readonly recorder?: Recorder;
  /** Offered by a model whose trials go step by step. */
  readonly course?: Course;
  runTrial(trial: number, values: Float64Array): void;
  /** Offered by a model that is faster on many trials at once. It must give the same numbers as `runTrial`. */
  runTrials?(trials: { firstTrial: number; count: number }, columns: readonly Float64Array[]): void;
  /** Present if reports were asked for. Runs a trial as `runTrial` does, and gives them. */
  runReporting?(trial: number, values: Float64Array): TrialReport[];
  /** The id of a trial's parameter set, and which use of that set it is, from 1. By default its own number, and 1. */
  identify?(trial: number): { id: number; replicate: number };
  /** Runs a trial as `runTrial` does, and gives its whole result as well. */
  describeTrial(trial: number, values: Float64Array, view: TrialView): unknown;
  tables(statisticsOf: (series: Series) => readonly Statistics[]): OutputTable[];
}

export type InputValue = string | number | boolean;

/** A change to the input values that a PATH names. `*` in the path stands for any text. */
export interface Override {
  path: string;
  value: InputValue;
  /** The value is a factor for the input's own. */
  scales?: boolean;
  /** Where the user asked for it. */
  at: Place;
}

/** Which measure a stopping rule, a sensitivity analysis or a comparison is about. */
export interface MeasureChoice {
  /** As in summary.csv. The run's main result by default. */
  measure?: string;
  /** `all` by default, or the measure's only group. */
  group?: string;
  /** The last by default. */
  year?: number;
}

/** Settings of the runner, which a study file may hold too. */
export interface RunSettings extends MeasureChoice {
  /** For each scenario and point. 100 by default. With `precision`, the first round. */
  trials?: number;
  /** 12345 by default. */
  seed?: number;
  /** `full` stores every trial's whole result. By default a trial is run again when more is asked of it. */
  keep?: "summary" | "full";
  /** Add trials until the 95 % margin of the measure's mean is within this share of it, such as 0.01. */
  precision?: number;
  /** Where `precision` gives up. 10,000 by default. */
  maxTrials?: number;
}

export interface OwnSettings extends RunSettings {
  /** By flag, where the input gives each. */
  places: Record<string, Place>;
}

/** The settings that any model may interpret. Each declares its others, which the runner only passes on. */
export interface ModelOptions {
  /** The scenarios to run. All by default. */
  scenarios?: readonly string[];
  /** The first and last reported year. 2020 to 2040 for a workbook by default. */
  years?: readonly [first: number, last: number];
  /** Input values to replace, by PATH, such as `{ "scenario/BaselinePop": 20000 }`. */
  set?: Readonly<Record<string, InputValue>>;
  /** The reports to write for every trial, under `reports/`. */
  reports?: readonly string[];
}

/** The part of a model that parses users' files. It is loaded apart, so that trial workers do not carry it. */
export interface ModelReader<Prepared, Options = unknown> {
  /** Reports what cannot be read, and carries on as far as it can so that `check` can add its findings. */
  read(
    files: InputFiles,
    path: string,
    options: ModelOptions & RunSettings & Options,
    problems: Problems,
  ): Promise<Prepared>;
}

/** `Prepared` is the input after reading. It must survive JSON, since it is stored with the run. */
export interface Model<Prepared = unknown, Options = unknown> {
  readonly name: string;
  /** Raised whenever a seed gives other numbers, so that trials from two versions are never mixed. */
  readonly resultsVersion: number;
  /** In its place, for a model whose version depends on the engines that an input uses. */
  resultsVersionOf?(prepared: Prepared): number;
  /** What it takes, to finish the sentence "Give Carecast …". */
  readonly takes: string;
  /** The options that apply to it, besides `scenarios` and `set`. */
  readonly options: readonly string[];
  recognises(files: InputFiles, path: string): Promise<boolean>;
  loadReader(): Promise<ModelReader<Prepared, Options>>;
  /** Gives a changed copy. */
  override(prepared: Prepared, overrides: readonly Override[], problems: Problems): Prepared;
  /** Every input value by its PATH, so that two runs can be told apart. */
  inputValues(prepared: Prepared): Map<string, InputValue>;
  check(prepared: Prepared, problems: Problems): void;
  /** What was made up for want of input, in sentences. */
  assumptions?(prepared: Prepared): string[];
  scenarios(prepared: Prepared): string[];
  /** The number of sweep points. 1 if absent. */
  points?(prepared: Prepared): number;
  /** What the input itself asks for. The caller's options beat it. */
  runSettings?(prepared: Prepared): OwnSettings;
  /** The settings in force, defaults included, for the record. */
  settings(prepared: Prepared): ModelOptions & Options;
  /** What the input calls itself, for the report. By default its file gives the name. */
  titleOf?(prepared: Prepared): { name?: string; description?: string };
  /** For a model whose trials run its user's code. */
  codeOf?(prepared: Prepared): CodeIdentity | undefined;
  /** Takes only input that passed `check`. */
  simulation(prepared: Prepared, scenario: string, seed: number, point?: number): Simulation;
}
