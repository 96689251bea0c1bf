// Builds EMOD's Targeting_Config objects.
import { InputError } from "../base/errors.js";
import type { JsonObject } from "../input/located.js";

export type TargetingJson = JsonObject & { class: string; Is_Equal_To: 0 | 1 };

/**
 * A test of a person. It never changes: `not`, `and` and `or` each give a new one.
 *
 * @example
 * const config = hasIntervention("MyVaccine").not().or(hasIP("Risk:HIGH")).toJSON();
 */
export class Targeting {
  /** @internal */
  constructor(
    private readonly className: string,
    private readonly given: Readonly<JsonObject>,
    private readonly defaults: Readonly<JsonObject> = {},
    /** For TargetingLogic: an OR of AND lists. */
    private readonly logic?: readonly (readonly Targeting[])[],
    private readonly isEqualTo: 0 | 1 = 1,
  ) {
    Object.freeze(this);
  }

  not(): Targeting {
    return new Targeting(this.className, this.given, this.defaults, this.logic, this.isEqualTo === 1 ? 0 : 1);
  }

  and(other: Targeting): Targeting {
    const [left, right] = [this.alternatives(), other.alternatives()];
    // Multiplying two ORs out would grow without bound, so the second is then nested whole.
    const rights = left.length > 1 && right.length > 1 ? [[other]] : right;
    return Targeting.ofLogic(left.flatMap((all) => rights.map((more) => [...all, ...more])));
  }

  or(other: Targeting): Targeting {
    return Targeting.ofLogic([...this.alternatives(), ...other.alternatives()]);
  }

  /** Only the keys that were given. `JSON.stringify` uses this. */
  toJSON(): TargetingJson {
    return this.write(false);
  }

  /** With every key of the class, and defaults for those that were not given. */
  toFullJSON(): TargetingJson {
    return this.write(true);
  }

  private static ofLogic(logic: readonly (readonly Targeting[])[]): Targeting {
    return new Targeting("TargetingLogic", {}, {}, logic);
  }

  private alternatives(): readonly (readonly Targeting[])[] {
    return this.logic && this.isEqualTo === 1 ? this.logic : [[this]];
  }

  private write(withDefaults: boolean): TargetingJson {
    return {
      class: this.className,
      Is_Equal_To: this.isEqualTo,
      ...(withDefaults && this.defaults),
      ...this.given,
      ...(this.logic && { Logic: this.logic.map((all) => all.map((one) => one.write(withDefaults))) }),
    };
  }
}

function refuse(problem: string, remedy: string): never {
  throw new InputError({ at: {}, problem, remedy });
}

export function hasIP(keyValue: string): Targeting {
  if (typeof keyValue !== "string" || !/^[^:]+:/.test(keyValue))
    refuse(`HasIP cannot take "${keyValue}".`, 'Give a property and its value, as in "Risk:HIGH".');
  return new Targeting("HasIP", { IP_Key_Value: keyValue });
}

export function hasIntervention(name: string): Targeting {
  if (typeof name !== "string" || name === "")
    refuse("HasIntervention has no name.", "Give an Intervention_Name, or the name of a class.");
  return new Targeting("HasIntervention", { Intervention_Name: name });
}

export function isPregnant(): Targeting {
  return new Targeting("IsPregnant", {});
}

export function isCircumcised(): Targeting {
  return new Targeting("IsCircumcised", {});
}

export function isPostDebut(): Targeting {
  return new Targeting("IsPostDebut", {});
}

export function isOnART(): Targeting {
  return new Targeting("IsOnART", {});
}

/** Each of these is a further requirement, which `not` does not reverse. */
export interface TestHistory {
  everTested?: boolean;
  everTestedPositive?: boolean;
  receivedPositiveResults?: boolean;
}

export function isHivPositive({
  everTested,
  everTestedPositive,
  receivedPositiveResults,
}: TestHistory = {}): Targeting {
  const answers = Object.entries({
    And_Has_Ever_Been_Tested: everTested,
    And_Has_Ever_Tested_Positive: everTestedPositive,
    And_Has_Received_Positive_Results: receivedPositiveResults,
  });
  const given = answers
    .filter(([, answer]) => answer !== undefined)
    .map(([key, answer]) => [key, answer ? "YES" : "NO"]);
  return new Targeting(
    "IsHivPositive",
    Object.fromEntries(given),
    Object.fromEntries(answers.map(([key]) => [key, "NA"])),
  );
}

export function not(test: Targeting): Targeting {
  return test.not();
}

export function and(first: Targeting, ...rest: Targeting[]): Targeting {
  return rest.reduce((all, next) => all.and(next), first);
}

export function or(first: Targeting, ...rest: Targeting[]): Targeting {
  return rest.reduce((any, next) => any.or(next), first);
}
