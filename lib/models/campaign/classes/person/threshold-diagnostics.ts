import { personIntervention } from "../../compile/interventions.js";
import { FOREVER, list, number, record } from "../../parameters/parameters.js";
import { hivOf } from "../../diseases/hiv.js";
import { DAYS_IN_YEAR } from "../../basics/clock.js";
import type { Behaviour } from "../../world/hooks.js";
import type { World } from "../../world/world.js";
import { neededEvent } from "./needed-event.js";

const thresholds = list(record({ Low: number(0), High: number(FOREVER), Event: neededEvent }), {
  atLeastOne: true,
});

function byRange(
  ranges: ReturnType<typeof thresholds.read>,
  measure: (world: World, person: number) => number,
): Behaviour {
  return {
    examines(world, person) {
      const value = measure(world, person);
      for (const { Low, High, Event } of ranges) if (value >= Low && value < High) world.raise(Event, person);
      return false;
    },
  };
}

export const AgeDiagnostic = personIntervention({
  names: ["AgeDiagnostic"],
  summary: "Raises the event of every range of years that holds the person's age.",
  cost: 1,
  parameters: { Age_Thresholds: thresholds },
  create: (values) => byRange(values.Age_Thresholds, (world, person) => world.age(person) / DAYS_IN_YEAR),
});

export const CD4Diagnostic = personIntervention({
  names: ["CD4Diagnostic"],
  summary: "Raises the event of every range that holds the person's CD4 count.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: { CD4_Thresholds: thresholds },
  create: (values) => byRange(values.CD4_Thresholds, (world, person) => hivOf(world).cd4(person)),
});
