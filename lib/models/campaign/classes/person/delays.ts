import type { Located } from "../../../../input/located.js";
import { duration } from "../../parameters/durations.js";
import { personIntervention } from "../../compile/interventions.js";
import { nested } from "../../compile/nested.js";
import { FOREVER, list, MOST_WHOLE, number, share, text, type Values, whole } from "../../parameters/parameters.js";
import { raisedEvent } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import { NEVER } from "../../basics/clock.js";
import type { Behaviour } from "../../world/hooks.js";
import { DONE } from "../../world/interventions.js";
import type { World } from "../../world/world.js";

const DELAY = { Delay_Period_Distribution: duration({ selector: "Delay_Distribution" }), Coverage: share(1) };
const HIV_DELAY = {
  ...DELAY,
  Broadcast_Event: raisedEvent(),
  Expiration_Period: number(FOREVER),
  Broadcast_On_Expiration_Event: raisedEvent(),
};

// A copy's state. Its memo holds the steps that it waits.
const MISSED = 1;
const EXPIRES = 2;
const COUNTED = 4;

/** `finish` is told whether the delay ran out or expired first. */
function delay(
  values: Values<typeof DELAY>,
  expirationDays: number,
  scope: Scope,
  finish: (world: World, person: number, hasExpired: boolean) => void,
): Behaviour {
  const { clock } = scope;
  const { Delay_Period_Distribution: days, Coverage: coverage } = values;
  const [lengthDecision, coverageDecision] = [scope.decision("delay"), scope.decision("coverage")];
  const expiry = Math.min(NEVER, clock.stepsPastZero(expirationDays) - 1);
  const fixedSteps = days.fixed === undefined ? undefined : clock.stepsToZero(days.fixed);
  return {
    lasts: true,
    term:
      fixedSteps === undefined
        ? undefined
        : { days: Math.min(days.fixed!, expirationDays), steps: Math.min(fixedSteps, expiry) + 1 },
    given(world, person, held) {
      const steps = fixedSteps ?? clock.stepsToZero(days.sample(() => world.draw(lengthDecision, person), world.year));
      world.held.setMemo(held, Math.min(steps, expiry));
      world.held.state[held] =
        (world.happens(coverage, coverageDecision, person) ? 0 : MISSED) | (expiry <= steps ? EXPIRES : 0);
    },
    start: ({ held: all }, _, held) => (all.state[held] & MISSED ? DONE : all.memoOf(held) | 0),
    resume(world, person, held) {
      finish(world, person, (world.held.state[held] & EXPIRES) !== 0);
      return DONE;
    },
  };
}

function hivDelay(values: Values<typeof HIV_DELAY>, scope: Scope, source: Located): Behaviour {
  const { Broadcast_Event: event, Broadcast_On_Expiration_Event: onExpiry, Expiration_Period: expirationDays } = values;
  if (onExpiry >= 0 && expirationDays > 1e30) {
    scope.problems.warning(
      source.child("Broadcast_On_Expiration_Event").at,
      "Broadcast_On_Expiration_Event has no effect without Expiration_Period.",
      "Give the period, in days.",
    );
  }
  return {
    ...delay(values, expirationDays, scope, (world, person, hasExpired) =>
      world.raise(hasExpired ? onExpiry : event, person),
    ),
    lastEvent: event,
  };
}

export const DelayedIntervention = personIntervention({
  names: ["DelayedIntervention"],
  summary: "Hands out other interventions after a delay.",
  parameters: {
    ...DELAY,
    Actual_IndividualIntervention_Configs: list(nested("person intervention"), { atLeastOne: true }),
  },
  create: (values, scope) =>
    delay(values, FOREVER, scope, (world, person) => {
      for (const intervention of values.Actual_IndividualIntervention_Configs) world.held.give(intervention!, person);
    }),
});

export const HIVDelayedIntervention = personIntervention({
  names: ["HIVDelayedIntervention"],
  summary: "Raises an event after a delay, or another if Expiration_Period ends first or in the same step.",
  needs: "HIV_SIM",
  parameters: HIV_DELAY,
  create: hivDelay,
});

export const HIVMuxer = personIntervention({
  names: ["HIVMuxer"],
  summary: "An HIVDelayedIntervention of which a person can have only so many at once, counted by Muxer_Name.",
  needs: "HIV_SIM",
  parameters: { Muxer_Name: text(""), Max_Entries: whole(1, 0, MOST_WHOLE), ...HIV_DELAY },
  create(values, scope, source) {
    if ((values.Delay_Period_Distribution.likelyLeast ?? 1) <= 0) {
      scope.problems.error(
        source.at,
        "A muxer's delay cannot be 0, or a Gaussian that is within three standard deviations of 0.",
        "Lengthen it, or use BroadcastEvent.",
      );
    }
    const muxer = scope.muxerNames.idOf(values.Muxer_Name);
    const waiting = hivDelay(values, scope, source);
    return {
      ...waiting,
      // A new copy enters after the old one's update, so it can follow in the step in which that ends.
      bar: values.Max_Entries === 1 ? waiting.term && { ...waiting.term, steps: waiting.term.steps - 1 } : undefined,
      // The count is of the copies that have entered and not ended, so it is read off the person's list.
      enters(world, person, held) {
        const { state, next } = world.held;
        let entries = 0;
        for (let other = world.people.firstHeld[person]; other >= 0; other = next[other]) {
          if (
            world.held.what(other).behaviour.muxer === muxer &&
            state[other] & COUNTED &&
            !world.held.isFinished(other)
          )
            entries++;
        }
        if (entries < values.Max_Entries) state[held] |= COUNTED;
        return entries < values.Max_Entries;
      },
      muxer,
    };
  },
});
