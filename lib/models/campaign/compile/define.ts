import type { Located } from "../../../input/located.js";
import type { Parameters, Values } from "../parameters/parameters.js";
import type { Scope } from "./scope.js";
import type { ClassKind, DefinitionIn, Products } from "./products.js";

export type { Coordinator, ScheduledEvent } from "../world/hooks.js";
export type { ClassKind, PersonTest, Products, Waning } from "./products.js";

export type Definition<Kind extends ClassKind = ClassKind> = DefinitionIn<Scope, Kind>;

export interface Declaration<Declared, Product> extends Pick<Definition, "names" | "summary" | "needs"> {
  parameters: Declared;
  create(values: Values<Declared>, scope: Scope, source: Located): Product;
}

export function define<Kind extends ClassKind, Declared extends Parameters<Scope>>(
  kind: Kind,
  declaration: Declaration<Declared, Products[Kind]>,
): Definition<Kind> {
  return { kind, ...declaration };
}
