// A made-up country, in EMOD's terms.
import type { Inputs, Json } from "../../scripts/emod/inputs.js";

export interface WorldOptions {
  /** In each node. */
  people: number[];
  steps: number;
  dt?: number;
  config?: Json;
  /** Whether anyone forms relationships. */
  isPairing?: boolean;
  /** What becomes of a relationship when a partner travels. */
  onTravel?: "TERMINATE" | "PAUSE";
}

export const TRAVEL = { Migration_Model: "FIXED_RATE_MIGRATION", Migration_Pattern: "SINGLE_ROUND_TRIPS" };

const AGE_BINS = 8;

function relationship(
  { isPairing, onTravel = "TERMINATE" }: WorldOptions,
  ratePerDay: number,
  years: number,
  condoms: number,
  extra: number,
): Json {
  const limits = (most: number, chance: number) => ({
    Max_Simultaneous_Relationships_Male: most,
    Max_Simultaneous_Relationships_Female: most,
    Prob_Extra_Relationship_Male: chance,
    Prob_Extra_Relationship_Female: chance * 0.75,
  });
  const bins = Array.from({ length: AGE_BINS }, (_, bin) => bin);
  return {
    Pair_Formation_Parameters: {
      Formation_Rate_Type: "CONSTANT",
      Formation_Rate_Constant: isPairing ? ratePerDay : 0,
      Update_Period: 7,
      Extra_Relational_Rate_Ratio_Male: 4,
      Extra_Relational_Rate_Ratio_Female: 3,
      Number_Age_Bins_Male: AGE_BINS,
      Number_Age_Bins_Female: AGE_BINS,
      Age_of_First_Bin_Edge_Male: 20,
      Age_of_First_Bin_Edge_Female: 20,
      Years_Between_Bin_Edges_Male: 5,
      Years_Between_Bin_Edges_Female: 5,
      // The young pair most, and men with women a little younger.
      Joint_Probabilities: bins.map((man) => bins.map((woman) => 1 / (1 + man) / (1 + (man - woman - 0.5) ** 2))),
      Assortivity: {
        Group: "INDIVIDUAL_PROPERTY",
        Property_Name: "Risk",
        Axes: ["LOW", "HIGH"],
        Weighting_Matrix_RowMale_ColumnFemale: [
          [0.7, 0.3],
          [0.3, 0.7],
        ],
      },
    },
    Relationship_Parameters: {
      Coital_Act_Rate: 0.25,
      Duration_Weibull_Scale: years,
      Duration_Weibull_Heterogeneity: 0.8,
      Condom_Usage_Probability: { Min: 0, Max: condoms, Mid: 2010, Rate: 0.5 },
      Migration_Actions: [onTravel],
      Migration_Actions_Distribution: [1],
    },
    Concurrency_Parameters: { LOW: limits(1.2, extra / 2), HIGH: limits(2.5, extra) },
  };
}

function byAgeAndYear(ages: number[], ratesPerYear: number[]): Json {
  return {
    AxisNames: ["age", "year"],
    AxisScaleFactors: [365, 1],
    PopulationGroups: [ages, [2000, 2030]],
    ResultScaleFactor: 1 / 365,
    ResultValues: ratesPerYear.map((rate) => [rate, rate * 0.8]),
  };
}

function demographicsOf(options: WorldOptions): Json {
  const { people } = options;
  const independent = { Extra_Relational_Flag_Type: "Independent" };
  return {
    Metadata: { IdReference: "Made up", NodeCount: people.length },
    Defaults: {
      NodeAttributes: { Latitude: 0, Longitude: 0, Altitude: 0, BirthRate: 0, Airport: 0, Region: 0, Seaport: 0 },
      IndividualAttributes: {
        AgeDistribution: {
          DistributionValues: [0, 0.35, 0.85, 1],
          ResultValues: [0, 15, 45, 70],
          ResultScaleFactor: 365,
        },
        FertilityDistribution: byAgeAndYear([14, 20, 35, 45], [0, 0.18, 0.12, 0]),
        MortalityDistributionMale: byAgeAndYear([0, 5, 50, 90], [0.03, 0.003, 0.015, 0.25]),
        MortalityDistributionFemale: byAgeAndYear([0, 5, 50, 90], [0.025, 0.002, 0.01, 0.2]),
      },
      IndividualProperties: [
        { Property: "Risk", Values: ["LOW", "HIGH"], Initial_Distribution: [0.6, 0.4] },
        { Property: "Care", Values: ["None", "Waiting", "Lost"], Initial_Distribution: [1, 0, 0] },
      ],
      Society: {
        Concurrency_Configuration: {
          Probability_Person_Is_Behavioral_Super_Spreader: 0,
          Individual_Property_Name: "Risk",
          LOW: independent,
          HIGH: independent,
        },
        TRANSITORY: relationship(options, 0.0015, 0.6, 0.5, 0.7),
        INFORMAL: relationship(options, 0.0006, 2, 0.3, 0.6),
        MARITAL: relationship(options, 0.0002, 15, 0.1, 0.3),
        COMMERCIAL: relationship(options, 0.0003, 0.05, 0.8, 0.9),
      },
    },
    Nodes: people.map((count, index) => ({ NodeID: index + 1, NodeAttributes: { InitialPopulation: count } })),
  };
}

/** Unless the options say otherwise, nobody is born, dies or passes on HIV. */
export function aWorld(options: WorldOptions, events: Json[]): Inputs {
  const { steps, dt = 1, config } = options;
  return {
    config: {
      Simulation_Type: "HIV_SIM",
      Base_Year: 2000,
      Start_Time: 0,
      Simulation_Timestep: dt,
      Simulation_Duration: Math.ceil(steps * dt),
      Enable_Interventions: 1,
      Enable_Default_Reporting: 1,
      Age_Initialization_Distribution_Type: "DISTRIBUTION_COMPLEX",
      Enable_Birth: 0,
      Birth_Rate_Dependence: "INDIVIDUAL_PREGNANCIES_BY_AGE_AND_YEAR",
      Enable_Natural_Mortality: 0,
      Death_Rate_Dependence: "NONDISEASE_MORTALITY_BY_YEAR_AND_AGE_FOR_EACH_GENDER",
      Base_Infectivity: 0,
      Incubation_Period_Distribution: "CONSTANT_DISTRIBUTION",
      Incubation_Period_Constant: 0,
      Sexual_Debut_Age_Male_Weibull_Scale: 18,
      Sexual_Debut_Age_Male_Weibull_Heterogeneity: 0.12,
      Sexual_Debut_Age_Female_Weibull_Scale: 17,
      Sexual_Debut_Age_Female_Weibull_Heterogeneity: 0.15,
      logLevel_default: "ERROR",
      ...config,
    },
    demographics: demographicsOf(options),
    campaign: { Use_Defaults: 1, Events: events },
  };
}
