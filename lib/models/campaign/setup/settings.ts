// The keys of config.json that are read. unsupported-settings.ts and idle-settings.ts account for the rest.
import { InputError } from "../../../base/errors.js";
import type { Document } from "../../../input/located.js";
import { Problems } from "../../../input/problems.js";
import { duration, NO_TIME } from "../parameters/durations.js";
import {
  calendarYear,
  choice,
  flag,
  flatten,
  FOREVER,
  formerly,
  list,
  number,
  type Parameter,
  readAll,
  share,
  text,
  type Values,
} from "../parameters/parameters.js";
import { QUOTED } from "../parameters/quoted.js";
import { Clock, MOST_STEPS } from "../basics/clock.js";
import { Dialect, FIXED_FOR_HIV, FORMER_KEYS } from "./dialect.js";
import { REPORT_SETTINGS } from "./report-settings.js";

/** Declares its former spelling too. The dialect decides which is read. */
const renamed = <T>(parameter: Parameter<T>): Parameter<T> => ({
  ...parameter,
  companions: (key) => ({ [FORMER_KEYS[key]]: parameter }),
});

type ImmunitySettings<Stem extends string> = Record<
  `Post_Infection_${Stem}_Multiplier` | `${Stem}_Blocking_Immunity_${"Duration_Before_Decay" | "Decay_Rate"}`,
  ReturnType<typeof number>
>;

const immunity = <Stem extends string>(stem: Stem): ImmunitySettings<Stem> =>
  ({
    [`Post_Infection_${stem}_Multiplier`]: renamed(number(0, 0, 1000)),
    [`${stem}_Blocking_Immunity_Duration_Before_Decay`]: number(0, 0, 45_000),
    [`${stem}_Blocking_Immunity_Decay_Rate`]: number(0.001, 0, 1000),
  }) as ImmunitySettings<Stem>;

