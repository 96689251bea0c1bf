// The columns that sort people into the rows of EMOD's by-age report.
import { csvCell } from "../../../input/csv-line.js";
import type { Problems } from "../../../input/problems.js";
import type { PersonTest } from "../compile/define.js";
import { isEmpty, nested } from "../compile/nested.js";
import { list } from "../parameters/parameters.js";
import { Scope } from "../compile/scope.js";
import { hivOf, STAGE_NAMES } from "../diseases/hiv.js";
import { CLASSES, type Plan } from "../plan/plan.js";
import { Clock, DAYS_IN_YEAR } from "../basics/clock.js";
import type { World } from "../world/world.js";
import { STANDARD_BANDS } from "./age-table.js";
import { holding, valuesOf } from "./named.js";
import { sixDigits } from "./text.js";

export interface Stratum {
  name: string;
  /** As CSV cells. */
  values: readonly string[];
  /** −1 for someone who belongs in no row. */
  indexOf(world: World, person: number): number;
}

const either = (name: string, test: PersonTest): Stratum => ({
  name,
  values: ["0", "1"],
  indexOf: (world, person) => Number(test(world, person)),
});

export const GENDER = either("Gender", ({ people }, person) => people.female[person] === 1);
export const CIRCUMCISED = either("IsCircumcised", ({ people }, person) => people.circumcision[person] >= 0);
const INFECTED = either("HasHIV", ({ people }, person) => people.infected[person] === 1);
const ON_ART = either("On_Art_Dim", (world, person) => hivOf(world).isOnArt(person));
const STAGES: Stratum = {
  name: "HIV_Stage",
  values: STAGE_NAMES,
  indexOf: (world, person) => hivOf(world).stageOf(person),
};

/** A config that does not ask for the report, or says nothing of sex or age, gets the usual groups. */
export function ageEdgesOf({ settings }: Plan): readonly number[] {
  const edges = settings.Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data?.value;
  return edges && (edges.length > 0 || settings.Report_HIV_ByAgeAndGender) ? edges : STANDARD_BANDS;
}

/** In EMOD's order, in which the last varies fastest. */
export function strataOf(plan: Plan, problems: Problems): { strata: Stratum[]; needsPastPartners: boolean } {
  const { settings, personProperties } = plan;
  const edges = ageEdgesOf(plan);
  if (edges.some((edge, index) => index > 0 && edge <= edges[index - 1])) {
    problems.error(
      settings.Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data!.source.at,
      "The by-age report's age bins do not rise.",
      "Give each bin's lowest age once, from the youngest.",
    );
  }
  const { tests, needsPastPartners } = targetingOf(plan, problems);
  const strata = [
    (settings.Report_HIV_ByAgeAndGender_Collect_Gender_Data?.value !== false || !settings.Report_HIV_ByAgeAndGender) &&
      GENDER,
    ...settings.Report_HIV_ByAgeAndGender_Collect_IP_Data.map((one): Stratum => {
      const values = valuesOf(one, plan, problems);
      const indexes = personProperties.values.names.map((_, id) => values.findIndex(({ value }) => value === id));
      return {
        name: `IP_Key:${one.name}`,
        values: values.map(({ value }) => csvCell(personProperties.valueName(value))),
        indexOf: ({ people }, person) => indexes[people.property(person, values[0].key)],
      };
    }),
    ...settings.Report_HIV_ByAgeAndGender_Collect_Intervention_Data.map((one) =>
      either(`HasIntervention:${one.name}`, holding(one, plan, problems)),
    ),
    ...tests.map((test, index) => either(`MeetsTargetingConfig_${index + 1}`, test)),
    settings.Report_HIV_ByAgeAndGender_Collect_Circumcision_Data && CIRCUMCISED,
    settings.Report_HIV_ByAgeAndGender_Collect_HIV_Data && INFECTED,
    settings.Report_HIV_ByAgeAndGender_Collect_HIV_Stage_Data && STAGES,
    settings.Report_HIV_ByAgeAndGender_Collect_On_Art_Data && ON_ART,
    edges.length > 0 && byAge(edges, plan.clock),
  ];
  return { strata: strata.filter((stratum) => stratum !== false), needsPastPartners };
}

/** Those below the first edge are in no bin, and the last bin has no end. */
export function byAge(edges: readonly number[], { dt, steps, baseYear }: Clock): Stratum {
  const lowest = Float32Array.from(edges);
  const binOf = (days: number): number => {
    const years = Math.fround(days / DAYS_IN_YEAR);
    let [below, above] = [-1, lowest.length];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (lowest[middle] <= years) below = middle;
      else above = middle;
    }
    return below;
  };
  // With monthly steps a whole month's births turn a year older exactly at a step. Which side of the edge they fall
  // depends on EMOD's adding up their age in 32 bits, as it does the time.
  const binsOfBorn = Int32Array.from(new Clock(0, dt, steps, baseYear).times, binOf);
  return {
    name: "Age",
    values: edges.map(sixDigits),
    indexOf(world, person) {
      const age = world.age(person);
      return world.people.ageAtStart[person] <= 0 ? binsOfBorn[Math.round(age / dt)] : binOf(age);
    },
  };
}

function targetingOf(plan: Plan, problems: Problems): { tests: PersonTest[]; needsPastPartners: boolean } {
  const { settings, clock, events, personProperties, nodeProperties, nodes } = plan;
  const given = settings.Report_HIV_ByAgeAndGender_Collect_Targeting_Config_Data;
  if (isEmpty(given)) return { tests: [], needsPastPartners: false };
  const ids = nodes.map(({ id }) => id);
  const scope = new Scope(problems, settings, clock, events, personProperties, nodeProperties, ids, CLASSES);
  for (const name of plan.interventionNames.names) scope.interventionNames.idOf(name);
  const tests = list(nested("targeting")).read(given, scope, given, "");
  return { tests: tests.filter((test) => test !== undefined), needsPastPartners: scope.needsPastPartners };
}
