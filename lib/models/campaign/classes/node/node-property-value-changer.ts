import { nodeIntervention } from "../../compile/interventions.js";
import { property } from "../../compile/references.js";
import { CHANGE_TIMING, stepsUntilChange } from "../person/property-value-changer.js";

export const NodePropertyValueChanger = nodeIntervention({
  names: ["NodePropertyValueChanger"],
  summary: "Sets a node property, at once or after a random wait, and may set it back.",
  parameters: { Target_NP_Key_Value: property("node", "assigned", { required: true }), ...CHANGE_TIMING },
  create(values, scope) {
    const target = values.Target_NP_Key_Value!;
    const decision = scope.decision("wait");
    return (world, node) => {
      let wait = stepsUntilChange(values, scope.clock, () => world.drawForNode(decision, node));
      let former: number | undefined;
      return {
        update() {
          if (wait-- > 0) return true;
          const isReverting = former !== undefined;
          const value = former ?? target.value;
          former = node.property(target.key);
          node.setProperty({ key: target.key, value });
          wait = scope.clock.stepsToZero(values.Revert) - 1;
          return !isReverting && values.Revert > 0;
        },
      };
    };
  },
});
