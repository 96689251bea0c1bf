import { duration, type Duration, durationFamilies } from "../../parameters/durations.js";
import { personIntervention } from "../../compile/interventions.js";
import { number } from "../../parameters/parameters.js";
import { raisedEvent } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import type { Behaviour } from "../../world/hooks.js";
import { protecting } from "./vaccines.js";

/** Acts on a person's sex from the step after its first update to the step after its last. */
export function forATime(days: Duration, expiredEvent: number, scope: Scope): Behaviour {
  const decision = scope.decision("duration");
  const { fixed } = days;
  return {
    ...protecting(expiredEvent, (world, person) =>
      scope.clock.stepsToZero(days.sample(() => world.draw(decision, person), world.year)),
    ),
    term: fixed === undefined ? undefined : { days: fixed, steps: scope.clock.stepsToZero(fixed) + 1 },
  };
}

/** In earlier versions of EMOD these keys lacked the word Period. */
const FORMER_EXPIRATION = {
  selector: "Expiration_Distribution",
  aliases: Object.fromEntries(
    durationFamilies()
      .filter(({ name }) => name.endsWith("_DISTRIBUTION"))
      .flatMap(({ parameters }) => Object.keys(parameters).map((ending) => [ending, [`Expiration${ending}`]])),
  ),
};

export const CoitalActRiskFactors = personIntervention({
  names: ["CoitalActRiskFactors"],
  summary:
    "Multiplies the risk of each act for a drawn time. Copies multiply together, and with the partner's and co-infection's factors.",
  needs: "STI_SIM",
  cost: 10,
  parameters: {
    Acquisition_Multiplier: number(1, 0, 100),
    Transmission_Multiplier: number(1, 0, 100),
    Expiration_Period_Distribution: duration(FORMER_EXPIRATION),
    Expiration_Event_Trigger: raisedEvent(),
  },
  create: (values, scope) => ({
    ...forATime(values.Expiration_Period_Distribution, values.Expiration_Event_Trigger, scope),
    protects(multiplier, effect) {
      if (effect === "acquireByAct") return multiplier * values.Acquisition_Multiplier;
      return effect === "transmitByAct" ? multiplier * values.Transmission_Multiplier : multiplier;
    },
  }),
});
