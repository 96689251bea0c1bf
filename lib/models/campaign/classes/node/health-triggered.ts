import type { Located } from "../../../../input/located.js";
import { criteriaOf, EVERYONE, NODE_FILTERS, nodeFilter, PERSON_FILTERS, testOf } from "../../compile/filters.js";
import { nodeIntervention } from "../../compile/interventions.js";
import { isEmpty, nested, type Payload, payload } from "../../compile/nested.js";
import { flag, list, number, type Parameter, share, text, type Values } from "../../parameters/parameters.js";
import { raisedEvent, trigger } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import { EVENT, NO_EVENT } from "../../basics/event-names.js";
import type { NodeBehaviour } from "../../world/hooks.js";
import { warnOfEarlyRenewal } from "../shared/early-offers.js";
import { type Absentees, Blackout, type Closure, isOwed } from "./listener-state.js";

const LISTENING = { Duration: number(-1, -1), Demographic_Coverage: share(1), ...PERSON_FILTERS, ...NODE_FILTERS };

interface Options {
  triggers: readonly number[];
  given: Payload | undefined;
  blackout?: Blackout;
  onReturnHome?: boolean;
}

interface Memory {
  /** In days, added up in 32 bits as EMOD does. */
  age: number;
  closure: Closure | undefined;
  absentees: Absentees | undefined;
}

function listener(
  values: Values<typeof LISTENING>,
  { triggers, given, blackout, onReturnHome }: Options,
  scope: Scope,
  source: Located,
): NodeBehaviour<Memory> {
  const qualifies = testOf(criteriaOf(values, scope, source));
  const admits = values.Node_Property_Restrictions.length > 0 ? nodeFilter(values) : undefined;
  const coverage = values.Demographic_Coverage;
  const decision = scope.decision("coverage");
  if (given?.kind === "node intervention" && (qualifies !== EVERYONE || coverage < 1)) {
    scope.problems.warning(
      source.at,
      "Targeting and coverage have no effect on an intervention for nodes.",
      "Remove them.",
    );
  }
  if (values.Duration >= 0 && values.Duration < scope.clock.dt) {
    scope.problems.warning(
      source.child("Duration").at,
      "Duration is less than a step, so this ends before anyone's update.",
      "Give at least Simulation_Timestep, or -1 for no end.",
    );
  }

  const { startStep, clock } = scope;
  const older = (age: number): number => Math.fround(age + clock.dt);
  const lasts = (age: number): boolean => values.Duration < 0 || age <= Math.fround(values.Duration);
  // No copy ends sooner than one that is handed out as the event starts.
  let firstEnd = values.Duration < 0 ? clock.steps : startStep;
  for (let age = older(0); firstEnd < clock.steps && lasts(age); age = older(age)) firstEnd++;
  scope.overTime(["Duration"], (step) => step < firstEnd || values.Duration);

  return {
    triggers: onReturnHome ? [...triggers, EVENT.Emigrating, EVENT.Immigrating] : triggers,
    start: () => ({
      age: 0,
      closure: blackout && { daysLeft: 0, served: new Set() },
      absentees: onReturnHome ? { leftAt: new Map(), triggered: 0 } : undefined,
    }),
    hear(world, node, { closure, absentees }, person, event) {
      if (admits && !admits(node)) return;
      const hasMissed = absentees && isOwed(absentees, world.people, person, event);
      if (hasMissed === false) return;
      if (!hasMissed && blackout?.blocks(closure!, person, event)) return world.raise(blackout.event, person);
      if (!hasMissed && absentees) absentees.triggered++;
      const isGiven =
        given!.kind === "node intervention"
          ? node.give(given!.product)
          : qualifies(world, person) &&
            world.happens(coverage, decision, person) &&
            world.held.give(given!.product, person);
      if (isGiven) blackout?.begin(closure!, person, event);
    },
    update(_, __, memory) {
      blackout?.update(memory.closure!, clock.dt);
      return lasts((memory.age = older(memory.age)));
    },
  };
}

