import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Inputs, type Json, readJson } from "../../../scripts/emod/inputs.js";
import { broadcast, listener, muxer, onDay } from "../../emod/campaign.js";
import { aWorld } from "../../emod/world.js";
import type { BenchCase } from "../case.js";
import { ROOT } from "../measure.js";

const ZAMBIA = "../shared/campaign/cases/Zambia_country_model";
const STEPS = 365;

/** Everyone waits in a muxer, whose event sends them back into it, every 30 days on average. */
function muxerLoop(name: string, people: number): BenchCase {
  const wait = { Delay_Period_Distribution: "EXPONENTIAL_DISTRIBUTION", Delay_Period_Exponential: 30 };
  const { Delay_Period_Constant: _, ...waiting } = muxer(30, "Done_Waiting", wait);
  const events = [onDay(0, listener("Done_Waiting", waiting)), onDay(0, broadcast("Done_Waiting"))];
  return {
    name,
    input: () => aWorld({ people: [people], steps: STEPS }, events),
    trials: 1,
    workers: 1,
    personSteps: people * STEPS,
  };
}

function zambia(): Inputs {
  const file = (name: string): Json => readJson(ROOT, ZAMBIA, `${name}.json`);
  const config = { ...file("config"), ...(file("case").config_overrides as Json) };
  // Neither engine is asked for this report, and its keys have changed since the case was written.
  const unreported = Object.entries(config).filter(([key]) => !key.startsWith("Report_HIV_ByAgeAndGender"));
  return { config: Object.fromEntries(unreported), demographics: file("demographics"), campaign: file("campaign") };
}

export const CAMPAIGN: BenchCase[] = [
  { ...muxerLoop("campaign-muxer-100k", 100_000), isBesideEmod: true },
  { ...muxerLoop("campaign-muxer-1m", 1_000_000), comparedWith: "campaign-muxer-100k" },
  {
    name: "campaign-zambia",
    input: existsSync(resolve(ROOT, ZAMBIA)) ? zambia : ZAMBIA,
    trials: 1,
    workers: 1,
    isBesideEmod: true,
  },
];
