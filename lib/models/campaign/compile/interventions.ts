// What every intervention class shares.
import type { Located } from "../../../input/located.js";
import type { Behaviour, Listener, NodeBehaviour } from "../world/hooks.js";
import { InterventionIn } from "../world/interventions.js";
import type { Terms } from "../world/nodes.js";
import { type Declaration, define, type Definition } from "./define.js";
import type { PropertyValue } from "../basics/names.js";
import { flag, number, type Parameter, type Parameters, text, type Values } from "../parameters/parameters.js";
import { type Holder, properties, property } from "./references.js";
import type { Scope } from "./scope.js";

interface CommonKeys {
  Intervention_Name: Parameter<string>;
  Cost_To_Consumer: Parameter<number>;
  Dont_Allow_Duplicates: Parameter<boolean>;
  Disqualifying_Properties: Parameter<PropertyValue[], Scope>;
  New_Property_Value: Parameter<PropertyValue | undefined, Scope>;
}
type Common = Values<CommonKeys>;

function commonKeys(holder: Holder, cost: number): Readonly<CommonKeys> {
  return {
    Intervention_Name: text(""),
    Cost_To_Consumer: number(cost),
    Dont_Allow_Duplicates: flag(0),
    Disqualifying_Properties: properties(holder, "excluded"),
    New_Property_Value: property(holder, "assigned"),
  };
}

export const COMMON_KEYS = commonKeys("person", 0);

function termsOf(values: Partial<Common>, scope: Scope, source: Located): Terms {
  const { Disqualifying_Properties: disqualifying = [], New_Property_Value: newProperty } = values;
  if (newProperty && disqualifying.some(({ value }) => value === newProperty.value)) {
    scope.problems.error(
      source.child("New_Property_Value").at,
      "New_Property_Value is also among Disqualifying_Properties.",
      "Remove it from one of them.",
    );
  }
  return {
    name: scope.interventionNames.idOf(values.Intervention_Name || (source.child("class").value as string)),
    cost: values.Cost_To_Consumer ?? 0,
    refusesDuplicates: values.Dont_Allow_Duplicates ?? false,
    disqualifying,
    newProperty,
  };
}

interface Extras {
  /** The default of Cost_To_Consumer. Leave it out where EMOD has no such key in the class. */
  cost?: number;
  /** EMOD 2.13 does not read Cost_To_Consumer in this class. */
  wasFree?: boolean;
  /** Common keys that EMOD does not act on in this class. */
  without?: readonly (keyof Common)[];
}

function withCommonKeys(holder: Holder, own: Parameters<Scope>, { cost = 0, without = [] }: Extras): Parameters<Scope> {
  return {
    ...own,
    ...Object.fromEntries(
      Object.entries(commonKeys(holder, cost)).filter(([key]) => !without.includes(key as keyof Common)),
    ),
  };
}

/** Any class may be priced, since a visit or a message has its cost too. Whoever checks us against EMOD must know. */
function noteOwnCost({ cost }: Terms, extras: Extras, scope: Scope, source: Located): void {
  if (cost === 0 || extras.cost !== undefined || !scope.isForTodaysEmod) return;
  scope.problems.note(
    source.child("Cost_To_Consumer").at,
    `This cost is charged here, but EMOD ignores Cost_To_Consumer in ${source.child("class").value as string}.`,
    "Remove it if Campaign Cost must equal EMOD's.",
  );
}

export function personIntervention<Declared extends Parameters<Scope>>(
  declaration: Declaration<Declared, Behaviour> & Extras,
): Definition<"person intervention"> {
  return define("person intervention", {
    ...declaration,
    parameters: withCommonKeys("person", declaration.parameters, declaration),
    create(values, scope, source) {
      const terms = termsOf(values, scope, source);
      noteOwnCost(terms, declaration, scope, source);
      if (declaration.wasFree && scope.settings.isLegacy && terms.cost > 0) {
        terms.cost = 0;
        scope.problems.warning(
          source.child("Cost_To_Consumer").at,
          "This cost is not charged, since the config is written for EMOD 2.13, which ignores it in this class.",
          "Use a config for current EMOD to have it counted.",
        );
      }
      const behaviour = declaration.create(values as Values<Declared>, scope, source);
      scope.given.set(terms.name, { lasts: Boolean(scope.given.get(terms.name)?.lasts || behaviour.lasts) });
      scope.flows.at(-1)?.gives.unshift(scope.interventionNames.names[terms.name]);
      const intervention = new InterventionIn(scope.part, terms, behaviour);
      return (scope.interventions[scope.part] = intervention);
    },
  });
}

export function nodeIntervention<Declared extends Parameters<Scope>, Memory extends object>(
  declaration: Declaration<Declared, NodeBehaviour<Memory>> & Extras,
): Definition<"node intervention"> {
  return define("node intervention", {
    ...declaration,
    parameters: withCommonKeys("node", declaration.parameters, declaration),
    create(values, scope, source) {
      const terms = termsOf(values, scope, source);
      noteOwnCost(terms, declaration, scope, source);
      const { part } = scope;
      const behaviour: NodeBehaviour = declaration.create(values as Values<Declared>, scope, source);
      if (behaviour.triggers) scope.listeners[part] = behaviour as Listener;
      return (scope.nodeInterventions[part] = { ...terms, part, behaviour });
    },
  });
}
