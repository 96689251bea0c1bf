import type { Waning } from "../../compile/define.js";
import { personIntervention } from "../../compile/interventions.js";
import { nested } from "../../compile/nested.js";
import { choice, flag, FOREVER, number, share, type Values } from "../../parameters/parameters.js";
import { raisedEvent } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import { NEVER } from "../../basics/clock.js";
import { NO_EVENT } from "../../basics/event-names.js";
import type { Behaviour } from "../../world/hooks.js";
import { DONE, type Term, type VaccineEffect } from "../../world/interventions.js";

// A copy's state.
const TOOK = 1;
const SPENT = 2;

/** The life of an intervention that `protects`. `start` gives the steps from its first update to its last. */
export function protecting(
  expiredEvent: number,
  start: NonNullable<Behaviour["start"]>,
  raisesIfDisqualified = false,
): Behaviour {
  return {
    lasts: true,
    lastEvent: expiredEvent,
    start(world, person, held) {
      world.people.vaccines[person]++;
      return start(world, person, held);
    },
    resume(world, person, held) {
      world.protection.lapse(person, held);
      world.held.state[held] = SPENT;
      world.raise(expiredEvent, person);
      return DONE;
    },
    ended(world, person, held) {
      if (world.held.startStep[held] !== NEVER) world.people.vaccines[person]--;
      if (!raisesIfDisqualified || world.held.state[held] === SPENT) return;
      world.held.state[held] = SPENT;
      world.raise(expiredEvent, person);
    },
  };
}

interface VaccineOptions {
  isMultiplicative?: boolean;
  expiredEvent?: number;
  /** In place of the waning's Initial_Effect, given the copy's memo. */
  initialOf?: (kind: VaccineEffect, memo: number) => number;
}

function vaccine(
  take: number,
  wanings: Partial<Record<VaccineEffect, Waning>>,
  scope: Scope,
  { isMultiplicative = true, expiredEvent = NO_EVENT, initialOf }: VaccineOptions = {},
): Behaviour {
  const decision = scope.decision("take");
  const distinct = [...new Set(Object.values(wanings))];
  return {
    ...protecting(
      expiredEvent,
      (world, person, held) => {
        world.held.state[held] = world.happens(take, decision, person) ? TOOK : 0;
        return Math.max(...distinct.map((waning) => waning.lastUpdate?.(world, person) ?? NEVER)) - 1;
      },
      !scope.settings.isLegacy,
    ),
    term: distinct.every((waning) => waning?.term)
      ? distinct.map(({ term }) => term!).toSorted((a, b) => b.steps - a.steps)[0]
      : undefined,
    protects(multiplier, kind, world, person, held, updates) {
      const effect =
        world.held.state[held] === TOOK
          ? (wanings[kind]?.effect(updates, world, person, initialOf?.(kind, world.held.memoOf(held))) ?? 0)
          : 0;
      return isMultiplicative ? multiplier * (1 - effect) : multiplier - effect;
    },
  };
}

export const SIMPLE = {
  Vaccine_Type: choice(["Generic", "TransmissionBlocking", "AcquisitionBlocking", "MortalityBlocking"]),
  Vaccine_Take: share(1),
  Efficacy_Is_Multiplicative: flag(1),
  Waning_Config: nested("waning"),
};

export function simple(values: Values<typeof SIMPLE>, scope: Scope, options: VaccineOptions = {}): Behaviour {
  const { Waning_Config: waning, Vaccine_Type: type } = values;
  const wanings = {
    Generic: { acquire: waning, transmit: waning, mortality: waning },
    AcquisitionBlocking: { acquire: waning },
    TransmissionBlocking: { transmit: waning },
    MortalityBlocking: { mortality: waning },
  };
  return vaccine(values.Vaccine_Take, wanings[type], scope, {
    isMultiplicative: values.Efficacy_Is_Multiplicative,
    ...options,
  });
}

export const SimpleVaccine = personIntervention({
  names: ["SimpleVaccine"],
  summary: "Lowers acquisition, transmission or mortality. A dose that does not take is still held.",
  cost: 10,
  parameters: SIMPLE,
  create: (values, scope) => simple(values, scope),
});

/** A dose bars another until the wait is over or the dose has gone. */
function barOf(waitDays: number, waning: Waning | undefined, { clock }: Scope): Term {
  const { days = Infinity, steps = Infinity } = waning?.term ?? {};
  return { days: Math.min(days, waitDays), steps: Math.min(steps, Math.ceil(waitDays / clock.dt)) };
}

export const ControlledVaccine = personIntervention({
  names: ["ControlledVaccine"],
  summary: "A vaccine that raises events, and is refused while an earlier dose of the same name is too recent.",
  cost: 10,
  parameters: {
    ...SIMPLE,
    Duration_To_Wait_Before_Revaccination: number(FOREVER),
    Distributed_Event_Trigger: raisedEvent(),
    Expired_Event_Trigger: raisedEvent(),
  },
  create: (values, scope) => ({
    ...simple(values, scope, { expiredEvent: values.Expired_Event_Trigger }),
    revaccinationDays: values.Duration_To_Wait_Before_Revaccination,
    bar: barOf(values.Duration_To_Wait_Before_Revaccination, values.Waning_Config, scope),
    admits: ({ held }, person, self) =>
      !held.some(
        person,
        (other, { name, behaviour }) =>
          name === self.name &&
          held.state[other] !== SPENT &&
          !held.isFinished(other) &&
          held.updatesOf(other, person) * scope.clock.dt < (behaviour.revaccinationDays ?? 0),
      ),
    given: (world, person) => world.raise(values.Distributed_Event_Trigger, person),
  }),
});

export const MULTI = {
  Vaccine_Take: share(1),
  Acquire_Config: nested("waning"),
  Transmit_Config: nested("waning"),
  Mortality_Config: nested("waning"),
};

export function multi(values: Values<typeof MULTI>, scope: Scope, options: VaccineOptions = {}): Behaviour {
  const wanings = {
    acquire: values.Acquire_Config,
    transmit: values.Transmit_Config,
    mortality: values.Mortality_Config,
  };
  return vaccine(values.Vaccine_Take, wanings, scope, options);
}

export const MultiEffectVaccine = personIntervention({
  names: ["MultiEffectVaccine"],
  summary: "A vaccine with its own waning for each of the three effects.",
  cost: 10,
  parameters: MULTI,
  create: (values, scope) => multi(values, scope),
});