export const SETTING_GROUPS = {
  Simulation: {
    Simulation_Type: choice(["GENERIC_SIM", "STI_SIM", "HIV_SIM"]),
    Start_Time: number(1, 0, 1_000_000),
    Simulation_Duration: number(1, 0, 1_000_000),
    Simulation_Timestep: number(1, 0.001, 1_000_000),
    Base_Year: calendarYear(2015),
    Enable_Interventions: flag(1),
    Campaign_Filename: text(""),
    Demographics_Filenames: list(text()),
    Custom_Individual_Events: renamed(list(text())),
    Migration_Model: choice(["NO_MIGRATION", "FIXED_RATE_MIGRATION"]),
  },
  Population: {
    Population_Scale_Type: choice(["USE_INPUT_FILE", "FIXED_SCALING"]),
    x_Base_Population: renamed(number(1)),
    Individual_Sampling_Type: text("TRACK_ALL"),
    Base_Individual_Sample_Rate: number(1, 1e-9, 1),
    Age_Initialization_Distribution_Type: choice(["DISTRIBUTION_OFF", "DISTRIBUTION_SIMPLE", "DISTRIBUTION_COMPLEX"]),
    Enable_Demographics_Gender: flag(1),
    Enable_Vital_Dynamics: flag(1),
    Enable_Aging: flag(1),
    Enable_Birth: flag(1),
    Birth_Rate_Dependence: choice([
      "FIXED_BIRTH_RATE",
      "POPULATION_DEP_RATE",
      "DEMOGRAPHIC_DEP_RATE",
      "INDIVIDUAL_PREGNANCIES",
      "INDIVIDUAL_PREGNANCIES_BY_AGE_AND_YEAR",
    ]),
    x_Birth: number(1),
    Enable_Natural_Mortality: flag(0),
    Death_Rate_Dependence: choice([
      "NONDISEASE_MORTALITY_BY_AGE_AND_GENDER",
      "NONDISEASE_MORTALITY_BY_YEAR_AND_AGE_FOR_EACH_GENDER",
      "NONDISEASE_MORTALITY_OFF",
      "NOT_INITIALIZED",
    ]),
    x_Other_Mortality: number(1),
  },
  Infection: {
    Base_Infectivity: formerly("Base_Infectivity_Constant", number(0.3, 0, 1000)),
    Enable_Initial_Prevalence: flag(0),
    Enable_Maternal_Infection_Transmission: renamed(flag(0)),
    Maternal_Infection_Transmission_Probability: renamed(share(0)),
  },
  "Generic and STI infection": {
    Incubation_Period_Distribution: duration({ aliases: { "": ["Base_Incubation_Period"] } }, NO_TIME),
    Infectious_Period_Distribution: duration({ aliases: { "": ["Base_Infectious_Period"] } }, NO_TIME),
    Symptomatic_Infectious_Offset: number(FOREVER, -FOREVER),
    Enable_Disease_Mortality: flag(0),
    Base_Mortality: number(0.001, 0, 1000),
    Mortality_Time_Course: choice(["DAILY_MORTALITY", "MORTALITY_AFTER_INFECTIOUS"]),
    Enable_Heterogeneous_Intranode_Transmission: flag(0),
    Enable_Immunity: flag(1),
    Enable_Immune_Decay: flag(1),
    ...immunity("Acquisition"),
    ...immunity("Transmission"),
    ...immunity("Mortality"),
  },
  Partnerships: {
    Sexual_Debut_Age_Setting_Type: choice(["WEIBULL", "FROM_INTERVENTION"]),
    Sexual_Debut_Age_Min: number(13),
    Sexual_Debut_Age_Male_Weibull_Scale: number(16, 0, 50),
    Sexual_Debut_Age_Male_Weibull_Heterogeneity: number(20, 0, 50),
    Sexual_Debut_Age_Female_Weibull_Scale: number(16, 0, 50),
    Sexual_Debut_Age_Female_Weibull_Heterogeneity: number(20, 0, 50),
    Min_Days_Between_Adding_Relationships: number(60, 0, 365),
    PFA_Burnin_Duration_In_Days: number(365_000, 1),
    PFA_Cum_Prob_Selection_Threshold: share(0.2),
    Enable_Coital_Dilution: flag(1),
    Coital_Dilution_Factor_2_Partners: share(1),
    Coital_Dilution_Factor_3_Partners: share(1),
    Coital_Dilution_Factor_4_Plus_Partners: share(1),
    Condom_Transmission_Blocking_Probability: share(0.9),
    STI_Coinfection_Acquisition_Multiplier: number(10, 0, 100),
    STI_Coinfection_Transmission_Multiplier: number(10, 0, 100),
    Male_To_Female_Relative_Infectivity_Ages: list(number(undefined)),
    Male_To_Female_Relative_Infectivity_Multipliers: list(number(undefined)),
  },
  HIV: {
    Acute_Duration_In_Months: number(2.9, 0, 10),
    Acute_Stage_Infectivity_Multiplier: number(26, 1, 100),
    AIDS_Duration_In_Months: number(9, 7, 12),
    AIDS_Stage_Infectivity_Multiplier: number(10, 1, 100),
    Heterogeneous_Infectiousness_LogNormal_Scale: number(0, 0, 10),
    HIV_Adult_Survival_Scale_Parameter_Intercept: number(21.182, 0.001, 1000),
    HIV_Adult_Survival_Scale_Parameter_Slope: number(-0.2717, -1000, 1000),
    HIV_Adult_Survival_Shape_Parameter: number(2, 0.001, 1000),
    HIV_Age_Max_for_Adult_Age_Dependent_Survival: number(70, 0, 75),
    HIV_Age_Max_for_Child_Survival_Function: number(15, 0, 125),
    HIV_Child_Survival_Rapid_Progressor_Fraction: share(0.57),
    HIV_Child_Survival_Rapid_Progressor_Rate: number(1.52, 0, 1000),
    HIV_Child_Survival_Slow_Progressor_Scale: number(16, 0.001, 1000),
    HIV_Child_Survival_Slow_Progressor_Shape: number(2.7, 0.001, 1000),
    CD4_Post_Infection_Weibull_Scale: number(560.432, 1, 1000),
    CD4_Post_Infection_Weibull_Heterogeneity: number(0.275_642, 0, 100),
    CD4_At_Death_LogLogistic_Scale: number(31.63, 1, 1000),
    CD4_At_Death_LogLogistic_Heterogeneity: number(0, 0, 100),
    Days_Between_Symptomatic_And_Death_Weibull_Scale: number(183, 1, 3650),
    Days_Between_Symptomatic_And_Death_Weibull_Heterogeneity: number(1, 0, 100),
    Maternal_Transmission_ART_Multiplier: share(0.1),
    ART_Viral_Suppression_Multiplier: share(0.08),
    ART_CD4_at_Initiation_Saturating_Reduction_in_Mortality: number(350),
  },
  Reports: REPORT_SETTINGS,
};

