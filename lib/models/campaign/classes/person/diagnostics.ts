import type { Located } from "../../../../input/located.js";
import type { PersonTest } from "../../compile/define.js";
import { personIntervention } from "../../compile/interventions.js";
import { flag, share } from "../../parameters/parameters.js";
import type { Scope } from "../../compile/scope.js";
import type { Behaviour } from "../../world/hooks.js";
import { DONE } from "../../world/interventions.js";
import { isPostDebut } from "../targeting/disease-states.js";
import { ACCURACY, EITHER, imperfect, outcomesOf, POSITIVE } from "./outcomes.js";

const TEST = { ...ACCURACY, Treatment_Fraction: share(1), Enable_Is_Symptomatic: flag(0) };

/** Tests at hand-out. Only a positive result that takes time is ever held. */
function atHandOut(
  values: Parameters<typeof outcomesOf>[0] & { Treatment_Fraction?: number },
  scope: Scope,
  source: Located,
  isPositive: PersonTest,
): Behaviour {
  const { positive, negative } = outcomesOf(values, scope, source);
  const steps = scope.clock.stepsToZero(values.Days_To_Diagnosis);
  const followUp = scope.decision("treatment");
  return {
    lasts: steps > 0,
    examines(world, person) {
      if (!isPositive(world, person)) negative(world, person);
      else if (world.happens(values.Treatment_Fraction ?? 1, followUp, person)) {
        if (steps > 0) return true;
        positive(world, person);
      }
      return false;
    },
    start: () => steps,
    resume(world, person) {
      positive(world, person);
      return DONE;
    },
  };
}

export function illness({ Enable_Is_Symptomatic }: { Enable_Is_Symptomatic: boolean }): PersonTest {
  return Enable_Is_Symptomatic
    ? (world, person) => world.disease.isSymptomatic(person)
    : ({ people }, person) => people.infected[person] === 1;
}

export const SimpleDiagnostic = personIntervention({
  names: ["SimpleDiagnostic"],
  summary: "Tests for infection at hand-out, and acts on a positive result.",
  cost: 1,
  parameters: { ...TEST, ...POSITIVE },
  create: (values, scope, source) => atHandOut(values, scope, source, imperfect(illness(values), values, scope)),
});

export const StandardDiagnostic = personIntervention({
  names: ["StandardDiagnostic"],
  summary: "A SimpleDiagnostic that also acts, at once, on a negative result.",
  cost: 1,
  parameters: { ...TEST, ...EITHER },
  create: (values, scope, source) => atHandOut(values, scope, source, imperfect(illness(values), values, scope)),
});

export const StiCoInfectionDiagnostic = personIntervention({
  names: ["StiCoInfectionDiagnostic"],
  summary: "A SimpleDiagnostic for STI co-infection.",
  needs: "STI_SIM",
  cost: 1,
  parameters: { ...ACCURACY, Treatment_Fraction: share(1), ...POSITIVE },
  create: (values, scope, source) =>
    atHandOut(
      values,
      scope,
      source,
      imperfect(({ people }, person) => people.coinfected[person] === 1, values, scope),
    ),
});

export const STIIsPostDebut = personIntervention({
  names: ["STIIsPostDebut"],
  summary: "Positive if the person has reached their age of sexual debut.",
  needs: "STI_SIM",
  cost: 1,
  parameters: EITHER,
  create: (values, scope, source) => atHandOut(values, scope, source, isPostDebut),
});
