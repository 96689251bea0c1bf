// The terms in which a model says what the columns of a study's tables mean.
import type { Place } from "../../base/errors.js";
import type { Json } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import type { Override } from "../model.js";
import type { Axis, Change } from "../paths.js";
import type { Entry } from "./table.js";

export interface NamedChanges {
  name: string;
  overrides: Override[];
}

/** A column of a table of scenarios that names a file for each row. A row with no name takes the file's. */
export interface ScenarioColumn {
  header: string;
  path: string;
  whenBlank: string;
}

/** Where a column of the parameter sets goes, as a study's `parameters` would give it. */
export interface Mapping {
  column: string;
  path: string;
  formula: Json;
  /** Where this was asked for. By default the column's header. */
  at?: Place;
}

export interface ColumnGuide {
  /** `free` gives the columns that nothing has placed so far. They are applied in the order in which they are put. */
  place(free: () => string[], put: (mapping: Mapping) => void): void;
  /** A sentence that is added to the error about a column that nothing places. */
  whyUnplaced?(column: string): string | undefined;
  /** Told the outcome. `given` is all that the study sets, and `targetsOf` gives the values that a change names. */
  review?(outcome: { unplaced: string[]; given: readonly Change[]; targetsOf: (change: Change) => string[] }): void;
}

export interface Placed {
  /** In the order in which they are applied: a column, and the full PATHs of the values that it sets. */
  columns: { column: string; targets: string[] }[];
  /** Columns that nothing places, and destinations that name nothing. */
  faults: number;
}

/** What the columns of a list of places mean to a model. Linked models' rules are merged, and the first's stand. */
export interface PlacesModel {
  /** The input that a place's people go to, and how many people a value of 1 there stands for. */
  population(at: Place): { path: string; unit: number };
  /** The year that the population is taken for. */
  year?: number;
  /** The PATHs that a header may give in any case and spacing. */
  paths?: readonly string[];
  /** Whether a header with no slash is a PATH. */
  isPath?(header: string): boolean;
  counts?: PlaceCounts;
}

/** Something that each place has so many of, by kind, such as its staff by role. */
export interface PlaceCounts {
  /** What they are called, and the year in which the study says that they were counted. */
  noun: string;
  year?: number;
  /** For a header that names a kind. */
  axisFor(header: Entry, problems: Problems): Axis | undefined;
  /** The PATH of all kinds together, if a header's words mean that. `axes` are those of the other columns. */
  totalFor(words: string, axes: readonly Axis[]): string | undefined;
  /** Such figures are read as people write them: with separators, marks, and words for none or unknown. */
  figureIn(path: string): "count" | "money" | undefined;
  /** Reports the headers that are slips for a kind. Gives a clause on how to head a column, if there are any kinds. */
  advise(unread: readonly Entry[], problems: Problems): string | undefined;
  /** The sentence that says what follows from a blank. */
  whenBlank: string;
}
