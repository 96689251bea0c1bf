import type { Json, Located } from "../../../input/located.js";
import type { Problems } from "../../../input/problems.js";

interface Unsupported {
  what: string;
  /** The values that change nothing. */
  harmless: readonly Json[];
  /** It matters only while these other settings have one of their values. */
  only?: Record<string, readonly Json[]>;
}

const OFF = [0, false];
const off = (what: string, only?: Unsupported["only"]): Unsupported => ({ what, harmless: OFF, only });
const MIGRATING = { Migration_Model: ["FIXED_RATE_MIGRATION"] };
const HIV = { Simulation_Type: ["HIV_SIM"] };

/** Settings that would change results in EMOD, and that Carecast does not model. */
export const UNSUPPORTED_SETTINGS: Record<string, Unsupported> = {
  Enable_Local_Migration: off("migration by rates from a file", MIGRATING),
  Enable_Regional_Migration: off("migration by rates from a file", MIGRATING),
  Enable_Air_Migration: off("migration by rates from a file", MIGRATING),
  Enable_Sea_Migration: off("migration by rates from a file", MIGRATING),
  Enable_Family_Migration: off("migration by rates from a file", MIGRATING),
  Individual_Sampling_Type: { what: "adapted sampling", harmless: ["TRACK_ALL", "FIXED_SAMPLING"] },
  Birth_Rate_Time_Dependence: { what: "seasonal births", harmless: ["NONE"] },
  Enable_Demographics_Builtin: off("EMOD's built-in grid of nodes"),
  Enable_Demographics_Birth: off("newborns' own risk and immunity"),
  Enable_Demographics_Risk: off("personal risk of infection"),
  Enable_Heterogeneous_Intranode_Transmission: off("transmission between groups within a node", {
    Simulation_Type: ["GENERIC_SIM"],
  }),
  Max_Individual_Infections: {
    what: "several infections at once",
    harmless: [0, 1],
    only: { Enable_Superinfection: [1] },
  },
  Infection_Updates_Per_Timestep: { what: "several updates of an infection in a step", harmless: [0, 1] },
  Enable_Maternal_Protection: off("maternal protection"),
  Enable_Initial_Susceptibility_Distribution: off("immunity at the start"),
  Immunity_Initialization_Distribution_Type: { what: "immunity at the start", harmless: ["DISTRIBUTION_OFF"] },
  Susceptibility_Scale_Type: {
    what: "susceptibility that changes with time or age",
    harmless: ["CONSTANT_SUSCEPTIBILITY"],
  },
  Infectivity_Scale_Type: { what: "infectivity that changes with time or climate", harmless: ["CONSTANT_INFECTIVITY"] },
  Population_Density_Infectivity_Correction: { what: "infectivity by density", harmless: ["CONSTANT_INFECTIVITY"] },
  Base_Infectivity_Distribution: {
    what: "infectivity that is drawn",
    harmless: ["CONSTANT_DISTRIBUTION", "NOT_INITIALIZED"],
  },
  Enable_Infectivity_Reservoir: off("an outside reservoir of infection"),
  Animal_Reservoir_Type: { what: "an animal reservoir", harmless: ["NO_ZOONOSIS"] },
  Enable_Termination_On_Zero_Total_Infectivity: off("ending early"),
  Serialized_Population_Filenames: { what: "starting from a saved population", harmless: [[]] },
  Sexual_Debut_Age_Setting_Type: { what: "debut set by interventions", harmless: ["WEIBULL"] },
  Base_Mortality: {
    what: "a further daily mortality from HIV",
    harmless: [0],
    only: { ...HIV, Enable_Disease_Mortality: [1], Enable_Demographics_Initial: [0, 1] },
  },
};

export function reportUnsupported(given: Located, what: string, isAllowed: boolean, problems: Problems): void {
  const problem = `${given.path.split("/").at(-1)} asks for ${what}, which Carecast does not model`;
  if (isAllowed)
    problems.warning(given.at, `${problem}, so results will differ from EMOD's.`, "Run it in EMOD if that matters.");
  else problems.error(given.at, `${problem}.`, "Switch it off, or give --allow-unsupported to run without it.");
}

export function checkSupported(config: Located, isAllowed: boolean, problems: Problems): void {
  const isAmong = (key: string, values: readonly Json[]): boolean =>
    values.some((value) => JSON.stringify(value) === JSON.stringify(config.child(key).value));
  for (const [key, { what, harmless, only = {} }] of Object.entries(UNSUPPORTED_SETTINGS)) {
    const matters = Object.entries(only).every(([other, values]) => isAmong(other, values));
    if (matters && config.child(key).isGiven && !isAmong(key, harmless))
      reportUnsupported(config.child(key), what, isAllowed, problems);
  }
}
