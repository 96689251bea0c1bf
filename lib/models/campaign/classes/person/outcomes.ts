// What a test or a decision leads to: an event, or an intervention.
import type { Located } from "../../../../input/located.js";
import type { PersonTest } from "../../compile/define.js";
import { nested } from "../../compile/nested.js";
import { choice, number, share, type Values } from "../../parameters/parameters.js";
import { raisedEvent } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import type { Behaviour, Intervention } from "../../world/hooks.js";
import { DONE } from "../../world/interventions.js";
import type { World } from "../../world/world.js";

export const EVENT_OR_CONFIG = { Event_Or_Config: choice(["Config", "Event"]) };
export const POSITIVE = {
  ...EVENT_OR_CONFIG,
  Positive_Diagnosis_Event: raisedEvent(),
  Positive_Diagnosis_Config: nested("person intervention", { optional: true }),
  Days_To_Diagnosis: number(0),
};
export const EITHER = {
  ...POSITIVE,
  Negative_Diagnosis_Event: raisedEvent(),
  Negative_Diagnosis_Config: nested("person intervention", { optional: true }),
};
export const ACCURACY = { Base_Sensitivity: share(1), Base_Specificity: share(1) };

export type Action = (world: World, person: number) => void;

/** Where only one of the two is given, that is the one, whatever Event_Or_Config says. */
export function action(
  mode: "Config" | "Event",
  event: number | undefined,
  intervention: Intervention | undefined,
): Action {
  if (intervention && (mode === "Config" || event === undefined || event < 0))
    return (world, person) => void world.held.give(intervention, person);
  return (world, person) => world.raise(event ?? -1, person);
}

export function outcomesOf(
  values: Values<typeof POSITIVE> & Partial<Values<typeof EITHER>>,
  scope: Scope,
  source: Located,
): { positive: Action; negative: Action } {
  const { Event_Or_Config: mode } = values;
  const hasOutcome =
    [values.Positive_Diagnosis_Event, values.Negative_Diagnosis_Event ?? -1].some((event) => event >= 0) ||
    values.Positive_Diagnosis_Config ||
    values.Negative_Diagnosis_Config;
  if (!hasOutcome)
    scope.problems.note(
      source.at,
      "Neither result of this leads to anything.",
      "Give Positive_Diagnosis_Event if one should.",
    );
  return {
    positive: action(mode, values.Positive_Diagnosis_Event, values.Positive_Diagnosis_Config),
    negative: action(mode, values.Negative_Diagnosis_Event, values.Negative_Diagnosis_Config),
  };
}

export function imperfect(truth: PersonTest, values: Values<typeof ACCURACY>, scope: Scope): PersonTest {
  const accuracy = scope.decision("accuracy");
  return (world, person) =>
    world.happens(truth(world, person) ? values.Base_Sensitivity : 1 - values.Base_Specificity, accuracy, person);
}

/** Decides at its first update, and acts on either result after Days_To_Diagnosis. `record` comes just before that. */
export function decision(
  values: Parameters<typeof outcomesOf>[0],
  scope: Scope,
  source: Located,
  isPositive: PersonTest,
  record?: (world: World, person: number, wasPositive: boolean) => void,
): Behaviour {
  const { positive, negative } = outcomesOf(values, scope, source);
  const steps = scope.clock.stepsToZero(values.Days_To_Diagnosis);
  return {
    lasts: steps > 0,
    start(world, person, held) {
      const result = Number(isPositive(world, person));
      world.held.state[held] = result;
      return steps;
    },
    resume(world, person, held) {
      const wasPositive = world.held.state[held] === 1;
      record?.(world, person, wasPositive);
      (wasPositive ? positive : negative)(world, person);
      return DONE;
    },
  };
}
