// What a model adds to the commands and the report. It is loaded at every start, so anything heavy waits behind an `import()`.
import type { CsvValue } from "../../input/csv-line.js";
import type { InputFiles } from "../../input/files.js";
import type { Json } from "../../input/located.js";
import type { PartReading } from "./part-reader.js";
import type { Reporter } from "./reporter.js";
import type { Scoring } from "./scoring.js";

/** An option: a key in the library and in an execution's input, and a flag of the same name in kebab case. */
export interface Flag {
  help: string;
  /** Absent for a switch. `shown` stands for the value in the help. */
  value?: { shown: string } & (
    | { kind: "whole" | "text" | "years" }
    | { kind: "names"; example: string }
    | { kind: "choice"; choices: readonly [string, ...string[]] }
  );
  /** A switch that is on unless `--no-…` is given. */
  isOn?: boolean;
}

export type Flags<Options, Each = Flag> = { readonly [Name in keyof Options]-?: Each };

/** For the models that take `years`. */
export const YEARS: Flag = {
  help: "the years to report (default: 2020-2040, or all that a campaign simulates)",
  value: { shown: "first-last", kind: "years" },
};

/** What `init --example` writes. */
export interface Example {
  /** What the help calls it, if not by its name. */
  noun?: string;
  /** Each folder under examples/ that is copied, and where to. */
  folders: Readonly<Record<string, string>>;
  /** What is then given to `run`. */
  input: string;
  /** Unless `--csv` is given, its files are packed into one workbook, which has this name by default. */
  workbook?: { name: string; pack(files: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> };
}

/** A kind of folder that is run as a study, with no study file. */
export interface StudyFolder {
  /** To finish the sentence "Give Carecast …". */
  takes: string;
  recognises(files: InputFiles, path: string): Promise<boolean>;
  /** The study that it stands for. */
  study: Json;
  /** The help of `init --from`. */
  help: string;
  /** The text of a study file in the folder `from` that runs it. `readings` have read as much of it as they could. */
  studyFile(readings: readonly PartReading[], folder: string, from: string): Promise<string>;
}

export interface Front<Own = object, Options = unknown, View = unknown, ExampleName extends string = string> {
  /** The options of `run` and `validate`. */
  options: Flags<Options>;
  /** The options of `trial`, which `describeTrial` is given. Of those that print a report, one is taken at a time. */
  views?: Flags<View, Flag & { isReport?: boolean }>;
  examples?: Record<ExampleName, Example>;
  help?: {
    /** What `run` takes. */
    input?: string;
    /** A value for `--set`. */
    set?: string;
    /** What `trial` prints. */
    trial?: string;
    /** A heading, and a new user's first commands. */
    start?: readonly string[];
    /** Of the argument of `init`, and of its `--csv`. */
    init?: { target: string; csv: string };
  };
  loadReporter?(): Promise<Reporter<Own>>;
  /** False if the inputs replace every draw by its centre. */
  isRandom?(inputs: Own): boolean;
  /** Its input cannot define scenarios, so the command that repeats a run of it alone names none. */
  hasNoScenarios?: boolean;
  /** Finds the text that shows a JSON file to be the model's own input, and no study. */
  ownJson?: RegExp;
  folder?: StudyFolder;
  /** For `trial --inputs`: the JSON files with which another program runs a trial, and what was changed for its sake. */
  trialInputs?: {
    help: string;
    howToRun: readonly [lead: string, command: string];
    of(inputs: Own, scenario: string, luck: number): { files: ReadonlyMap<string, Json>; changes: string[] };
  };
  /** For `score`. The part's `fitting` must then have an `observer`. */
  scoring?: Scoring<Own>;
  /** For `export --per-trial`, in place of the stored measures: rows that are made from each trial's whole result. */
  trialRows?: {
    columns: string[];
    /** What stands for a blank. */
    missing: string;
    /** What they hold, to finish "Its … were not stored". */
    what: string;
    of(result: unknown, trial: { scenario: string; point: number; trial: number }): CsvValue[][];
  };
}
