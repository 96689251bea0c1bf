import { beforeAll, describe, it } from "vitest";
import type { InsetChart } from "../../lib/models/campaign/output/inset-chart.js";
import { ART, every, HIV_TEST, INFECTION, listener, onDay } from "./campaign.js";
import { expectSimilarMeans } from "./compare.js";
import { type Both, ensemblesOf } from "./engines.js";
import { aWorld } from "./world.js";

const STEPS_IN_YEAR = 12;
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

describe.each([
  { name: "without ART", events: SEEDING, channels: CHANNELS },
  { name: "with ART", events: [...SEEDING, ...TREATMENT], channels: [...CHANNELS, ...ART_CHANNELS] },
])("a small epidemic $name", ({ events, channels }) => {
  let charts: Both<InsetChart[]>;
  beforeAll(async () => {
    charts = await ensemblesOf(aWorld(COUNTRY, events), SIZES);
  });

  it.each(channels)("has the same mean of %s in each five years", (channel) => {
    expectSimilarMeans(charts, channel, 5 * STEPS_IN_YEAR);
  });
});
