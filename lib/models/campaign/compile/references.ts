// Parameters that name an event, a property, an intervention or a node.
import { isObject, type Located } from "../../../input/located.js";
import { NO_EVENT } from "../basics/event-names.js";
import type { PropertyNames, PropertyValue } from "../basics/names.js";
import { list, type Parameter, refuse, text, whole } from "../parameters/parameters.js";
import type { Scope } from "./scope.js";

export function raisedEvent({ required = false } = {}): Parameter<number, Scope> {
  return {
    type: "event",
    fallback: required ? undefined : "",
    read(given, scope, owner, key) {
      const event = scope.events.resolve(text(required ? undefined : "").read(given, scope, owner, key), given);
      if (required && given.value === "") refuse(given, scope, "the name of an event");
      if (event !== NO_EVENT) scope.noteRaised(key, event);
      return event;
    },
  };
}

export const trigger: Parameter<number, Scope> = {
  type: "event",
  read(given, scope, owner, key) {
    const event = scope.events.resolve(text().read(given, scope, owner, key), given);
    if (event !== NO_EVENT && !scope.events.heard.has(event)) scope.events.heard.set(event, given);
    if (event !== NO_EVENT) scope.flows.at(-1)?.hears.push(event);
    return event;
  },
};

export type Holder = "person" | "node";
export type Use = "assigned" | "selected" | "excluded";

export function resolveProperty(
  holder: Holder,
  use: Use,
  key: string,
  value: string,
  given: Located,
  scope: Scope,
): PropertyValue | undefined {
  const names: PropertyNames = holder === "person" ? scope.personProperties : scope.nodeProperties;
  const found = names.resolve(key.trim(), value.trim(), given, scope.problems);
  if (found && use !== "excluded") names[use].add(found.value);
  return found;
}

/** Text of the form `Key:Value`. */
export function property(
  holder: Holder,
  use: Use,
  { required = false } = {},
): Parameter<PropertyValue | undefined, Scope> {
  return {
    type: "Key:Value",
    fallback: required ? undefined : "",
    read(given, scope) {
      const value = given.value ?? "";
      if (!required && (value === "" || (typeof value === "string" && value.startsWith("UNINITIALIZED"))))
        return undefined;
      const [, key, name] = (typeof value === "string" && /^([^:]+):(.*)$/.exec(value)) || [];
      if (key === undefined) refuse(given, scope, 'a property and its value, as in "Risk:HIGH"');
      return key === undefined ? undefined : resolveProperty(holder, use, key, name, given, scope);
    },
  };
}

/** A list of `Key:Value`. One page shows it as a single text, which will do too. */
export function properties(holder: Holder, use: Use): Parameter<PropertyValue[], Scope> {
  const one = property(holder, use);
  const many = list(one);
  return {
    ...many,
    read: (given, ...rest) =>
      (typeof given.value === "string" ? [one.read(given, ...rest)] : many.read(given, ...rest)).filter(
        (found) => found !== undefined,
      ),
  };
}

/** Objects of `Key: Value` pairs. All the pairs of any one object must hold. */
export function propertyAlternatives(holder: Holder): Parameter<PropertyValue[][], Scope> {
  return list({
    type: "{Key: Value}",
    read(given: Located, scope: Scope) {
      // Newer EMOD also takes a list of Key:Value.
      if (Array.isArray(given.value)) return properties(holder, "selected").read(given, scope, given, "");
      if (!isObject(given.value)) refuse(given, scope, 'an object such as {"Risk": "HIGH"}');
      return given.keys.flatMap(
        (key) =>
          resolveProperty(
            holder,
            "selected",
            key,
            text().read(given.child(key), scope, given, key),
            given.child(key),
            scope,
          ) ?? [],
      );
    },
  });
}

/** The name of an intervention to look for on a person. Undefined if none is given. */
export function soughtIntervention({ required = false } = {}): Parameter<number | undefined, Scope> {
  return {
    type: "intervention name",
    fallback: required ? undefined : "",
    read(given, scope, owner, key) {
      const name = text("").read(given, scope, owner, key);
      if (name === "" && required) refuse(given, scope, "the name of an intervention");
      if (name === "") return undefined;
      const id = scope.interventionNames.idOf(name);
      if (!scope.sought.has(id)) scope.sought.set(id, given);
      return id;
    },
  };
}

export const nodeId: Parameter<number, Scope> = {
  type: "node id",
  read(given, scope, owner, key) {
    const id = whole(undefined, 0, 4_294_967_295).read(given, scope, owner, key);
    scope.nodesNamed.add(id);
    if (given.isGiven && scope.nodeIds && !scope.nodeIds.includes(id)) {
      scope.problems.error(
        given.at,
        `There is no node ${id}.`,
        `The demographics have ${scope.nodeIds.slice(0, 20).join(", ")}${scope.nodeIds.length > 20 ? ", …" : ""}.`,
      );
    }
    return id;
  },
};
