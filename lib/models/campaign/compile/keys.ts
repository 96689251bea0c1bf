// EMOD passes over keys that it does not read. These are the ones that their author probably meant to count.
import { isRemark, type Located } from "../../../input/located.js";
import { isOneSlipApart, type Problems } from "../../../input/problems.js";
import type { Definition } from "./define.js";
import { applies, flatten, type Parameter, type Parameters } from "./parameters.js";
import type { Scope } from "./scope.js";

/** Keys of other versions of EMOD that a reader might expect to matter. */
const RETIRED = new Set([
  "Cascade_State",
  "Abort_States",
  "Num_Cases",
  "Reduced_Acquire",
  "Reduced_Transmit",
  "Durability_Time_Profile",
  "Efficacy_Type",
]);
const HARMLESS = new Set(["class", "Event_Name", "Campaign_Name", "Coordinator_Name", "Sim_Types"]);
/** EMOD gives these a default even when Use_Defaults is off, or did not always have them. */
const ALWAYS_OPTIONAL =
  /^(Individual_Selection_Type|Sensitivity_Type|Target_.*|Blackout_.*|ART_.*|Reference_Timer|Event_Or_Config|Cost_To_Consumer|Days_To_Diagnosis|Antigen|Genome|Probability_Of_Infection|Incubation_Period_Override|.*Repetitions)$/;

const flattened = new WeakMap<Definition, Parameters<Scope>>();

export function keysOf(definition: Definition): Parameters<Scope> {
  if (!flattened.has(definition)) flattened.set(definition, flatten(definition.parameters));
  return flattened.get(definition)!;
}

export function checkKeys(definition: Definition, given: Located, values: Record<string, unknown>, scope: Scope): void {
  const { problems } = scope;
  const declared = keysOf(definition);
  const name = given.child("class").value as string;
  for (const key of given.keys.filter((candidate) => !HARMLESS.has(candidate))) {
    const one = given.child(key);
    const parameter = Object.hasOwn(declared, key) ? declared[key] : undefined;
    if (parameter) {
      // R and pandas write null for a number that they lack, which is rarely a wish for the default.
      if (one.value === null && typeof parameter.fallback === "number")
        problems.warning(
          one.at,
          `${key} is null, so its default of ${parameter.fallback} is used.`,
          "Give a number, or remove the key.",
        );
      if (!one.isGiven || applies(parameter, values) || isNeutral(one, parameter)) continue;
      problems.warning(
        one.at,
        `${key} has no effect unless ${parameter.when![0]} is ${parameter.when![1].map((value) => JSON.stringify(value)).join(" or ")}.`,
        "Set that too, or remove it.",
      );
    } else if (!warnOfSlip(given, key, Object.keys(declared), problems)) {
      const elsewhere = [...scope.classes.values()].map(keysOf).find((keys) => Object.hasOwn(keys, key))?.[key];
      if ((elsewhere || RETIRED.has(key)) && !isNeutral(one, elsewhere))
        problems.warning(one.at, `${key} has no effect in ${name}.`, "Remove it, or use a class that has it.");
    }
  }
  if (!scope.requiresEveryKey) return;
  for (const [key, parameter] of Object.entries(definition.parameters)) {
    const isNeeded =
      /number|choice/.test(parameter.type) &&
      !parameter.type.startsWith("list") &&
      parameter.fallback !== undefined &&
      !ALWAYS_OPTIONAL.test(key);
    if (isNeeded && applies(parameter, values) && !given.child(key).isGiven) {
      problems.error(
        given.child(key).at,
        `${key} is missing, and Use_Defaults is 0.`,
        `Add it, or set Use_Defaults to 1 for its default of ${JSON.stringify(parameter.fallback)}.`,
      );
    }
  }
}

export function warnOfSlip(owner: Located, key: string, known: readonly string[], problems: Problems): boolean {
  const isNear = (candidate: string): boolean => isOneSlipApart(key, candidate) || isOneSwapApart(key, candidate);
  const meant = isRemark(key)
    ? undefined
    : known.find((candidate) => isNear(candidate) && !owner.child(candidate).isGiven);
  if (meant !== undefined)
    problems.warning(owner.child(key).at, `The key "${key}" is not read.`, `If ${meant} is meant, spell it so.`);
  return meant !== undefined;
}

/** Two neighbouring letters in the wrong order are one slip of the fingers, though two edits. */
function isOneSwapApart(key: string, other: string): boolean {
  if (key.length !== other.length) return false;
  const at = key.split("").findIndex((letter, index) => letter !== other[index]);
  return at >= 0 && key.slice(0, at) + key.charAt(at + 1) + key[at] + key.slice(at + 2) === other;
}

/** Tools write every key with its default, and legacy files say "Event" wherever an event is all there is. */
function isNeutral({ value, path }: Located, parameter: Parameter<unknown, Scope> | undefined): boolean {
  // Whoever writes a coverage of 0 expects nobody to be reached.
  if (path.endsWith("Coverage")) return value === 1;
  if (typeof value === "number" && typeof parameter?.fallback === "number" && value > 1e30)
    return parameter.fallback > 1e30;
  return ["0", '""', "[]", "{}", '"Event"', JSON.stringify(parameter?.fallback)].includes(JSON.stringify(value));
}
