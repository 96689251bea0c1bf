import { nodeIntervention } from "../../compile/interventions.js";
import { property } from "../../compile/references.js";
import { CHANGE_TIMING, stepsUntilChange } from "../person/property-value-changer.js";
import type { NodeBehaviour } from "../../world/hooks.js";

export const NodePropertyValueChanger = nodeIntervention({
  names: ["NodePropertyValueChanger"],
  summary: "Sets a node property, at once or after a random wait, and may set it back.",
  parameters: { Target_NP_Key_Value: property("node", "assigned", { required: true }), ...CHANGE_TIMING },
  create(values, scope) {
    const target = values.Target_NP_Key_Value!;
    const decision = scope.decision("wait");
    const behaviour: NodeBehaviour<{ wait: number; former?: number }> = {
      start: (world, node) => ({
        wait: stepsUntilChange(values, scope.clock, () => world.drawForNode(decision, node)),
      }),
      update(_, node, memory) {
        if (memory.wait-- > 0) return true;
        const { former } = memory;
        memory.former = node.property(target.key);
        node.setProperty({ key: target.key, value: former ?? target.value });
        memory.wait = scope.clock.stepsToZero(values.Revert) - 1;
        return former === undefined && values.Revert > 0;
      },
    };
    return behaviour;
  },
});