/** Up to EMOD 2.10, Trigger_Condition named the event, or the key that did. Since then it has been ignored. */
const OLD_TRIGGER_KEYS = { Trigger_Condition: text(""), Trigger_Condition_String: text("") };

const triggerList: Parameter<number[], Scope> = {
  ...list(trigger, { atLeastOne: true }),
  companions: () => OLD_TRIGGER_KEYS,
  read(given, scope, owner, key) {
    const old = owner.child(
      owner.child("Trigger_Condition").value === "TriggerString" ? "Trigger_Condition_String" : "Trigger_Condition",
    );
    if (given.items.length === 0 && old.isGiven && old.value !== "TriggerList")
      return [trigger.read(old, scope, owner, key)];
    return list(trigger, { atLeastOne: true }).read(given, scope, owner, key);
  },
};

// EMOD 2.13 takes either kind under either key, and so does one example in its documentation.
const eitherPayload: Parameter<Payload | undefined, Scope> = {
  ...payload,
  fallback: {},
  read: (given, ...rest) => (isEmpty(given) ? undefined : payload.read(given, ...rest)),
};

export const NodeLevelHealthTriggeredIV = nodeIntervention({
  names: ["NodeLevelHealthTriggeredIV"],
  summary: "Listens in a node, and hands an intervention to each person who raises a trigger, or to the node.",
  parameters: {
    Trigger_Condition_List: triggerList,
    Actual_IndividualIntervention_Config: eitherPayload,
    Actual_NodeIntervention_Config: eitherPayload,
    Blackout_Period: number(0),
    Blackout_Event_Trigger: raisedEvent(),
    Blackout_On_First_Occurrence: flag(0),
    Distribute_On_Return_Home: flag(0),
    ...LISTENING,
  },
  create(values, scope, source) {
    const {
      Trigger_Condition_List: triggers,
      Blackout_Event_Trigger: event,
      Blackout_Period: days,
      Distribute_On_Return_Home: onReturnHome,
    } = values;
    const { problems } = scope;
    if (
      isEmpty(source.child("Actual_IndividualIntervention_Config")) ===
      isEmpty(source.child("Actual_NodeIntervention_Config"))
    ) {
      problems.error(
        source.at,
        "A listener needs exactly one intervention to hand out.",
        "Give either Actual_IndividualIntervention_Config or Actual_NodeIntervention_Config.",
      );
    }
    if (onReturnHome && triggers.some((one) => one === EVENT.Emigrating || one === EVENT.Immigrating)) {
      problems.error(
        source.child("Trigger_Condition_List").at,
        "With Distribute_On_Return_Home, the triggers cannot include Emigrating or Immigrating.",
        "Remove them, or use a second listener.",
      );
    }
    if (days > 0 && event === NO_EVENT)
      problems.warning(
        source.child("Blackout_Period").at,
        "Blackout_Period has no effect without Blackout_Event_Trigger.",
        "Name an event for it.",
      );
    warnOfEarlyRenewal(values.Actual_IndividualIntervention_Config, triggers, scope, source);
    const blackout =
      days > 0 && event !== NO_EVENT
        ? new Blackout(event, days, values.Blackout_On_First_Occurrence, triggers)
        : undefined;
    return listener(
      values,
      {
        triggers,
        given: values.Actual_IndividualIntervention_Config ?? values.Actual_NodeIntervention_Config,
        blackout,
        onReturnHome,
      },
      scope,
      source,
    );
  },
});

export const BirthTriggeredIV = nodeIntervention({
  names: ["BirthTriggeredIV"],
  summary: "Hands an intervention to newborns.",
  parameters: { Actual_IndividualIntervention_Config: nested("person intervention"), ...LISTENING },
  create: (values, scope, source) =>
    listener(
      values,
      {
        triggers: [EVENT.Births],
        given: { kind: "person intervention", product: values.Actual_IndividualIntervention_Config! },
      },
      scope,
      source,
    ),
});
