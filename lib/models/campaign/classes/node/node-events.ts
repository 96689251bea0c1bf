import { NODE_FILTERS, nodeFilter } from "../../compile/filters.js";
import { nodeIntervention } from "../../compile/interventions.js";
import { nested } from "../../compile/nested.js";
import type { Scope } from "../../compile/scope.js";
import { flag, list, number, type Parameter, refuse, text } from "../../parameters/parameters.js";
import type { NodeBehaviour } from "../../world/hooks.js";

function nodeEvent(use: "raised" | "heard"): Parameter<string, Scope> {
  return {
    type: "node event",
    read(given, scope) {
      const name = typeof given.value === "string" ? given.value : "";
      if (name === "") refuse(given, scope, "the name of a node event");
      else scope.nodeEvents[use].set(name, given);
      return name;
    },
  };
}

export const BroadcastNodeEvent = nodeIntervention({
  names: ["BroadcastNodeEvent"],
  summary: "Raises an event of the node at its first update. Only NLHTIVNode hears it.",
  cost: 0,
  parameters: { Broadcast_Event: nodeEvent("raised") },
  create: ({ Broadcast_Event: name }) => ({
    start: () => ({}),
    update(world) {
      for (const node of world.nodes) node.hearNodeEvent(name);
      return false;
    },
  }),
});

export const NLHTIVNode = nodeIntervention({
  names: ["NLHTIVNode"],
  summary: "Hands an intervention to its own node whenever any node raises a trigger.",
  parameters: {
    Trigger_Condition_List: list(nodeEvent("heard"), { atLeastOne: true }),
    Actual_NodeIntervention_Config: nested("node intervention"),
    Duration: number(-1, -1),
    Blackout_Period: number(0),
    Blackout_Event_Trigger: text(""),
    Blackout_On_First_Occurrence: flag(0),
    ...NODE_FILTERS,
  },
  create(values, { problems, clock }, source) {
    if (values.Blackout_Period > 0) {
      problems.warning(
        source.child("Blackout_Period").at,
        "A blackout has no effect in NLHTIVNode, here or in EMOD.",
        "Remove it, or have the intervention set a node property that this listener is restricted by.",
      );
    }
    const admits = nodeFilter(values);
    const behaviour: NodeBehaviour<{ age: number }> = {
      start: () => ({ age: 0 }),
      hearNodeEvent(_, node, name) {
        if (values.Trigger_Condition_List.includes(name) && admits(node))
          node.give(values.Actual_NodeIntervention_Config!);
      },
      update(_, __, memory) {
        memory.age = Math.fround(memory.age + clock.dt);
        return values.Duration < 0 || memory.age <= Math.fround(values.Duration);
      },
    };
    return behaviour;
  },
});
