import { poisson } from "../../../../random/distributions.js";
import { EVENT } from "../../basics/event-names.js";
import { nodeIntervention } from "../../compile/interventions.js";
import { list, MOST_WHOLE, number, whole } from "../../parameters/parameters.js";
import type { NodeBehaviour } from "../../world/hooks.js";
import { STRAIN } from "../person/outbreak-individual.js";

export const ImportPressure = nodeIntervention({
  names: ["ImportPressure"],
  summary:
    "Adds new, infectious people to a node at a daily rate, which is set for each of a run of periods. For GENERIC_SIM only.",
  parameters: {
    Durations: list(whole(undefined, 0, MOST_WHOLE), { atLeastOne: true }),
    Daily_Import_Pressures: list(number(undefined)),
    Import_Age: number(365, 0, 43_800),
    ...STRAIN,
  },
  without: ["Disqualifying_Properties", "New_Property_Value", "Dont_Allow_Duplicates"],
  create({ Durations: periods, Daily_Import_Pressures: rates, Import_Age: age }, scope, source) {
    const { problems, settings, clock } = scope;
    if (settings.Simulation_Type !== "GENERIC_SIM")
      problems.error(
        source.child("class").at,
        `ImportPressure cannot be used in ${settings.Simulation_Type}, here or in EMOD.`,
        "Repeat an Outbreak instead.",
      );
    if (periods.length !== rates.length) {
      problems.error(
        source.child("Daily_Import_Pressures").at,
        `There are ${periods.length} Durations and ${rates.length} Daily_Import_Pressures.`,
        "Give one rate for each duration.",
      );
    }
    scope.canInfect = true;
    const [count, identity] = [scope.decision("count"), scope.decision("identity")];
    const behaviour: NodeBehaviour<{ period: number; steps: number }> = {
      start: () => ({ period: 0, steps: 0 }),
      update(world, node, memory) {
        // Each period lasts a whole number of steps.
        for (
          ;
          memory.period < periods.length && memory.steps >= clock.stepsToZero(periods[memory.period]);
          memory.steps = 0
        )
          memory.period++;
        if (memory.period === periods.length) return false;
        memory.steps++;
        const cases = poisson(world.drawForNode(count, node), (rates[memory.period] * clock.dt) / world.weight);
        const first = cases > 0 ? world.drawForNode(identity, node) * 0x1_0000_0000 : 0;
        for (let made = 0; made < cases; made++) {
          const person = world.population.add(node, (first + made) | 0, age);
          world.raise(EVENT.Births, person);
          world.disease.infect(person, 0);
        }
        return true;
      },
    };
    return behaviour;
  },
});
