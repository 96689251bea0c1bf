import { nodeIntervention } from "../../compile/interventions.js";
import { choice, number, record, share } from "../../parameters/parameters.js";
import { networkOf } from "../../network/network.js";
import { RELATIONSHIP_TYPES } from "../../setup/society.js";
import type { Node, NodeBehaviour } from "../../world/hooks.js";
import type { Scope } from "../../compile/scope.js";
import type { KindChange } from "../../network/relationships.js";
import type { World } from "../../world/world.js";

const Relationship_Type = choice(RELATIONSHIP_TYPES);

const [APPLY, UNDO] = [0, 1];

/** Acts from the next step, until another of its class and type replaces it or it is disqualified. */
function changer(
  typeName: (typeof RELATIONSHIP_TYPES)[number],
  change: KindChange,
  scope: Scope,
): NodeBehaviour<{ turn: number }> {
  const type = RELATIONSHIP_TYPES.indexOf(typeName);
  const keys = Object.keys(change) as (keyof KindChange)[];
  /** How many changers of this class and type the node has had. The latest is in force. */
  const turnsIn = (world: World, node: Node): { count: number } =>
    world.memoryOf(`changers/${node.index}/${typeName}/${keys[0]}`, () => ({ count: 0 }));
  const errand = scope.errand((world, node, what) => {
    const original = world.nodes[node].setup.society!.kinds[type];
    const values = what === APPLY ? change : Object.fromEntries(keys.map((key) => [key, original[key]]));
    networkOf(world).relationships.change(node, type, values);
  });
  return {
    start(world, node) {
      if (!node.setup.society?.kinds[type]) return undefined;
      world.putOff(errand, node.index, APPLY);
      return { turn: ++turnsIn(world, node).count };
    },
    update: (world, node, { turn }) => turn === turnsIn(world, node).count,
    stop(world, node, { turn }) {
      if (turn === turnsIn(world, node).count) world.putOff(errand, node.index, UNDO);
    },
  };
}

export const CoitalActRateChanger = nodeIntervention({
  names: ["CoitalActRateChanger"],
  summary: "Replaces a node's Coital_Act_Rate for one type of relationship, from the next step.",
  needs: "STI_SIM",
  parameters: { Relationship_Type, Overriding_Coital_Act_Rate: number(0.33, 0, 20) },
  create: (values, scope) =>
    changer(values.Relationship_Type, { actsPerDay: values.Overriding_Coital_Act_Rate }, scope),
});

export const CondomUsageProbabilityChanger = nodeIntervention({
  names: ["CondomUsageProbabilityChanger"],
  summary: "Replaces a node's Condom_Usage_Probability for one type of relationship, from the next step.",
  needs: "STI_SIM",
  parameters: {
    Relationship_Type,
    Overriding_Condom_Usage_Probability: record({
      Min: share(1),
      Max: share(1),
      Mid: number(2000),
      Rate: number(1, -100, 100),
    }),
  },
  create: ({ Relationship_Type: type, Overriding_Condom_Usage_Probability: { Min, Max, Mid, Rate } }, scope) =>
    changer(type, { condomUse: { Min, Max, Mid, Rate } }, scope),
});

export const RelationshipDurationChanger = nodeIntervention({
  names: ["RelationshipDurationChanger"],
  summary: "Replaces the duration of a node's new relationships of one type, from the next step.",
  needs: "STI_SIM",
  parameters: {
    Relationship_Type,
    Overriding_Duration_Weibull_Scale: number(1),
    Overriding_Duration_Weibull_Heterogeneity: number(1, 0, 100),
  },
  create: (values, scope) =>
    changer(
      values.Relationship_Type,
      {
        durationScale: values.Overriding_Duration_Weibull_Scale,
        durationHeterogeneity: values.Overriding_Duration_Weibull_Heterogeneity,
      },
      scope,
    ),
});

export const RelationshipFormationRateChanger = nodeIntervention({
  names: ["RelationshipFormationRateChanger"],
  summary: "Replaces a node's Formation_Rate_Constant for one type of relationship, from the next step.",
  needs: "STI_SIM",
  parameters: { Relationship_Type, Overriding_Formation_Rate: share(0.001) },
  create({ Relationship_Type: type, Overriding_Formation_Rate: rateOverride }, scope, source) {
    const { nodes, problems, settings, clock } = scope;
    const varying = nodes.filter(
      ({ society }) => society?.kinds[RELATIONSHIP_TYPES.indexOf(type)]?.isRateConstant === false,
    );
    if (varying.length > 0) {
      // It may be meant only for the other nodes.
      problems[varying.length === nodes.length ? "error" : "warning"](
        source.at,
        `This cannot act in node ${varying[0].id}, whose Formation_Rate_Type for ${type} is not CONSTANT.`,
        "Make it CONSTANT, or put the change in the demographics.",
      );
    }
    if (clock.stepsToZero(settings.PFA_Burnin_Duration_In_Days) < clock.steps) {
      problems.warning(
        source.at,
        "A change of formation rate has no effect once PFA_Burnin_Duration_In_Days is over, here or in EMOD.",
        "Make that at least Simulation_Duration.",
      );
    }
    return changer(type, { rateOverride }, scope);
  },
});