type Groups = typeof SETTING_GROUPS;
type Declared = Groups["Simulation"] &
  Groups["Population"] &
  Groups["Infection"] &
  Groups["Generic and STI infection"] &
  Groups["Partnerships"] &
  Groups["HIV"] &
  Groups["Reports"];
const SETTINGS: Declared = Object.assign({}, ...Object.values(SETTING_GROUPS));
export const SETTING_KEYS = flatten(SETTINGS);

export interface Settings extends Values<Declared> {
  /** Written for EMOD 2.13, which differs in its reports and a few rules. */
  isLegacy: boolean;
  ages: boolean;
  hasBirths: boolean;
  hasDeaths: boolean;
  populationScale: number;
  weight: number;
}

const GROUP_OF = new Map(
  Object.entries(SETTING_GROUPS).flatMap(([group, declared]) =>
    Object.keys(flatten(declared)).map((key) => [key, group]),
  ),
);

/** Why a setting can have no effect, given the others. EMOD then does not read it, so nothing in it is wrong. */
export function whyIdle(key: string, settings: Settings): string | undefined {
  const { Simulation_Type: type } = settings;
  const group = GROUP_OF.get(key);
  const isForOthers =
    (group === "Generic and STI infection" && type === "HIV_SIM") ||
    (group === "Partnerships" && type === "GENERIC_SIM") ||
    (key === "Enable_Heterogeneous_Intranode_Transmission" && type !== "GENERIC_SIM") ||
    (group === "HIV" && type !== "HIV_SIM");
  if (isForOthers) return `it plays no part in ${type}`;
  if (/^(Birth_Rate_Dependence|x_Birth|Maternal_.*)$/.test(key) && !settings.hasBirths) return "nobody is born";
  if (/^Sexual_Debut_Age_(Min|.*Weibull.*)$/.test(key) && settings.Sexual_Debut_Age_Setting_Type !== "WEIBULL")
    return "debut is set by interventions";
  if (key === "x_Other_Mortality" && !settings.hasDeaths) return "nobody dies of other causes";
  if (key === "Base_Individual_Sample_Rate" && settings.Individual_Sampling_Type !== "FIXED_SAMPLING")
    return "Individual_Sampling_Type is not FIXED_SAMPLING";
  if (key === "x_Base_Population" && settings.Population_Scale_Type !== "FIXED_SCALING")
    return "Population_Scale_Type is not FIXED_SCALING";
  return key.startsWith("Coital_Dilution_") && !settings.Enable_Coital_Dilution
    ? "Enable_Coital_Dilution is 0"
    : undefined;
}

/** Keeps each setting's problems apart, since whether they matter depends on the others. */
function readDeclared(dialect: Dialect, found: Map<string, Problems>): Values<Declared> {
  const spelled = Object.entries<Parameter<unknown>>(SETTINGS).map(([key, parameter]): [string, Parameter<unknown>] => [
    key,
    {
      ...parameter,
      read(given, _, owner) {
        const problems = new Problems();
        found.set(key, problems);
        return parameter.read(
          dialect.spellingOf(key) === key ? given : dialect.sourceOf(key),
          { problems },
          owner,
          key,
        );
      },
    },
  ]);
  return readAll(Object.fromEntries(spelled), dialect.config, { problems: new Problems() }) as Values<Declared>;
}

