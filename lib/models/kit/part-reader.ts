// How a model's share of a study file is read. The study reads all else: scenarios, sweeps, tables and run settings.
import type * as z from "zod";
import type { Located } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import type { InputValue, Override } from "../model.js";
import type { Axis, Change } from "../paths.js";
import type { Form } from "./fitting.js";
import type { Reading } from "./reading.js";
import type { ColumnGuide, NamedChanges, Placed, PlacesModel, ScenarioColumn } from "./table-rules.js";
import type { Entry } from "./table.js";

export interface PartReader<Keys = object, Own = object> {
  /** The top-level keys that it adds to a study file. Each must be optional. */
  readonly keys: Readonly<Record<string, z.ZodType>>;
  /** The least study that uses it, for messages, such as `model: outbreak.mjs`. */
  readonly sample?: string;
  readonly spelling?: Spelling;
  readonly scenarioColumn?: ScenarioColumn;
  /** Reports keys that do not go together, before any file is opened. It is called for every study. */
  checkKeys?(reading: Reading<Keys>): void;
  /** Undefined if the part has nothing to do with this study. */
  open(reading: Reading<Keys>): Promise<PartReading<Own> | undefined> | PartReading<Own> | undefined;
}

/** How people write a part's values, where the schema cannot say. */
export interface Spelling {
  /** The last words of keys and PATHs whose values are shares, and so may be written as 5%. */
  shares?: readonly string[];
  /** The top-level keys that hold large numbers, which a comma splits in YAML. */
  amounts?: readonly string[];
  /** By top-level key whose values have several forms: the remedy for a key that no form has, if there is a special one. */
  forms?: Readonly<Record<string, (key: string) => string | undefined>>;
}

/**
 * One study being read. It goes in three steps, each taken for all parts before the next, and each gives fields to add
 * to the inputs. Only the first is required.
 */
export interface PartReading<Own = object> {
  /** Reads the files that its keys name. */
  read(cases: Cases): Promise<Own> | Own;
  /** Adds what depends on the sweep. The study's `set` is applied after it. */
  afterSweep?(inputs: Own, cases: SweptCases): Promise<Own> | Own;
  /** Adds what depends on the size of the study. `rowTrials` is absent if there are no parameter sets. */
  finish?(inputs: Own, size: { cases: number; rowTrials?: number }): Own;
  readonly paths?: PathRules<Own>;
  readonly tables?: TableRules<Own>;
}

export interface Cases {
  /** The overrides of every case: the study's `set`, and then `--set`. */
  common: readonly Override[];
  /** Whether the study has scenarios of its own, among which `--scenario` then chooses. */
  hasScenarios: boolean;
  /** Those that are run. They start from the first model's own, so a model that has some asks only after its `read`. */
  scenarios(): readonly { overrides: readonly Override[] }[];
}

export interface SweptCases extends Cases {
  axes: readonly Axis[];
  /** Of a list of places: each one's values, by axis. */
  places?: readonly { values: readonly (InputValue | null)[] }[];
  /** The overrides of all points. */
  swept(): Override[];
}

/** Where a part's PATHs are more than names of one value each. They tell which of a study's changes undo others. */
export interface PathRules<Own> {
  /** The PATH that a name with no slash stands for in a table, a scenario or a sweep, if any. */
  pathOf?(name: string, inputs: Own): string | undefined;
  /** What a `*` may stand for. By default the PATHs of `inputValues`. */
  all?(inputs: Own): string[];
  /** The full PATHs of the values that a change names, where a value can be named in several ways. */
  targetsOf?(change: Change, inputs: Own, problems: Problems): string[];
  /** Whether a change chooses the files that other changes fall on. The study's `set` then waits for each case's choice. */
  choosesFiles?(change: Pick<Change, "path">): boolean;
  /** Whether a PATH stays as it is when the one that it begins with is replaced. */
  standsApart?(path: string, beginning: string): boolean;
  /** Whether all the trials of a case must have the same value there. */
  isForWholeCase?(path: string): boolean;
  /** The PATHs in which the model's own scenarios differ, and what to call those scenarios. */
  differences?(inputs: Own): { paths: string[]; between: string };
}

/** What a part knows of a study's tables. Of several parts, the first that has a rule is asked. */
export interface TableRules<Own> {
  /** The scenarios of a study that gives none. */
  findScenarios?(common: readonly Override[], read: ScenarioReader): Promise<NamedChanges[] | undefined>;
  /** The table of parameter sets of a study that names none. */
  findParameterSets?(inputs: Own): Promise<string | undefined>;
  /** Where the columns of the parameter sets go that are no PATHs. `tryOut` shows what a guide would do with them. */
  guideFor?(header: readonly Entry[], inputs: Own, tryOut: (guide: ColumnGuide) => Placed): Promise<ColumnGuide>;
  places?(inputs: Own): PlacesModel;
  /** Reads the form that a calibration names at `source`, and reports the targets that these inputs cannot give. */
  readForm?(source: Located, inputs: Own): Promise<Form>;
}

export type ScenarioReader = (reading: Reading, path: string) => Promise<NamedChanges[]>;
