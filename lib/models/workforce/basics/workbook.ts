// A workbook after reading: plain data under PACE-HRH's column names, with blanks filled in.
import type { Place } from "../../../base/errors.js";
import { fold } from "../../../input/sheet.js";

export const AGES = 101;
export const LAST_AGE = AGES - 1;

/** Stands in results for the work that no role is given. */
export const UNASSIGNED = "Unassigned";

export interface Row {
  row: number;
  /** For a record that is one cell of a wide sheet. */
  column?: string;
  /** Names that could not be read, and have been reported. */
  unreadable?: string[];
  /** Number fields that the sheet leaves empty, so that they hold what a blank means. */
  blank?: string[];
  /** Fields whose cells show #N/A, and are read as blank. */
  unavailable?: string[];
  /** Fields that an override changed, and where it was asked for. */
  changed?: Partial<Record<string, Place>>;
}

export interface Table<R extends Row> {
  file: string;
  sheet: string;
  /** The column letters of each field. */
  columns: Partial<Record<string, string>>;
  rows: R[];
  /** The cells whose #N/A leaves out a row that holds figures. */
  unavailableKeys?: string[];
}

export interface Scenario extends Row {
  UniqueID: string;
  WeeksPerYr: number;
  HrsPerWeek: number;
  MaxUtilization: number;
  BaselinePop: number;
  o_PopGrowth: boolean;
  o_Fertility_decr: boolean;
  o_MHIVTB_decr: boolean;
  o_ChildDis_decr: boolean;
  sheet_TaskValues: string;
  sheet_PopValues: string;
  sheet_SeasonalityCurves: string;
  sheet_Cadre: string;
  sheet_Coverage: string;
  DeliveryModel: string;
}

export interface AgeRow extends Row {
  Age: number;
  Male: number;
  Female: number;
}

export interface PopulationLabel extends Row {
  "Relevant Population Labels": string;
  Male: boolean;
  Female: boolean;
  "Starting Age": number;
  "Ending Age": number;
}

export interface Band extends Row {
  Description: string | null;
  Label: string | null;
  Type: "Fertility" | "Mortality";
  Sex: "F" | "M";
  BandStart: number;
  BandEnd: number;
  InitValue: number;
  ChangeRate: number;
}

export interface Limit extends Row {
  RateCategory: "Fertility" | "Mortality" | "Incidence";
  Min: number | null;
  Max: number | null;
}

export interface StochasticParameter extends Row {
  Value: string;
  p: number;
  q: number | null;
}

export interface Task extends Row {
  Indicator: string;
  CommonName: string;
  ClinicalOrNon: string;
  ClinicalCat: string;
  ServiceCat: string;
  RelevantPop: string;
  StartingRateInPop: number;
  RateMultiplier: number;
  AnnualDeltaRatio: number;
  NumContactsPerUnit: number;
  NumContactsAnnual: number;
  MinsPerContact: number;
  HoursPerWeek: number;
}

export interface CurvePoint extends Row {
  Curve: string;
  Month: number;
  Share: number;
}

export const OFFSET_COLUMNS = ["Offset1", "Offset2", "Offset3", "Offset4", "Offset5", "Offset6"] as const;

export interface Offsets extends Row, Record<(typeof OFFSET_COLUMNS)[number], number | null> {
  Task: string;
  Curve: string;
}

export interface Coverage extends Row {
  Indicator: string;
  /** Years since the first reported one. */
  Year: number;
  Coverage: number;
}

export interface CoverageTable extends Table<Coverage> {
  /** The reported years that have no column. */
  lacking?: number[];
  /** Some row changes over its columns, whether or not the run reaches them. */
  isTimed?: boolean;
}

export interface Allocation extends Row {
  Indicator: string;
  StartYear: number;
  Role: string;
  Percent: number;
}

export interface AllocationTable extends Table<Allocation> {
  periods: { startYear: number; roles: string[] }[];
}

export interface Role extends Row {
  ScenarioID: string;
  RoleID: string;
  RoleDescription: string;
  OverheadHoursPerWeek: number;
  StartYear: number | null;
  EndYear: number | null;
}

export interface Settings {
  years: readonly [first: number, last: number];
  shoulderYears: number;
  rounding: "early" | "late" | "none";
  stochastic: boolean;
  corrections: boolean;
  populationSheet: string;
  perAge?: "annual" | "monthly";
}

/** A table is absent where the workbook may lack it, or where reading it failed and an error says so. */
export interface Workbook {
  settings: Settings;
  scenarios: Table<Scenario>;
  population?: Table<AgeRow>;
  labels?: Table<PopulationLabel>;
  limits?: Table<Limit>;
  stochastic?: Table<StochasticParameter>;
  offsets?: Table<Offsets>;
  roles?: Table<Role>;
  tasks: Table<Task>[];
  rates: Table<Band>[];
  curves: Table<CurvePoint>[];
  coverage: CoverageTable[];
  allocations: AllocationTable[];
}

export interface ScenarioTables {
  scenario: Scenario;
  tasks?: Table<Task>;
  rates?: Table<Band>;
  curves?: Table<CurvePoint>;
  coverage?: CoverageTable;
  allocations?: AllocationTable;
  roles: Role[];
}

export function tablesOf(workbook: Workbook, scenario: Scenario): ScenarioTables {
  return {
    scenario,
    tasks: workbook.tasks.find(({ sheet }) => sheet === scenario.sheet_TaskValues),
    rates: workbook.rates.find(({ sheet }) => sheet === scenario.sheet_PopValues),
    curves: workbook.curves.find(({ sheet }) => sheet === scenario.sheet_SeasonalityCurves),
    coverage: workbook.coverage.find(({ sheet }) => sheet === scenario.sheet_Coverage),
    allocations: workbook.allocations.find(({ sheet }) => sheet === scenario.sheet_Cadre),
    roles: workbook.roles?.rows.filter((role) => role.ScenarioID === scenario.UniqueID) ?? [],
  };
}

/** Where a value came from: its cell, or the override that replaced it. */
export function placeOf<R extends Row>(table: Table<R>, record: R, field: keyof R & string): Place {
  const column = table.columns[field] ?? record.column ?? "A";
  return record.changed?.[field] ?? { file: table.file, sheet: table.sheet, cell: `${column}${record.row}` };
}

export function isAddedOn(task: Task): boolean {
  return task.HoursPerWeek !== 0;
}

export function offsetsIn(row: Offsets): number[] {
  return OFFSET_COLUMNS.map((column) => row[column]).filter((offset) => offset !== null);
}

/** The factors of its first value that a rate is kept between, or undefined if the row sets no limit. */
export function boundsOf({ Min, Max }: Limit): { min: number; max: number } | undefined {
  return Min === null || Max === null || Min < 0 || Min > Max ? undefined : { min: Min, max: Max };
}

export function bandsOf(rates: Table<Band>, type: Band["Type"], sex: Band["Sex"]): Band[] {
  return rates.rows
    .filter((band) => band.Type === type && band.Sex === sex)
    .toSorted((a, b) => a.BandStart - b.BandStart);
}

/** A curve's months in order. Its name is a column header, so case and spacing do not matter. */
export function curveNamed(curves: Table<CurvePoint>, name: string): CurvePoint[] {
  const exact = curves.rows.filter((point) => point.Curve === name);
  return exact.length > 0 ? exact : curves.rows.filter((point) => fold(point.Curve) === fold(name)).slice(0, 12);
}
