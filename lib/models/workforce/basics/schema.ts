// Each column's type, blank value and range, stated once for the reader, the checks and overrides.
import {
  type AgeRow,
  type Allocation,
  type Band,
  type Coverage,
  type CurvePoint,
  LAST_AGE,
  type Limit,
  type Offsets,
  type PopulationLabel,
  type Role,
  type Row,
  type Scenario,
  type StochasticParameter,
  type Task,
} from "./workbook.js";

export interface NumberRange {
  min?: number;
  /** An exclusive minimum. */
  above?: number;
  max?: number;
  whole?: boolean;
  /** It multiplies a rate once every year. */
  compounds?: boolean;
  /** A remedy for the likeliest mistake. */
  hint?: string;
}

export interface Column extends NumberRange {
  /** Other cells refer to a `name`. A `description` is free text. */
  type: "number" | "flag" | "name" | "description";
  /** What a blank means. Without it a blank is an error. */
  blank?: number | string | boolean | null;
  /** A blank here makes PACE-HRH pass over the row. */
  skipsRow?: boolean;
  /** The sheet may lack the column altogether. */
  optional?: boolean;
  /** What the numbers are, in the plural, for a header that names a unit. */
  unit?: string;
  /** 50 and 50% both mean 50. */
  inPercent?: boolean;
  /** Each allowed name, with its other spellings. */
  choices?: Record<string, readonly string[]>;
}

export type Schema<R extends Row> = Record<Exclude<keyof R, keyof Row>, Column>;

export const LARGEST_NUMBER = 1e12;
export const MOST_SCENARIOS = 500;
export const MOST_TASKS = 2000;
export const MOST_ROLES = 200;
export const MOST_YEARS = 200;

/** The rows of the StochasticParameters sheet that affect results. */
export const VARIATION = {
  Fertility: { initial: "Fertility rates", annual: "Annual delta fertility rates" },
  Mortality: { initial: "Mortality rates", annual: "Annual delta mortality rates" },
  Incidence: { initial: "Incidence rates", annual: "Annual delta incidence rates" },
} as const;
export const MINUTES_VARIATION = "Minutes per contact";
export const VARIATION_ROWS = [
  ...Object.values(VARIATION).flatMap(({ initial, annual }) => [initial, annual]),
  MINUTES_VARIATION,
];

const key: Column = { type: "name", skipsRow: true };
const sheetName: Column = { type: "name", blank: "" };
const flag: Column = { type: "flag" };
const amount: Column = { type: "number", blank: 0, min: 0 };
const yearlyRatio: Column = {
  type: "number",
  blank: 1,
  min: 0,
  max: 10,
  compounds: true,
  unit: "ratios of one year to the last",
  hint: "Enter the ratio of one year to the last: 0.98 is a fall of 2%.",
};
const age = (blank: number): Column => ({ type: "number", blank, min: 0, max: LAST_AGE, whole: true, unit: "years" });
const year: Column = { type: "number", blank: null, min: 1000, max: 9999, whole: true };
const offset: Column = {
  type: "number",
  blank: null,
  optional: true,
  whole: true,
  min: -1200,
  max: 1200,
  unit: "months",
};

export const SCENARIO: Schema<Scenario> = {
  UniqueID: key,
  WeeksPerYr: { type: "number", above: 0, max: 53, unit: "weeks a year" },
  HrsPerWeek: { type: "number", above: 0, max: 168, unit: "hours a week" },
  MaxUtilization: {
    type: "number",
    blank: 1,
    optional: true,
    above: 0,
    max: 1,
    unit: "shares",
    hint: "Enter 0.85 for 85%.",
  },
  BaselinePop: { type: "number", unit: "people" },
  o_PopGrowth: flag,
  o_Fertility_decr: flag,
  o_MHIVTB_decr: flag,
  o_ChildDis_decr: flag,
  sheet_TaskValues: sheetName,
  sheet_PopValues: sheetName,
  sheet_SeasonalityCurves: sheetName,
  sheet_Cadre: sheetName,
  sheet_Coverage: { ...sheetName, optional: true },
  DeliveryModel: { type: "description", blank: "", optional: true },
};

export const POPULATION: Schema<AgeRow> = {
  Age: { type: "number" },
  Male: { type: "number", min: 0, unit: "people" },
  Female: { type: "number", min: 0, unit: "people" },
};

export const LABEL: Schema<PopulationLabel> = {
  "Relevant Population Labels": key,
  Male: flag,
  Female: flag,
  "Starting Age": age(0),
  "Ending Age": { ...age(LAST_AGE), max: 150 },
};

export const BAND: Schema<Band> = {
  Description: { type: "description", blank: null, optional: true },
  Label: { type: "name", blank: null },
  Type: { ...key, choices: { Fertility: [], Mortality: [] } },
  Sex: { ...key, choices: { F: ["Female"], M: ["Male"] } },
  BandStart: age(0),
  BandEnd: age(LAST_AGE),
  InitValue: {
    ...amount,
    max: 1,
    unit: "rates for one person in one year",
    hint: "Enter the rate for one person in one year: 0.072 for 72 per 1,000.",
  },
  ChangeRate: yearlyRatio,
};

export const LIMIT: Schema<Limit> = {
  RateCategory: { ...key, choices: { Fertility: [], Mortality: [], Incidence: [] } },
  Min: { type: "number", blank: null, unit: "ratios to the first year" },
  Max: { type: "number", blank: null, unit: "ratios to the first year" },
};

export const STOCHASTIC: Schema<StochasticParameter> = {
  Value: key,
  p: { type: "number", skipsRow: true, min: 0, unit: "ratios to the mean" },
  q: { type: "number", blank: null, min: 0 },
};

export const TASK: Schema<Task> = {
  Indicator: key,
  CommonName: { type: "description", blank: "" },
  ClinicalOrNon: { type: "name", blank: "" },
  ClinicalCat: { type: "name", blank: "" },
  ServiceCat: { type: "name", blank: "" },
  RelevantPop: { type: "name", blank: "" },
  StartingRateInPop: { ...amount, unit: "rates for one person in one year" },
  RateMultiplier: { ...amount, blank: 1, unit: "ratios" },
  AnnualDeltaRatio: yearlyRatio,
  NumContactsPerUnit: { ...amount, unit: "contacts for one case in one year" },
  NumContactsAnnual: { ...amount, unit: "contacts a year" },
  MinsPerContact: { ...amount, unit: "minutes" },
  HoursPerWeek: { ...amount, unit: "hours a week" },
};

export const OFFSETS: Schema<Offsets> = {
  Task: key,
  Curve: key,
  Offset1: { ...offset, optional: false, skipsRow: true },
  Offset2: offset,
  Offset3: offset,
  Offset4: offset,
  Offset5: offset,
  Offset6: offset,
};

export const ROLE: Schema<Role> = {
  ScenarioID: key,
  RoleID: key,
  RoleDescription: { type: "description", blank: "", optional: true },
  OverheadHoursPerWeek: { ...amount, unit: "hours a week" },
  StartYear: year,
  EndYear: year,
};

export const CURVE_POINT: Pick<Schema<CurvePoint>, "Share"> = { Share: amount };
export const COVERAGE: Pick<Schema<Coverage>, "Coverage"> = {
  Coverage: { type: "number", min: 0, max: 1, unit: "shares", hint: "Enter 0.85 for 85%." },
};
export const ALLOCATION: Pick<Schema<Allocation>, "Percent"> = { Percent: { ...amount, inPercent: true } };