function fixSwitchesForHiv(values: Values<Declared>, dialect: Dialect): void {
  // EMOD would refuse a config without Enable_Birth, so the switch that is there is all that says what is wanted.
  if (!values.Enable_Vital_Dynamics && !dialect.config.child("Enable_Birth").isGiven) values.Enable_Birth = false;
  for (const key of Object.keys(FIXED_FOR_HIV) as (keyof typeof FIXED_FOR_HIV)[])
    if (!dialect.isOverridden(dialect.spellingOf(key)!)) values[key] = FIXED_FOR_HIV[key].value;
}

export function readSettings(
  document: Document,
  problems: Problems,
): { settings: Settings; clock: Clock; dialect: Dialect } {
  const dialect = new Dialect(document);
  const { config, isLegacy } = dialect;
  const type = config.child("Simulation_Type");
  if (
    typeof type.value === "string" &&
    /^(MALARIA|VECTOR|TB|TBHIV|POLIO|AIRBORNE|ENVIRONMENTAL|TYPHOID|DENGUE|PY)_SIM$/.test(type.value)
  ) {
    throw new InputError({
      at: type.at,
      problem: `${type.value} is out of Carecast's scope, as are all malaria, vector and TB models.`,
      remedy: "Run it in EMOD.",
    });
  }
  const found = new Map<string, Problems>();
  const values = readDeclared(dialect, found);
  if (!isLegacy && values.Simulation_Type === "HIV_SIM") fixSwitchesForHiv(values, dialect);

  const isMortal = config.child("Enable_Natural_Mortality").isGiven
    ? values.Enable_Natural_Mortality
    : config.child("Death_Rate_Dependence").isGiven && isLegacy;
  const isScaled = values.Population_Scale_Type === "FIXED_SCALING";
  if (!isScaled && values.x_Base_Population !== 1) {
    problems.warning(
      dialect.sourceOf("x_Base_Population").at,
      "The population's scale has no effect unless Population_Scale_Type is FIXED_SCALING.",
      "Set that too.",
    );
  }
  if (
    values.Simulation_Type !== "GENERIC_SIM" &&
    values.Male_To_Female_Relative_Infectivity_Ages.length !==
      values.Male_To_Female_Relative_Infectivity_Multipliers.length
  ) {
    problems.error(
      config.child("Male_To_Female_Relative_Infectivity_Ages").at,
      "The ages and their multipliers differ in number.",
      "Give one multiplier for each age.",
    );
  }
  const settings = {
    ...values,
    isLegacy,
    // EMOD 2.13 has no such switch, and always reads the prevalence.
    Enable_Initial_Prevalence: config.child("Enable_Initial_Prevalence").isGiven
      ? values.Enable_Initial_Prevalence
      : isLegacy,
    ages: values.Enable_Aging,
    hasBirths: values.Enable_Vital_Dynamics && values.Enable_Birth,
    hasDeaths: values.Enable_Vital_Dynamics && isMortal && values.Death_Rate_Dependence.includes("_BY_"),
    populationScale: isScaled ? values.x_Base_Population : 1,
    weight: values.Individual_Sampling_Type === "FIXED_SAMPLING" ? 1 / values.Base_Individual_Sample_Rate : 1,
  };
  for (const [key, { all }] of found)
    for (const problem of all) if (problem.kind === QUOTED || !whyIdle(key, settings)) problems.add(problem);

  const steps = Clock.stepsIn(values.Simulation_Duration, values.Simulation_Timestep);
  if (steps < 1 || steps >= MOST_STEPS) {
    problems.error(
      config.child("Simulation_Duration").at,
      `The simulation has ${steps} steps, and must have from 1 to ${MOST_STEPS - 1}.`,
      "Change Simulation_Duration or Simulation_Timestep.",
    );
  }
  return {
    settings,
    dialect,
    clock: new Clock(
      values.Start_Time,
      values.Simulation_Timestep,
      Math.max(1, Math.min(MOST_STEPS - 1, steps)),
      values.Base_Year,
    ),
  };
}
