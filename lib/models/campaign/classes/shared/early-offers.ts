// Interventions outlast their written time by a step or two, as in EMOD. An offer that is timed for their end is refused.
import type { Located } from "../../../../input/located.js";
import type { Payload } from "../../compile/nested.js";
import type { Scope } from "../../compile/scope.js";
import type { Intervention } from "../../world/hooks.js";

function partsOf(intervention: Intervention | undefined): Intervention[] {
  return intervention ? [intervention, ...(intervention.behaviour.parts ?? []).flatMap(partsOf)] : [];
}

function handedOut(given: Payload | undefined): Intervention[] {
  return given?.kind === "person intervention" ? partsOf(given.product) : [];
}

export function warnOfEarlyRounds(given: Payload | undefined, interval: number, scope: Scope, source: Located): void {
  for (const { behaviour, refusesDuplicates, name } of handedOut(given)) {
    if (refusesDuplicates && behaviour.lasts && !behaviour.term) continue;
    const bars = [behaviour.bar ?? [], (refusesDuplicates && behaviour.term) || []]
      .flat()
      .filter(({ steps }) => interval < steps);
    // Twelve steps of 30.4 days are meant as a year.
    if (bars.length === 0 || bars.some(({ days }) => days > (interval + 0.1) * scope.clock.dt)) continue;
    const steps = Math.max(...bars.map((bar) => bar.steps));
    scope.problems.warning(
      source.child("Timesteps_Between_Repetitions").at,
      `"${scope.interventionNames.names[name]}" is offered every ${interval} steps, but its ${bars[0].days} days are over only after ${steps}, as in EMOD. Whoever took it in one round is refused in the next.`,
      `Shorten it by ${Math.ceil((steps - interval) * scope.clock.dt)} days, or offer it every ${steps} steps.`,
    );
  }
}

export function warnOfEarlyRenewal(
  given: Payload | undefined,
  triggers: readonly number[],
  scope: Scope,
  source: Located,
): void {
  for (const { behaviour, refusesDuplicates, name } of handedOut(given)) {
    const { lastEvent = -1 } = behaviour;
    if (!refusesDuplicates || lastEvent < 0 || !triggers.includes(lastEvent)) continue;
    scope.problems.warning(
      source.child("Trigger_Condition_List").at,
      `"${scope.interventionNames.names[name]}" is still held when it raises ${scope.events.names[lastEvent]}, as in EMOD, so this renewal is refused.`,
      "Put a delay of a step before it, or set Dont_Allow_Duplicates to 0.",
    );
  }
}
