import { beforeAll, describe, expect, it } from "vitest";
import type { InsetChart } from "../../lib/models/campaign/output/inset-chart.js";
import { ART, every, HIV_TEST, INFECTION, listener, onDay } from "./campaign.js";
import { MOST_Z } from "./compare.js";
import { type Both, ensemblesOf } from "./engines.js";
import { aWorld } from "./world.js";

const STEPS_IN_YEAR = 12;
const YEARS = [5, 10, 15, 20];
const SIZES = { emod: 16, ours: 64 };

const COUNTRY = {
  people: [2000],
  steps: 20 * STEPS_IN_YEAR,
  dt: 365 / STEPS_IN_YEAR,
  isPairing: true,
  config: {
    Enable_Birth: 1,
    Enable_Natural_Mortality: 1,
    Base_Infectivity: 0.0015,
    Enable_Maternal_Infection_Transmission: 1,
    Maternal_Infection_Transmission_Probability: 0.3,
    Male_To_Female_Relative_Infectivity_Ages: [15, 30],
    Male_To_Female_Relative_Infectivity_Multipliers: [2, 1.2],
    Coital_Dilution_Factor_2_Partners: 0.8,
    Coital_Dilution_Factor_3_Partners: 0.6,
    Coital_Dilution_Factor_4_Plus_Partners: 0.5,
    PFA_Burnin_Duration_In_Days: 2000,
  },
};
const ADULTS = { Target_Demographic: "ExplicitAgeRanges", Target_Age_Min: 15, Target_Age_Max: 50 };
const SEEDING = [onDay(730, { ...INFECTION, Incubation_Period_Override: 0 }, { ...ADULTS, Demographic_Coverage: 0.1 })];
const TREATMENT = [
  onDay(2500, HIV_TEST, { ...ADULTS, Demographic_Coverage: 0.2, ...every(6) }),
  onDay(2500, listener("NewlySymptomatic", HIV_TEST)),
  onDay(2500, listener("Positive", ART, { Demographic_Coverage: 0.8 })),
  onDay(2900, { class: "ARTDropout" }, { Demographic_Coverage: 0.1, ...every(12) }),
];

const CHANNELS = [
  "Statistical Population",
  "Births",
  "Prevalence (Females, 15-49)",
  "Prevalence (Males, 15-49)",
  "New Infections",
  "Disease Deaths",
  "Number of (untreated) Individuals with AIDS",
  "Post-Debut Population",
  "Paired People",
  ...["TRANSITORY", "INFORMAL", "MARITAL", "COMMERCIAL"].map((type) => `Active ${type} Relationships`),
];
const ART_CHANNELS = ["Number of Individuals on ART", "Number of ART dropouts (cumulative)"];

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The mean over the five years up to this one, which has less noise than a single step. */
function summaryOf(charts: InsetChart[], channel: string, year: number): { mean: number; squares: number } {
  const steps = 5 * STEPS_IN_YEAR;
  const end = year * STEPS_IN_YEAR;
  const values = charts.map(({ Channels }) => sum(Channels[channel].Data.slice(end - steps, end)) / steps);
  const mean = sum(values) / values.length;
  return { mean, squares: sum(values.map((value) => (value - mean) ** 2)) };
}

describe.each([
  { name: "without ART", events: SEEDING, channels: CHANNELS },
  { name: "with ART", events: [...SEEDING, ...TREATMENT], channels: [...CHANNELS, ...ART_CHANNELS] },
])("a small epidemic $name", ({ events, channels }) => {
  let charts: Both<InsetChart[]>;
  beforeAll(async () => {
    charts = await ensemblesOf(aWorld(COUNTRY, events), SIZES);
  });

  it.each(channels)("has the same mean of %s", (channel) => {
    const periods = YEARS.map((year) => {
      const [emod, ours] = [summaryOf(charts.emod, channel, year), summaryOf(charts.ours, channel, year)];
      const variance = (emod.squares + ours.squares) / (SIZES.emod + SIZES.ours - 2);
      const error = Math.sqrt(variance * (1 / SIZES.emod + 1 / SIZES.ours));
      return {
        year,
        emod: emod.mean,
        ours: ours.mean,
        z: ours.mean === emod.mean ? 0 : (ours.mean - emod.mean) / error,
      };
    });
    expect(periods.at(-1)!.emod).toBeGreaterThan(0);
    expect(periods.filter(({ z }) => !(Math.abs(z) < MOST_Z))).toEqual([]);
  });
});
