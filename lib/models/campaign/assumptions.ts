import type { PropertyNames } from "./basics/names.js";
import { describeHealth } from "./files/health.js";
import { soundPlanOf } from "./plan/plan.js";
import type { CampaignFiles } from "./files/prepared.js";
import type { PropertyDraw } from "./setup/demographics.js";

export function describeAssumptions(files: CampaignFiles): string[] {
  const isHiv = soundPlanOf(files).settings.Simulation_Type === "HIV_SIM";
  return [...(files.isBare ? describeMadeUp(files) : []), ...(isHiv ? [describeHealth(files.health)] : [])];
}

/** What was made up for a campaign that came without a config, as it stands after any overrides. */
function describeMadeUp(files: CampaignFiles): string[] {
  const { settings, clock, nodes, initialPeople, personProperties, nodeProperties } = soundPlanOf(files);
  const shares = (draws: readonly PropertyDraw[], names: PropertyNames, whose: string): string[] =>
    draws.map(({ values, shares: chances }, key) => {
      const possible = values.flatMap((value, index) =>
        chances[index] > 0 ? `${names.valueName(value) || '""'} ${Math.round(100 * chances[index])}%` : [],
      );
      return `${whose} property ${names.keys.names[key]} starts as ${possible.join(", ")}.`;
    });
  const processes = Object.entries({
    births: settings.hasBirths,
    deaths: settings.hasDeaths,
    partnerships: nodes[0].society !== undefined,
  });
  const [present, absent] = [true, false].map((wanted) =>
    processes.flatMap(([name, is]) => (is === wanted ? name : [])),
  );
  const { Simulation_Type: type, Simulation_Timestep: days } = settings;
  return [
    [
      `The population is made up: ${initialPeople} people in ${nodes.length === 1 ? "one node" : `${nodes.length} nodes`}.`,
      ...(present.length > 0 ? [`Its ${inWords(present, "and")} follow made-up rates.`] : []),
      ...(absent.length > 0 ? [`It has no ${inWords(absent, "or")}.`] : []),
    ].join(" "),
    `The simulation is of type ${type}, and runs from ${Number(clock.years[0].toFixed(2))} for ${clock.steps} steps of ${days} day${days === 1 ? "" : "s"}. Nobody is infected until the campaign infects them.`,
    ...shares(nodes[0].properties, personProperties, "The individual"),
    ...shares(nodes[0].nodeProperties, nodeProperties, "The node"),
    "Change these with --set, as in config/Simulation_Duration=3650 or config/x_Base_Population=10, or give a config.json.",
  ];
}

function inWords(names: readonly string[], conjunction: string): string {
  return names.length === 1 ? names[0] : `${names.slice(0, -1).join(", ")} ${conjunction} ${names.at(-1)}`;
}
