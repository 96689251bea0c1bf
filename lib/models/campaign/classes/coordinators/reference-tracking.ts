import type { Located } from "../../../../input/located.js";
import { type Coordinator, define, type PersonTest } from "../../compile/define.js";
import { criteriaOf, narrowed, NODE_FILTERS, nodeFilter, PERSON_FILTERS } from "../../compile/filters.js";
import { nested } from "../../compile/nested.js";
import { calendarYear, choice, number, type Parameter, type Values } from "../../parameters/parameters.js";
import type { Scope } from "../../compile/scope.js";
import { valueMap } from "../../parameters/value-map.js";
import type { Node } from "../../world/hooks.js";
import type { World } from "../../world/world.js";
import { DISEASE_STATES } from "../targeting/disease-states.js";
import { peopleIn } from "./search.js";

const TRACKING = {
  Time_Value_Map: valueMap(),
  Update_Period: number(365, 1, 3650),
  End_Year: calendarYear(2200),
  ...PERSON_FILTERS,
  ...NODE_FILTERS,
  Intervention_Config: nested("person intervention"),
};

function tracker(
  values: Values<typeof TRACKING>,
  scope: Scope,
  source: Located,
  { narrows, tracks }: { narrows?: PersonTest; tracks?: PersonTest },
): Coordinator {
  const { Time_Value_Map: map } = values;
  const intervention = values.Intervention_Config!;
  const criteria = narrowed(criteriaOf(values, scope, source), narrows);
  const admits = nodeFilter(values);
  const hasIt = tracks ?? ((world, person) => world.held.has(person, intervention.name));
  const decision = scope.decision("tracking");
  const period = Math.max(1, Math.trunc(Math.fround(Math.fround(values.Update_Period) / scope.clock.dt)));
  const endYear = Math.fround(values.End_Year);
  const { part, startStep: first, clock } = scope;
  scope.trackers.push({ part, name: scope.interventionNames.names[intervention?.name] });
  scope.lastsUntilYear(endYear < 2100 ? endYear : (map.times.at(-1) ?? 0));
  if (map.values.every((value) => value === 0))
    scope.problems.note(
      source.child("Time_Value_Map").at,
      "The target is never above 0, so this reaches nobody.",
      "Check Times and Values.",
    );
  if (map.values.some((value) => value > 1))
    scope.problems.warning(
      source.child("Time_Value_Map").at,
      "A target is above 1, which means everyone.",
      "Give shares: 0.8 for 80%.",
    );
  if (endYear <= scope.clock.yearOfDay(scope.startDay))
    scope.problems.warning(
      source.child("End_Year").at,
      "End_Year is not after the event's start, so this reaches nobody.",
      "Check both years.",
    );

  const poll = (world: World, nodes: readonly Node[]): void => {
    const everyone = peopleIn(world, nodes.filter(admits), criteria);
    const { gate } = world;
    const lacking = everyone.filter((person) => !hasIt(world, person));
    // Those who are waiting for it count toward the target, or their places would be offered again.
    const without = gate ? lacking.filter((person) => !gate.promised(intervention, person)) : lacking;
    const target = map.linearAt(world.year);
    let holders = everyone.length - without.length;
    const need = target * everyone.length - holders;
    const before = holders;
    for (let next = 0; next < without.length; next++) {
      // EMOD 2.13 gives everyone the same chance. Later versions correct it as they go, and so meet the need exactly.
      const chance = scope.settings.isLegacy
        ? need / without.length
        : (need - (holders - before)) / (without.length - next);
      if (chance <= 0) break;
      if (world.happens(chance, decision, without[next]) && world.held.give(intervention, without[next])) holders++;
    }
    const all = gate ? lacking.flatMap((person) => gate.promised(intervention, person) ?? []) : [];
    world.tally.tracked.set(part, {
      target: Math.min(1, target),
      reached: everyone.length > 0 ? Math.max(0, holders - all.length) / everyone.length : 0,
      ...(all.length > 0 && { promised: { share: 1 / everyone.length, all } }),
    });
  };
  const isOver = (step: number): boolean => clock.years[step] >= endYear;
  const isDue = (step: number): boolean => (step - first) % period === 0;
  scope.overTime(["Time_Value_Map", "Update_Period", "End_Year"], (step) =>
    isOver(step) ? "over" : isDue(step) && map.linearAt(clock.years[step]),
  );
  return {
    update(world, nodes) {
      if (isOver(world.step)) world.tally.tracked.set(part, { target: 0, reached: 0 });
      else if (isDue(world.step)) poll(world, nodes);
      return !isOver(world.step);
    },
  };
}

export const ReferenceTracking = define("coordinator", {
  names: ["ReferenceTrackingEventCoordinator"],
  summary: "Tops up the share of qualifying people who hold an intervention, to a target that changes over the years.",
  needs: "STI_SIM",
  parameters: TRACKING,
  create: (values, scope, source) => tracker(values, scope, source, {}),
});

const stateName = choice([
  "Everyone",
  "HIV_Positive",
  "HIV_Negative",
  "Tested_Positive",
  "Tested_Negative",
  "Not_Tested_Or_Tested_Negative",
]);

/** EMOD takes one state. Its documentation speaks of a list, which is read as any of them. */
const diseaseState: Parameter<PersonTest> = {
  ...stateName,
  read(given, ...rest) {
    const tests = (given.items.length > 0 ? given.items : [given]).map(
      (one) => DISEASE_STATES[stateName.read(one, ...rest)],
    );
    return (world, person) => tests.some((test) => test(world, person));
  },
};

export const ReferenceTrackingHIV = define("coordinator", {
  names: ["ReferenceTrackingEventCoordinatorHIV"],
  summary: "Reference tracking among people of one HIV or testing state.",
  needs: "HIV_SIM",
  parameters: { Target_Disease_State: diseaseState, ...TRACKING },
  create: (values, scope, source) => tracker(values, scope, source, { narrows: values.Target_Disease_State }),
});

export const ReferenceTrackingConfig = define("coordinator", {
  names: ["ReferenceTrackingEventCoordinatorTrackingConfig"],
  summary: "Tops up the share of qualifying people who pass Tracking_Config, however they came to.",
  needs: "STI_SIM",
  parameters: { Tracking_Config: nested("targeting"), ...TRACKING },
  create: (values, scope, source) => tracker(values, scope, source, { tracks: values.Tracking_Config }),
});
