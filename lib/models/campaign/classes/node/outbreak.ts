import { nodeIntervention } from "../../compile/interventions.js";
import { MOST_WHOLE, number, share, whole } from "../../compile/parameters.js";
import { EVENT } from "../../world/event-names.js";
import { STRAIN } from "../person/outbreak-individual.js";

export const Outbreak = nodeIntervention({
  names: ["Outbreak"],
  summary: "Adds new, infected people to a node.",
  parameters: {
    Number_Cases_Per_Node: whole(1, 0, MOST_WHOLE),
    Import_Age: number(365, 0, 43_800),
    Probability_Of_Infection: share(1),
    ...STRAIN,
  },
  without: ["New_Property_Value"],
  create(values, scope) {
    scope.canInfect = true;
    const [identity, infection] = [scope.decision("identity"), scope.decision("infection")];
    return (world, node) => {
      for (let made = 0; made < values.Number_Cases_Per_Node; made++) {
        const person = world.population.add(
          node,
          (world.drawForNode(identity, node) * 0x1_0000_0000 + made) | 0,
          values.Import_Age,
        );
        world.raise(EVENT.Births, person);
        if (world.happens(values.Probability_Of_Infection, infection, person))
          world.disease.infect(person, values.Incubation_Period_Override);
      }
      return undefined;
    };
  },
});
