// The keys by which coordinators and listeners choose people and nodes.
import type { Located } from "../../../input/located.js";
import type { Node } from "../world/hooks.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import type { PersonTest } from "./define.js";
import type { PropertyValue } from "../basics/names.js";
import { nested } from "./nested.js";
import { choice, flag, FOREVER, number, only, type Values } from "../parameters/parameters.js";
import { properties, propertyAlternatives } from "./references.js";
import type { Scope } from "./scope.js";

const BY_AGE = ["ExplicitAgeRanges", "ExplicitAgeRangesAndGender"];
const BY_GENDER = ["ExplicitGender", "ExplicitAgeRangesAndGender"];

export const PERSON_FILTERS = {
  Target_Demographic: choice([
    "Everyone",
    ...BY_AGE,
    "ExplicitGender",
    "PossibleMothers",
    "Pregnant",
    "ExplicitDiseaseState",
  ]),
  Target_Age_Min: only("Target_Demographic", BY_AGE, number(0)),
  Target_Age_Max: only("Target_Demographic", BY_AGE, number(FOREVER)),
  Target_Gender: only("Target_Demographic", BY_GENDER, choice(["All", "Male", "Female"])),
  Target_Residents_Only: flag(0),
  Property_Restrictions: properties("person", "selected"),
  Property_Restrictions_Within_Node: propertyAlternatives("person"),
  Targeting_Config: nested("targeting", { optional: true }),
};

export const NODE_FILTERS = { Node_Property_Restrictions: propertyAlternatives("node") };

export const EVERYONE: PersonTest = () => true;

export function allOf(tests: readonly (PersonTest | false | undefined)[]): PersonTest {
  const [first, ...rest] = tests.filter((test): test is PersonTest => typeof test === "function" && test !== EVERYONE);
  if (rest.length === 0) return first ?? EVERYONE;
  const others = allOf(rest);
  return (world, person) => first(world, person) && others(world, person);
}

export function anyOf(tests: readonly PersonTest[]): PersonTest {
  return tests.length === 1 ? tests[0] : (world, person) => tests.some((test) => test(world, person));
}

export function hasProperty({ key, value }: PropertyValue): PersonTest {
  return (world, person) => world.people.property(person, key) === value;
}

export function hasAlternative(alternatives: readonly PropertyValue[][]): PersonTest {
  return alternatives.length === 0 ? EVERYONE : anyOf(alternatives.map((all) => allOf(all.map(hasProperty))));
}

/** Sex and age stand apart from the other tests, since whole nodes are searched by them, step after step. */
export interface Criteria {
  /** The value of `female` that is ruled out, or −1. */
  otherSex: number;
  /** In days, and both included. */
  youngest: number;
  oldest: number;
  others: PersonTest;
}

export function narrowed(criteria: Criteria, test: PersonTest | undefined): Criteria {
  return { ...criteria, others: allOf([criteria.others, test]) };
}

/** Gives `EVERYONE` itself if nothing is asked for. */
export function testOf({ otherSex, youngest, oldest, others }: Criteria): PersonTest {
  if (otherSex < 0 && youngest === -Infinity) return others;
  return (world, person) => {
    const age = world.age(person);
    return world.people.female[person] !== otherSex && age >= youngest && age <= oldest && others(world, person);
  };
}

export function criteriaOf(values: Values<typeof PERSON_FILTERS>, scope: Scope, source: Located): Criteria {
  const { Target_Demographic: group, Target_Gender: gender, Property_Restrictions: required } = values;
  const [youngest, oldest] = [values.Target_Age_Min * DAYS_IN_YEAR, values.Target_Age_Max * DAYS_IN_YEAR];
  const error = (key: string, problem: string, remedy: string): void =>
    scope.problems.error(source.child(key).at, problem, remedy);
  if (youngest >= oldest)
    error("Target_Age_Min", "Target_Age_Min is not below Target_Age_Max.", "Give a range of ages in years.");
  if (required.length > 0 && values.Property_Restrictions_Within_Node.length > 0) {
    error(
      "Property_Restrictions",
      "Property_Restrictions and Property_Restrictions_Within_Node are both used.",
      "Put all the conditions in the second.",
    );
  }
  if (new Set(required.map(({ key }) => key)).size < required.length) {
    error(
      "Property_Restrictions",
      "One property is required to have two values.",
      "For either of two values, use Property_Restrictions_Within_Node.",
    );
  }

  const otherSex = gender === "All" ? -1 : Number(gender === "Male");
  const others = allOf([
    group === "PossibleMothers" && ((world, person) => world.births.isPossibleMother(person)),
    group === "Pregnant" && ((world, person) => world.births.isPregnant(person)),
    values.Target_Residents_Only && (({ people }, person) => people.node[person] === people.home[person]),
    ...required.map(hasProperty),
    hasAlternative(values.Property_Restrictions_Within_Node),
    values.Targeting_Config,
  ]);
  return BY_AGE.includes(group)
    ? { otherSex, youngest, oldest, others }
    : { otherSex, youngest: -Infinity, oldest: Infinity, others };
}

export function nodeFilter({
  Node_Property_Restrictions: alternatives,
}: Values<typeof NODE_FILTERS>): (node: Node) => boolean {
  return (node) => alternatives.length === 0 || alternatives.some((all) => all.every((wanted) => node.has(wanted)));
}
