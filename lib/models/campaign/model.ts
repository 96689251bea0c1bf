import type { Problems } from "../../input/problems.js";
import type { Model } from "../model.js";
import { overrideFiles, valuesIn } from "./override.js";
import { planOf } from "./plan.js";
import type { CampaignFiles } from "./prepared.js";
import { CampaignSimulation } from "./simulation.js";
import { describeAssumptions } from "./assumptions.js";

function check(files: CampaignFiles, problems: Problems): void {
  const { clock } = planOf(files, problems);
  const [first, last] = [clock.years[0], clock.years[clock.steps - 1]].map(Math.floor);
  if (files.years && !(files.years[0] <= files.years[1] && files.years[0] <= last && files.years[1] >= first)) {
    problems.error(
      { option: "--years" },
      `None of these years is simulated.`,
      `Give a span within ${first}-${last}, or change the config's Simulation_Duration.`,
    );
  }
}

export const campaign: Model<CampaignFiles> = {
  name: "campaign",
  resultsVersion: 1,
  takes: "an EMOD config.json, its folder, or a campaign file alone",
  options: ["years", "allowUnsupported"],
  async recognises(files, path) {
    if ((await files.kindOf(path)) === "file") return /\.jsonc?$/i.test(path);
    return (await files.list(path)).some((name) => /^(config|campaign)\.json$/i.test(name));
  },
  loadReader: () => import("./input/reader.js"),
  override: overrideFiles,
  inputValues: valuesIn,
  check,
  assumptions: describeAssumptions,
  scenarios: () => ["baseline"],
  settings: ({ years, allowUnsupported }) => ({ years, allowUnsupported }),
  simulation: (files, _, seed) => new CampaignSimulation(files, seed),
};
