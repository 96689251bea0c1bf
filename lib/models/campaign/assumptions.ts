import { Problems } from "../../input/problems.js";
import type { PropertyNames } from "./compile/names.js";
import { planOf } from "./plan.js";
import type { CampaignFiles } from "./prepared.js";
import type { PropertyDraw } from "./setup/demographics.js";

/** What was made up for a campaign that came without a config, as it stands after any overrides. */
export function describeAssumptions(files: CampaignFiles): string[] {
  if (!files.isBare) return [];
  const { settings, clock, nodes, initialPeople, personProperties, nodeProperties } = planOf(files, new Problems());
  const shares = (draws: readonly PropertyDraw[], names: PropertyNames, whose: string): string[] =>
    draws.map(({ values, shares: chances }, key) => {
      const possible = values.flatMap((value, index) =>
        chances[index] > 0 ? `${names.valueName(value) || '""'} ${Math.round(100 * chances[index])}%` : [],
      );
      return `${whose} property ${names.keys.names[key]} starts as ${possible.join(", ")}.`;
    });
  const vital = [
    settings.hasBirths ? "births" : "no births",
    settings.hasDeaths ? "deaths" : "no deaths",
    ...(nodes[0].society ? ["partnerships"] : []),
  ];
  return [
    `A made-up population of ${initialPeople} people in ${nodes.length === 1 ? "one node" : `${nodes.length} nodes`}, with ${vital.join(", ")} at made-up rates.`,
    `A ${settings.Simulation_Type} of ${clock.steps} steps of ${settings.Simulation_Timestep} day${settings.Simulation_Timestep === 1 ? "" : "s"}, from ${Number(clock.years[0].toFixed(2))}. Nobody is infected at the start.`,
    ...shares(nodes[0].properties, personProperties, "People's"),
    ...shares(nodes[0].nodeProperties, nodeProperties, "The nodes'"),
    "Change these with --set, as in config/Simulation_Duration=3650 or config/x_Base_Population=10, or give a config.json.",
  ];
}
