// One trial's whole result, under PACE-HRH's names.
import { VERSION } from "../../../version.js";
import { range } from "../../layout.js";
import { AGES, type Band, type Row, type Settings } from "../workbook.js";
import type { BandedRates } from "./banded-rates.js";
import { type PerAge, perAgeResult } from "./per-age.js";
import { type Projection, startOf } from "./projection.js";
import type { WorkforceSimulation } from "./simulation.js";
import { annualCounts } from "./task.js";

type RateName = keyof Projection["rates"];

export type PopulationYear = Record<"Range" | "Female" | "Male", number[]> &
  Partial<Record<`rates.${RateName}`, number[]>>;

export interface PopulationRate {
  type: Band["Type"];
  sex: Band["Sex"];
  prt: Omit<Band, keyof Row>[];
  fullRates: { initValues: number[]; changeRates: number[] };
  bandedRates: {
    breaks: number[];
    expansionMatrix: number[][];
    initValues: number[];
    changeRates: number[];
    labels: (string | null)[];
  };
  ratesMatrix: Record<string, number[]>;
}

export interface WorkforceTrial {
  /** The computed years, the shoulder included. */
  Years: number[];
  /** Minutes, by task and then computed year. */
  AnnualTimes: Record<string, number[]>;
  AnnualCounts: Record<string, number[]>;
  /** By task and then reported month. */
  SeasonalityResults: Record<string, { Time: number[]; N: number[] }>;
  Config: Settings & { version: string; scenario: string; seed: number; trial: number };
  Population: Record<string, PopulationYear>;
  PopulationRates: Record<RateName, PopulationRate>;
  AnnualPerAge?: PerAge;
  MonthlyPerAge?: PerAge;
}

/** `simulation` must just have run this trial. */
export function describeResult(
  simulation: WorkforceSimulation,
  trial: number,
  perAge: Settings["perAge"],
): WorkforceTrial {
  const { projection, workbook, seed } = simulation;
  const { settings } = workbook;
  const years = range(projection.years, settings.years[0]);
  const shares = new Float64Array(12 * years.length);
  const months = new Float64Array(12 * (years.length - settings.shoulderYears));

  const tasks = simulation.workloads.map((workload) => {
    const counts = new Float64Array(years.length);
    annualCounts(workload, trial, simulation.peopleOf(workload), counts);
    const minutes = workload.minutesPerContact(trial);
    const times = counts.map((count) => count * minutes);
    const monthly = (annual: Float64Array): number[] => {
      workload.season.spread(annual, months, shares);
      return [...months];
    };
    return { id: workload.task.Indicator, counts, times, seasonality: { Time: monthly(times), N: monthly(counts) } };
  });
  const rates = Object.entries(projection.rates);

  return {
    Years: years,
    AnnualTimes: Object.fromEntries(tasks.map(({ id, times }) => [id, [...times]])),
    AnnualCounts: Object.fromEntries(tasks.map(({ id, counts }) => [id, [...counts]])),
    SeasonalityResults: Object.fromEntries(tasks.map(({ id, seasonality }) => [id, seasonality])),
    Config: { version: VERSION, scenario: simulation.inputs.scenario.UniqueID, seed, trial, ...settings, perAge },
    Population: Object.fromEntries(years.map((year, index) => [year, populationYear(projection, index)])),
    PopulationRates: Object.fromEntries(
      rates.map(([name, banded]) => [name, populationRate(banded)]),
    ) as WorkforceTrial["PopulationRates"],
    ...(perAge && {
      [perAge === "annual" ? "AnnualPerAge" : "MonthlyPerAge"]: perAgeResult(simulation, trial, perAge),
    }),
  };
}

function populationYear(projection: Projection, year: number): PopulationYear {
  const from = (start: number): number[] => [...projection.people.subarray(start, start + AGES)];
  const rates = Object.entries(projection.rates).map(([name, banded]) => [
    `rates.${name}`,
    banded.byAge((_, band) => banded.byBand[band][year]),
  ]);
  return {
    Range: range(AGES),
    Female: from(startOf(year, "Female")),
    Male: from(startOf(year, "Male")),
    ...(year > 0 && Object.fromEntries(rates)),
  };
}

function populationRate(banded: BandedRates): PopulationRate {
  const { bands, type, sex } = banded;
  const labels = bands.map((band) => band.Label);
  const keyOf = (label: string | null, index: number): string => {
    if (label === null) return String(index + 1);
    return labels.indexOf(label) === index ? label : `${label} (${index + 1})`;
  };
  return {
    type,
    sex,
    prt: bands.map(({ Description, Label, Type, Sex, BandStart, BandEnd, InitValue, ChangeRate }) => ({
      Description,
      Label,
      Type,
      Sex,
      BandStart,
      BandEnd,
      InitValue,
      ChangeRate,
    })),
    fullRates: {
      initValues: banded.byAge((band) => band.InitValue),
      changeRates: banded.byAge((band) => band.ChangeRate),
    },
    bandedRates: {
      breaks: bands.slice(0, -1).map((band) => band.BandEnd),
      expansionMatrix: range(AGES).map((age) =>
        bands.map((band) => Number(age >= band.BandStart && age <= band.BandEnd)),
      ),
      initValues: bands.map((band) => band.InitValue),
      changeRates: bands.map((band) => band.ChangeRate),
      labels,
    },
    ratesMatrix: Object.fromEntries(labels.map((label, index) => [keyOf(label, index), [...banded.byBand[index]]])),
  };
}
