import { join } from "node:path";
import { run } from "../../lib/index.js";

export const YEARS = [1990, 2000, 2010, 2020, 2030];
export const CHANNELS = [
  "Statistical Population",
  "Prevalence (Males, 15-49)",
  "Prevalence (Females, 15-49)",
  "Number of Individuals on ART",
  "Number of Circumcised Males",
  ...["TRANSITORY", "INFORMAL", "MARITAL", "COMMERCIAL"].map((type) => `Active ${type} Relationships`),
  "Disease Deaths",
  "Campaign Cost",
];

/** Runs the Zambia model with the two settings under which EMOD's output was recorded. */
export async function runZambia(shared: string, out: string, trials: number) {
  const set = { "config/x_Base_Population": 0.002, "config/Simulation_Duration": 29200 };
  await run(folderIn(shared), { set, trials, out });
}

export function folderIn(shared: string) {
  return join(shared, "campaign/cases/Zambia_country_model");
}

/** EMOD's value in the last step of a calendar year, which is when Carecast samples. */
export function recordedIn(chart: any, channel: string, year: number): number {
  const { Base_Year: base, Simulation_Timestep: dt, Timesteps: steps } = chart.Header;
  const step = Math.round(((year + 1 - base) * 365) / dt) - 1;
  return chart.Channels[channel].Data[Math.min(steps - 1, step)];
}
