// One trial's whole result, under PACE-HRH's names.
import { type Columns, withColumns } from "../../../kernels/columns.js";
import { VERSION } from "../../../base/version.js";
import { range } from "../../layout.js";
import { AGES, type Band, type Row, type Settings } from "../basics/workbook.js";
import type { BandedRates } from "./banded-rates.js";
import type { WorkforceCase } from "./case.js";
import { type PerAge, perAgeResult } from "./per-age.js";
import { cellOf, type RateName, type Sex } from "./projection.js";
import { countsToTimes, drawMinutes } from "./task.js";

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

/** One kind of rate in one trial. */
interface TrialRates {
  name: string;
  banded: BandedRates;
  /** By band and then year. */
  byBand: number[][];
}

/** `values` has the stored columns of this one trial. */
export function describeResult(
  simulation: WorkforceCase,
  trial: number,
  values: Columns,
  perAge: Settings["perAge"],
): WorkforceTrial {
  const { projection, workbook, workloads, seed } = simulation;
  const { settings } = workbook;
  const years = range(projection.years, settings.years[0]);
  const reportedYears = years.length - settings.shoulderYears;
  const trials = { firstTrial: trial, count: 1 };

  const tasks = workloads.map((workload) =>
    withColumns(() => {
      const annual = simulation.annualCounts(workload, trials, values);
      const counts = annual.row();
      const [N] = workload.season.monthlyRows(annual, reportedYears);
      countsToTimes(workload, annual, trials);
      const [Time] = workload.season.monthlyRows(annual, reportedYears);
      const times = annual.row();
      const linked = simulation.measures.linked.get(workload);
      for (let month = 0; linked && month < N.length; month++) {
        const [contacts] = values.view(linked.offset + years.length + month);
        const minutes = contacts * withColumns(() => drawMinutes(workload, trials).row()[0]);
        N[month] += contacts;
        Time[month] += minutes;
        counts[Math.floor(month / 12)] += contacts;
        times[Math.floor(month / 12)] += minutes;
      }
      return { id: workload.task.Indicator, counts, times, seasonality: { Time, N } };
    }),
  );
  const drawn = projection.drawRates(trials);
  const rates = Object.entries(projection.rates).map(([name, banded]) => ({
    name,
    banded,
    byBand: drawn[name as RateName].map((band) => band.row()),
  }));
  const population: number[][] = [];
  projection.project(trials, drawn, (_, people) => population.push(people.row()));

  return {
    Years: years,
    AnnualTimes: Object.fromEntries(tasks.map(({ id, times }) => [id, times])),
    AnnualCounts: Object.fromEntries(tasks.map(({ id, counts }) => [id, counts])),
    SeasonalityResults: Object.fromEntries(tasks.map(({ id, seasonality }) => [id, seasonality])),
    Config: { version: VERSION, scenario: simulation.inputs.scenario.UniqueID, seed, trial, ...settings, perAge },
    Population: Object.fromEntries(years.map((year, index) => [year, populationYear(population[index], rates, index)])),
    PopulationRates: Object.fromEntries(
      rates.map((rate) => [rate.name, populationRate(rate)]),
    ) as WorkforceTrial["PopulationRates"],
    ...(perAge && {
      [perAge === "annual" ? "AnnualPerAge" : "MonthlyPerAge"]: perAgeResult(workloads, trials, population, perAge),
    }),
  };
}

function populationYear(cells: readonly number[], rates: readonly TrialRates[], year: number): PopulationYear {
  const agesOf = (sex: Sex): number[] => cells.slice(cellOf(sex, 0), cellOf(sex, AGES));
  const ratesByAge = rates.map(({ name, banded, byBand }) => [
    `rates.${name}`,
    banded.byAge((_, band) => byBand[band][year]),
  ]);
  return {
    Range: range(AGES),
    Female: agesOf("Female"),
    Male: agesOf("Male"),
    ...(year > 0 && Object.fromEntries(ratesByAge)),
  };
}

function populationRate({ banded, byBand }: TrialRates): PopulationRate {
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
    ratesMatrix: Object.fromEntries(labels.map((label, index) => [keyOf(label, index), byBand[index]])),
  };
}
